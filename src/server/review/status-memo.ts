import { type MupList, patternAt } from '../../coverage/mup-list.js';
import type { Review } from '../../coverage/statuses/review.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { KeySet } from '../runs/key-set.js';

/** Bounds a thread's memory, at about 15 bytes for each. */
const MOST_PATTERNS = 1_000_000;

/** For the one review that this thread used last. */
let memo: { review: Review; patterns: KeySet; codes: Uint8Array } | undefined;

/** As `review.statusesOf`. A pattern that an earlier list had under the same review is not judged again. */
export function statusCodesOf(review: Review, mups: MupList): Uint8Array {
  const { length } = mups.coverages;
  if (length > MOST_PATTERNS / 2) return review.statusesOf(mups);
  if (memo?.review !== review || memo.patterns.size + length > MOST_PATTERNS) {
    memo = {
      review,
      patterns: new KeySet(mups.layout.wordsPerKey),
      codes: memo?.codes ?? new Uint8Array(MOST_PATTERNS),
    };
  }
  // Judging can be refused, and a pattern must not then be left known but without its status.
  const known = memo;
  memo = undefined;
  const { patterns, codes } = known;
  const statuses = new Uint8Array(length);
  for (let index = 0; index < length; index++) {
    const next = patterns.size;
    const number = patterns.add(mups.keys, index);
    if (number === next) codes[number] = MUP_STATUSES.indexOf(review.judge(patternAt(mups, index)).status);
    statuses[index] = codes[number];
  }
  memo = known;
  return statuses;
}
