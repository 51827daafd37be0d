import { levelRange } from '../mup-list.js';
import { type MupFilter, selectMups } from '../mup-selection.js';
import { PopulationShares } from '../representation/population-shares.js';
import { MUP_STATUSES } from '../statuses/types.js';
import { GapEvidence } from './kinds.js';
import { GAP_KINDS, RARE, type RunGaps, runTableOf, UNEXPECTED } from './types.js';

/** The first `count` MUPs that pass a filter, after a place in the order. */
export interface PriorityPage {
  readonly filter?: MupFilter;
  readonly after?: number;
  readonly count: number;
}

/** By status code: material gaps come first, then the unreviewed, then the rest. */
export const TIERS = MUP_STATUSES.map((status) => (status === 'MATERIAL' ? 0 : status === 'UNREVIEWED' ? 1 : 2));

/** Stretches of an order, each as its first place and the place after its last. */
type Stretch = readonly [start: number, end: number];

/** Sorts a stretch by a key, largest first, and ties in the list's own order. */
function sortStretch(order: Uint32Array, [start, end]: Stretch, keys: Float64Array): void {
  order.subarray(start, end).sort((a, b) => keys[b] - keys[a] || a - b);
}

/**
 * The order of priority in two steps. The first is cheap, and puts each MUP in its stretch: those of one status and
 * kind and, for rare and thin gaps, one population share and level. The second needs expected rows, which take many
 * counts, so it is done for a stretch only when asked.
 */
export class PriorityOrder {
  /** The list's positions. Within a stretch they are in order only once it is settled. */
  readonly order: Uint32Array;
  /** Where each stretch ends, rising. */
  private readonly ends: number[] = [];
  private readonly settled = new Set<number>();
  private readonly keys: Float64Array;
  private evidence?: GapEvidence;

  constructor(private readonly gaps: RunGaps) {
    const { mups, kinds, statuses } = gaps;
    const { length } = kinds;
    this.order = new Uint32Array(length);
    this.keys = new Float64Array(length);
    const classOf = (index: number): number => TIERS[statuses[index]] * GAP_KINDS.length + kinds[index];
    const next = new Uint32Array(3 * GAP_KINDS.length + 1);
    for (let index = 0; index < length; index++) next[classOf(index) + 1]++;
    for (let at = 1; at < next.length; at++) next[at] += next[at - 1];
    const starts = next.slice();
    for (let index = 0; index < length; index++) this.order[next[classOf(index)]++] = index;

    const levels = new Uint16Array(length);
    mups.levelCounts.forEach((_, level) => {
      const { start, end } = levelRange(mups.levelCounts, level);
      levels.fill(level, start, end);
    });
    const shares = gaps.population && new PopulationShares(gaps.review, gaps.population);
    for (let at = 1; at < starts.length; at++) this.divide([starts[at - 1], starts[at]], levels, shares);
  }

  /** Puts in order the stretch that holds a place, and gives its start and end. */
  settle(place: number): Stretch {
    const { ends, order, keys } = this;
    const { mups, kinds } = this.gaps;
    let [low, high] = [0, ends.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] <= place) low = middle + 1;
      else high = middle;
    }
    const stretch: Stretch = [ends[low - 1] ?? 0, ends[low]];
    const kind = kinds[order[place]];
    if (kind === RARE || stretch[1] - stretch[0] === 1 || this.settled.has(low)) return stretch;
    this.settled.add(low);
    this.evidence ??= new GapEvidence(runTableOf(this.gaps));
    this.evidence.eachExpected(mups, order.subarray(...stretch), (index, expected) => {
      keys[index] = kind === UNEXPECTED ? expected - mups.coverages[index] : expected;
    });
    sortStretch(order, stretch, keys);
    return stretch;
  }

  /** The positions of the MUPs that pass the filter, in order, each with its place. */
  *matching(filter: MupFilter = {}, after = -1): Generator<{ index: number; place: number }> {
    const { order } = this;
    const { mups, kinds, statuses } = this.gaps;
    const passes = new Uint8Array(order.length);
    for (const index of selectMups(mups, filter, statuses, undefined, kinds)) passes[index] = 1;
    const first = Math.max(0, after + 1);
    if (first >= order.length) return;
    // The page's start must be settled even if, unsorted, all that passes lies before it.
    let settledTo = first > 0 ? this.settle(first)[1] : 0;
    for (let place = first; place < order.length; place++) {
      if (place >= settledTo && passes[order[place]]) [place, settledTo] = this.settle(place);
      if (passes[order[place]]) yield { index: order[place], place };
    }
  }

  private divide([start, end]: Stretch, levels: Uint16Array, shares?: PopulationShares): void {
    const { order, keys } = this;
    if (start === end) return;
    if (this.gaps.kinds[order[start]] !== UNEXPECTED) {
      if (shares) {
        shares.each(this.gaps.mups, order.subarray(start, end), (index, share) => (keys[index] = share ?? -1));
        sortStretch(order, [start, end], keys);
      }
      for (let place = start + 1; place < end; place++) {
        const last = order[place - 1];
        if (keys[last] !== keys[order[place]] || levels[last] !== levels[order[place]]) this.ends.push(place);
      }
    }
    this.ends.push(end);
  }
}

/**
 * The list's positions by priority. Given a page, only the stretches that hold it are in order, so that the first page
 * of a million MUPs is quick. Its places are those that it has in the whole order.
 */
export function orderByPriority(gaps: RunGaps, page?: PriorityPage): Uint32Array {
  const priority = new PriorityOrder(gaps);
  const places = priority.matching(page?.filter, page?.after);
  for (let left = page?.count ?? Infinity; left > 0 && !places.next().done;) left--;
  return priority.order;
}
