import { GAP_KINDS } from '../../coverage/findings/types.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { MUP_ORDERS, type MupFilter, type MupOrder } from '../../library/types.js';
import { listOf, oneOf, repeatedList, wholeNumber, word, wordsFor } from './parsers.js';
import type { Flag, FlagGroup } from './table.js';

export interface ListFlags extends Omit<MupFilter, 'orderBy'> {
  readonly order?: MupOrder;
  readonly limit?: number;
}

const limit: Flag = [
  '--limit <n>',
  'list at most this many patterns, or "all"',
  (text) => (text === 'all' ? Infinity : wholeNumber(0)(text)),
];

export const LIMIT: FlagGroup = { heading: 'Output', flags: [limit] };

export const LIST: FlagGroup = {
  heading: 'Listing the gaps',
  flags: [
    ['--kind <list>', `list only these: ${wordsFor(GAP_KINDS)}`, repeatedList(oneOf(GAP_KINDS))],
    ['--level <n>', 'list only the MUPs of this level', wholeNumber(0)],
    ['--status <list>', `list only these: ${wordsFor(MUP_STATUSES)}`, repeatedList(oneOf(MUP_STATUSES))],
    [
      '--order <name>',
      `${wordsFor(MUP_ORDERS)} (default: priority for a table on a terminal, and else level)`,
      oneOf(MUP_ORDERS),
    ],
    limit,
  ],
};

export interface DetailFlags {
  readonly highlights?: number;
  readonly suggestRules?: boolean;
  readonly saveRules?: string;
  /** Empty for the usual ones. */
  readonly compareThresholds?: readonly number[];
  readonly shortfalls?: boolean;
  readonly sharesBy?: readonly string[];
}

export const DETAILS: FlagGroup = {
  heading: 'Looking closer',
  flags: [
    ['--highlights <n>', 'how many findings to lead with (default: 5)', wholeNumber(1, 1000)],
    ['--suggest-rules', 'show rules for the gaps that are probably impossible; none is applied'],
    ['--save-rules <file>', 'write the present and the suggested rules as JSON, to edit and then use'],
    [
      '--compare-thresholds <list>',
      'count the gaps at other thresholds: 10,30,97 or "usual"',
      (text) => (text === 'usual' ? [] : listOf(wholeNumber(1, Number.MAX_SAFE_INTEGER))(text)),
    ],
    ['--shortfalls', 'with a population, list the under-represented groups'],
    ['--shares-by <list>', 'with a population, compare every group on these attributes', repeatedList(word)],
  ],
};
