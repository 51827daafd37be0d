// A pool thread's side of a run.
import { LRUCache } from 'lru-cache';
import type { CountTable } from '../../coverage/count-table.js';
import type { RunBasis, RunGaps } from '../../coverage/findings/types.js';
import type { ReviewInput } from '../../coverage/statuses/types.js';
import { keptIn, type PackedReview, unpackReview } from '../review/packed-review.js';

export interface PackedBasis extends Omit<RunBasis, 'review'> {
  /** Names the run, the moment of its review and, if there is one, the population. */
  readonly key: string;
  readonly versionId: string;
  readonly review: PackedReview;
  /** Names the population's tables as this version reads them. */
  readonly populationKey?: string;
}

export type PackedGaps = PackedBasis & Omit<RunGaps, keyof RunBasis>;

/** A table arrives as a new object each time, and the core remembers its work by the object. */
const tables = new LRUCache<string, CountTable>({ max: 4 });

/** With `level`, the review has only the decisions that bear on patterns up to it. */
export function unpack<Packed extends PackedBasis>(
  packed: Packed,
  level?: number,
): Omit<Packed, 'review'> & { review: ReviewInput } {
  const table = keptIn(tables, packed.versionId, () => packed.table);
  return { ...packed, table, review: unpackReview(packed.review, level) };
}
