import { patternText } from '../../coverage/pattern.js';
import { conditionsFrom } from '../../library/patterns.js';
import type { Pattern } from '../../library/types.js';
import { formatCount } from '../../coverage/wording.js';

const SCREENFUL = 100;

export const textOf = (pattern: Pattern): string => patternText(conditionsFrom(pattern));

/** Only a table on a terminal is cut short unasked: whatever reads a pipe gets everything. */
export function limitOf(flags: { limit?: number; json?: boolean; csv?: boolean }): number {
  return flags.limit ?? (process.stdout.isTTY && !flags.json && !flags.csv ? SCREENFUL : Infinity);
}

export function moreLines(total: number, shown: number): string[] {
  return total > shown ? [`... and ${formatCount(total - shown)} more. List them with --limit all.`] : [];
}
