import type { CountTable } from '../count-table.js';
import { badInput } from '../errors.js';
import { type Attribute, findPattern, patternText, requireAttribute } from '../pattern.js';
import { type Random, seededRandom } from '../random.js';
import { Oracle } from '../statuses/oracle.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { Rule } from '../statuses/types.js';
import { formatCount } from '../wording.js';
import { poolRowReader, usablePoolRows, withPoolValues } from './pool.js';
import type { PlanItem } from './types.js';

/** What it takes to choose the rows of a plan that was made from a pool. */
export interface PoolPlan {
  /** All set the same attributes, so no row matches two of them. */
  readonly items: readonly Pick<PlanItem, 'conditions' | 'rows'>[];
  /** Those of the version that was planned for. */
  readonly attributes: readonly Attribute[];
  readonly rules: readonly Rule[];
}

/** The draw among the rows that match one item. */
interface Draw {
  wanted: number;
  /** Those that are yet to come. */
  candidates: number;
}

/**
 * Chooses a plan's rows in one pass over the pool, by selection sampling: each row of an item is taken with the chance
 * wanted ÷ yet to come. So every choice is as likely as any other, and nothing is kept but two counts for each item.
 */
export class RowChooser {
  private readonly draws = new PatternTrie<Draw>();
  private readonly oracle: Oracle;
  private readonly read: ReturnType<typeof poolRowReader>;
  private readonly random: Random;

  constructor({ items, attributes: own, rules }: PoolPlan, pool: CountTable, seed: number) {
    const attributes = withPoolValues(own, pool);
    this.oracle = new Oracle(rules, attributes);
    this.read = poolRowReader(pool, attributes);
    this.random = seededRandom(seed);
    const draws = items.map(({ conditions, rows }) => {
      const draw = { wanted: rows, candidates: 0 };
      const pattern = findPattern(conditions, attributes);
      if (pattern) this.draws.set(pattern, draw);
      return draw;
    });
    const named = items.at(0)?.conditions.map(({ attribute }) => requireAttribute(attribute, attributes)) ?? [];
    for (const { combination, weight } of usablePoolRows(pool, attributes, this.oracle, named).rows) {
      for (const draw of this.draws.allAbove(combination)) draw.candidates += weight;
    }
    const short = draws.findIndex(({ wanted, candidates }) => candidates < wanted);
    if (short < 0) return;
    throw badInput(
      `The plan takes ${formatCount(items[short].rows)} with ${patternText(items[short].conditions)}, but the file has ` +
        `${formatCount(draws[short].candidates)}. Give the file that the plan's pool was counted from, or plan again.`,
    );
  }

  /** How many to take of the next `weight` rows, which have these of the pool's codes. */
  take(codes: ArrayLike<number>, weight: number): number {
    const combination = this.read((attribute) => codes[attribute]);
    const [draw] = this.draws.allAbove(combination);
    if (!draw || draw.wanted === 0 || !this.oracle.allows(combination)) return 0;
    // The draw is the same with the line's rows and the wanted rows swapped, and the fewer take less time.
    const [turns, marked] = [Math.min(weight, draw.wanted), Math.max(weight, draw.wanted)];
    let taken = 0;
    for (let turn = 0; turn < turns; turn++) if (this.random() * (draw.candidates - turn) < marked - taken) taken++;
    draw.wanted -= taken;
    draw.candidates -= weight;
    return taken;
  }
}
