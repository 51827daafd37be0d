import { LRUCache } from 'lru-cache';
import type { MupList } from '../../coverage/mup-list.js';
import { type MupOrder, orderMups, selectMups } from '../../coverage/mup-selection.js';
import type { Pattern } from '../../coverage/pattern.js';
import { Review } from '../../coverage/statuses/review.js';
import type { Judgement, ReviewInput } from '../../coverage/statuses/types.js';
import { type StatusTally, tallyStatuses } from '../../coverage/status-tally.js';
import { sharedCopy } from '../../compute/shared-array.js';

export { maxCoveredLevel } from '../../coverage/statuses/max-covered-level.js';

export interface Statuses {
  readonly codes: Uint8Array;
  readonly tally: StatusTally;
}

/** A review remembers what it has worked out about its rules. */
const reviews = new LRUCache<string, Review>({ max: 16 });

function reviewFor(key: string, input: ReviewInput): Review {
  const review = reviews.get(key) ?? new Review(input);
  reviews.set(key, review);
  return review;
}

export function judge(key: string, input: ReviewInput, patterns: readonly Pattern[]): Judgement[] {
  const review = reviewFor(key, input);
  return patterns.map((pattern) => review.judge(pattern));
}

export function rulesAgainst(key: string, input: ReviewInput, patterns: readonly Pattern[]): number[][] {
  const review = reviewFor(key, input);
  return patterns.map((pattern) => review.rulesAgainst(pattern));
}

export function statusesOf(input: ReviewInput, mups: MupList): Statuses {
  const codes = sharedCopy<Uint8Array>(Uint8Array, new Review(input).statusesOf(mups));
  return { codes, tally: tallyStatuses(mups.levelCounts, codes) };
}

export function order(mups: MupList, domainSizes: readonly number[], by: Exclude<MupOrder, 'LEVEL'>): Uint32Array {
  return sharedCopy<Uint32Array>(Uint32Array, orderMups(mups, domainSizes, by));
}

export function select(...args: Parameters<typeof selectMups>): Uint32Array {
  return sharedCopy<Uint32Array>(Uint32Array, selectMups(...args));
}
