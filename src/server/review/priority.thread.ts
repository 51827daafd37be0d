import { LRUCache } from 'lru-cache';
import { PriorityOrder, TIERS } from '../../coverage/findings/priority.js';
import { type MupFilter, selectMups } from '../../coverage/mup-selection.js';
import { type PackedGaps, unpack } from '../runs/packed-basis.js';
import { keptIn } from './packed-review.js';

export interface PriorityRange {
  /** The key of the MUP to go on from. */
  readonly after?: number;
  readonly skip: number;
  readonly first: number;
}

export interface PriorityPage {
  /** How many MUPs pass the filter, and how many of them come before the page. */
  readonly total: number;
  readonly start: number;
  /** Each MUP's position in the list, and its key, which rises along the order. */
  readonly entries: readonly { readonly index: number; readonly key: number }[];
}

/** Each is sorted as far as its pages have been asked for. */
const orders = new LRUCache<string, PriorityOrder>({ max: 2 });

const LEFT_OUT = 255;

/**
 * A key is the tier of a MUP's status and then its place in an order that takes no notice of statuses. So a decision
 * moves only its own MUPs, and a cursor still marks the same point among the others.
 */
export function priorityPage(
  orderKey: string,
  gaps: PackedGaps,
  filter: MupFilter,
  range: PriorityRange,
): PriorityPage {
  const { mups, kinds, statuses } = gaps;
  const { length } = kinds;
  const priority = keptIn(orders, orderKey, () => {
    return new PriorityOrder({ ...unpack(gaps, -1), statuses: new Uint8Array(length) });
  });
  const { order } = priority;
  const passing = selectMups(mups, filter, statuses, undefined, kinds);
  const tiers = new Uint8Array(length).fill(LEFT_OUT);
  for (const index of passing) tiers[index] = TIERS[statuses[index]];
  const passes = (key: number): boolean => tiers[order[key % length]] === Math.floor(key / length);
  const end = (Math.max(...TIERS) + 1) * length;

  let key = Math.min(end, Math.max(0, (range.after ?? -1) + 1));
  /** Sorts the stretch that holds a key, and gives the keys of its start and end. */
  const settle = (at: number): number[] => priority.settle(at % length).map((place) => at - (at % length) + place);
  let settledTo = key % length > 0 ? settle(key)[1] : key;
  let before = 0;
  for (let earlier = 0; earlier < key; earlier++) if (passes(earlier)) before++;
  const start = Math.min(passing.length, before + range.skip);

  const entries: { index: number; key: number }[] = [];
  const wanted = Math.min(range.first, passing.length - start);
  for (let seen = before; entries.length < wanted; key++) {
    if (key >= settledTo && passes(key)) [key, settledTo] = settle(key);
    if (passes(key) && seen++ >= start) entries.push({ index: order[key % length], key });
  }
  return { total: passing.length, start, entries };
}
