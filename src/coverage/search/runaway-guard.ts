import { seededRandom } from '../random.js';
import { ANY } from '../pattern.js';
import { CoverageIndex } from './coverage-index.js';
import type { Search } from './search.js';

/** A search that ends within this many steps is not worth a look. */
const STEPS_BEFORE_LOOKING = 2 ** 18;
/** The chance of refusing a search that would have fitted is e to the minus this at each look: one in 10^12 in all. */
const CERTAINTY = 32;
const TRIAL_DRAWS = 64;

/**
 * Ends a search that has far too many MUPs without waiting for it to list them. It draws MUPs at random: by the
 * birthday argument, were there only as many as the limit, some would soon come up twice. It never changes an answer.
 */
export class RunawayGuard {
  private steps = 0;

  constructor(private readonly search: Search) {}

  step(): void {
    if (++this.steps === STEPS_BEFORE_LOOKING && hasMoreMupsThan(this.search.mups.capacity, this.search)) {
      this.search.mups.refuse();
    }
  }
}

/** False where it cannot tell. */
export function hasMoreMupsThan(limit: number, search: Search): boolean {
  const draw = mupDrawer(search);
  // The few general MUPs come up often and would hide the rest, so only those of the deeper half count.
  const levels = Array.from({ length: TRIAL_DRAWS }, () => draw()?.level ?? 0).sort((a, b) => a - b);
  const leastLevel = levels[TRIAL_DRAWS / 2];
  if (leastLevel === 0) return false;

  const seen = new Set<string>();
  // Equal chances for `limit` MUPs would give the fewest repeats, and they would give this many on average.
  let expected = 0;
  // Repeats also show that the MUPs are few enough for listing them to be quicker than drawing on.
  for (let repeats = 0; repeats <= 3 + seen.size / 1000;) {
    const mup = draw();
    if (!mup || mup.level < leastLevel) continue;
    expected += seen.size / limit;
    if (seen.has(mup.text)) repeats++;
    seen.add(mup.text);
    // The Chernoff bound on so few repeats.
    const surprise = expected - repeats - (repeats > 0 ? repeats * Math.log(expected / repeats) : 0);
    if (seen.size > limit || (expected > repeats && surprise > CERTAINTY)) return true;
  }
  return false;
}

/** A draw sets random attributes from random rows until the pattern is uncovered, then climbs to a MUP. */
function mupDrawer({ table, threshold, maxLevel }: Search): () => { level: number; text: string } | undefined {
  const index = new CoverageIndex(table);
  const pattern = new Int32Array(table.columns.length);
  const order = pattern.map((_, attribute) => attribute);
  const random = seededRandom(2019);
  return () => {
    pattern.fill(ANY);
    let set = 0;
    do {
      if (set === maxLevel) return undefined;
      const pick = set + Math.floor(random() * (order.length - set));
      const attribute = order[pick];
      order[pick] = order[set];
      order[set++] = attribute;
      pattern[attribute] = table.columns[attribute][Math.floor(random() * table.counts.length)];
    } while (index.coverage(pattern) >= threshold);

    let level = set;
    for (const attribute of order.subarray(0, set - 1)) {
      const code = pattern[attribute];
      pattern[attribute] = ANY;
      if (index.coverage(pattern) < threshold) level--;
      else pattern[attribute] = code;
    }
    return { level, text: pattern.join() };
  };
}
