import { levelRange } from './mup-list.js';
import { isOpen, MUP_STATUSES } from './statuses/types.js';

/** For each level, how many MUPs have each status, in the order of `MUP_STATUSES`. */
export type StatusTally = readonly (readonly number[])[];

export function tallyStatuses(levelCounts: readonly number[], codes: Uint8Array): StatusTally {
  return levelCounts.map((_, level) => {
    const { start, end } = levelRange(levelCounts, level);
    const counts = MUP_STATUSES.map(() => 0);
    for (let index = start; index < end; index++) if (codes[index] !== 0) counts[codes[index]]++;
    counts[0] = end - start - counts.reduce((sum, count) => sum + count);
    return counts;
  });
}

/** Undefined where no MUP is open. */
export function lowestOpenLevel(tally: StatusTally): number | undefined {
  const level = tally.findIndex((counts) => counts.some((count, code) => count > 0 && isOpen(MUP_STATUSES[code])));
  return level < 0 ? undefined : level;
}
