// A pool thread's side of a review. Copying and indexing 10,000 decisions takes far longer than most tasks do, so they
// arrive on shared memory, and each thread reads and indexes them once.
import { LRUCache } from 'lru-cache';
import { type Review, reviewOf as sharedReviewOf } from '../../coverage/statuses/review.js';
import type { ReviewInput, StandingDecision } from '../../coverage/statuses/types.js';

export interface NumberedDecision extends StandingDecision {
  readonly number: number;
}

export interface PackedReview extends Pick<ReviewInput, 'versionAttributes' | 'runAttributes'> {
  /** Names the dataset and the moment. */
  readonly key: string;
  /** Its `rules` and `decisions`. */
  readonly json: Uint8Array;
}

interface Contents extends Pick<ReviewInput, 'rules'> {
  readonly decisions: readonly NumberedDecision[];
}

const contents = new LRUCache<string, Contents>({ max: 16 });

/** A review also remembers what it has worked out about its rules. */
const reviews = new LRUCache<string, Review>({ max: 16 });

export function keptIn<Value extends object>(cache: LRUCache<string, Value>, key: string, create: () => Value): Value {
  const value = cache.get(key) ?? create();
  cache.set(key, value);
  return value;
}

/** With `level`, only the decisions that bear on patterns up to it. */
export function unpackReview(packed: PackedReview, level?: number): Omit<ReviewInput, 'decisions'> & Contents {
  const { key, json, versionAttributes, runAttributes } = packed;
  const all = keptIn(contents, key, () => JSON.parse(Buffer.from(json).toString()) as Contents);
  const wanted =
    level === undefined
      ? all
      : keptIn(contents, `${key}:${level}`, () => ({
          rules: all.rules,
          decisions: all.decisions.filter(({ conditions }) => conditions.length <= level),
        }));
  return { versionAttributes, runAttributes, ...wanted };
}

/** Runs on versions with the same values share one. */
export function reviewOf(packed: PackedReview): Review {
  const key = JSON.stringify([packed.key, packed.runAttributes, packed.versionAttributes]);
  return keptIn(reviews, key, () => sharedReviewOf(unpackReview(packed)));
}
