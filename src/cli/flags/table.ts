import { type Command, Option } from 'commander';
import { PLAN_METHODS, type PlanMethod } from '../../coverage/planning/types.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { ALGORITHMS } from '../../coverage/search/types.js';
import type { ReadOptions } from '../../ingest/types.js';
import type { MupFilter, SearchSettings } from '../../library/types.js';
import {
  bigCount,
  decimal,
  listOf,
  named,
  oneOf,
  repeated,
  repeatedList,
  wholeNumber,
  word,
  wordsFor,
} from './parsers.js';

export type Flag = readonly [syntax: string, help: string, parse?: (text: string, earlier: never) => unknown];

export interface FlagGroup {
  readonly heading: string;
  readonly flags: readonly Flag[];
}

export interface ReadFlags extends ReadOptions {
  readonly options?: string;
}
export const READ: FlagGroup = {
  heading: 'Reading the file (what is left out is detected)',
  flags: [
    ['--options <file>', 'import options as JSON; flags override it'],
    ['--column-names <list>', 'names for the columns of a file without a header', repeatedList(word)],
    ['--header', 'the first row names the columns'],
    ['--no-header', 'the first row is data'],
    ['--delimiter <character>', 'what stands between cells, or "tab" or "space"'],
    ['--encoding <name>', 'such as utf-8, utf-16le or windows-1252'],
    ['--skip-lines <n>', 'lines to pass over before the header', wholeNumber(0)],
    ['--sheet <name>', 'the sheet of a workbook'],
    ['--decimal-separator <mark>', '"." or ","'],
    ['--missing-values <list>', 'cell texts that mean missing, beside the empty cell', repeatedList(word)],
    ['--count-column <name>', 'each line stands for this many rows'],
    ['--count-empty-rows', 'a row with every cell empty is a row of missing values'],
  ],
};

export interface AttributeFlags {
  readonly attributes?: readonly string[];
  readonly bins?: readonly [string, number[]][];
  readonly binLabels?: readonly [string, string[]][];
  readonly group?: readonly [string, [string, string[]]][];
  readonly values?: readonly [string, string[]][];
}
const attributes: Flag = ['-a, --attributes <list>', 'the attributes of interest', repeatedList(word)];
export const ATTRIBUTES: FlagGroup = {
  heading: 'Attributes (each flag can be repeated)',
  flags: [
    attributes,
    ['--bins <name=cuts>', 'cut numbers into ranges: age=21,41,61', repeated(named('=', listOf(decimal)))],
    ['--bin-labels <name=list>', 'name those ranges: one more than cuts', repeated(named('=', listOf(word)))],
    [
      '--group <name=label:list>',
      'count values as one: "race=Other:Asian,Native American"',
      repeated(named('=', named(':', listOf(word)))),
    ],
    ['--values <name=list>', 'declare values, so that one with no rows is a gap', repeated(named('=', listOf(word)))],
  ],
};

export const SEARCH: FlagGroup = {
  heading: 'Search',
  flags: [
    ['-t, --threshold <rows>', 'a group with fewer rows is a gap', wholeNumber(1, Number.MAX_SAFE_INTEGER)],
    ['--threshold-rate <share>', 'the threshold as a share of the rows, such as 0.01', decimal],
    ['--max-level <n>', 'find only the MUPs with at most this many conditions', wholeNumber(0)],
    ['--algorithm <name>', wordsFor(ALGORITHMS), oneOf(ALGORITHMS)],
  ],
};
export const SEARCH_SUBSET: FlagGroup = { heading: SEARCH.heading, flags: [attributes] };

export function searchSettingsOf(flags: SearchSettings): SearchSettings {
  const { attributes, threshold, thresholdRate, maxLevel, algorithm } = flags;
  return { attributes, threshold, thresholdRate, maxLevel, algorithm };
}

export interface ReviewFlags {
  readonly rules?: string;
  readonly decisions?: string;
}
export const REVIEW: FlagGroup = {
  heading: 'Review',
  flags: [
    ['--rules <file>', 'rules that say which combinations are impossible, as JSON'],
    ['--decisions <file>', 'verdicts on gaps, as JSON'],
  ],
};

export interface ListFlags extends MupFilter {
  readonly limit?: number;
}
const limit: Flag = [
  '--limit <n>',
  'list at most this many patterns, or "all"',
  (text) => (text === 'all' ? Infinity : wholeNumber(0)(text)),
];
export const LIST: FlagGroup = {
  heading: 'Output',
  flags: [
    ['--level <n>', 'list only the MUPs of this level', wholeNumber(0)],
    ['--status <list>', `list only these: ${wordsFor(MUP_STATUSES)}`, repeatedList(oneOf(MUP_STATUSES))],
    limit,
  ],
};
export const LIMIT: FlagGroup = { heading: LIST.heading, flags: [limit] };

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}
export const JSON_OUTPUT: FlagGroup = { heading: LIST.heading, flags: [['--json', 'print the result as JSON']] };
export const CSV_OUTPUT: FlagGroup = { heading: LIST.heading, flags: [['--csv', 'print the result as CSV']] };

export interface PlanFlags {
  readonly method?: PlanMethod;
  readonly costs?: string;
  readonly timeLimit?: number;
}
/** `analyze` gives the goal's flags a prefix, because there `--level` filters the list. */
export function planFlags(prefix: '' | 'plan-'): FlagGroup {
  return {
    heading: 'Plan',
    flags: [
      [`--${prefix}level <n>`, 'plan rows that cover every open pattern up to this level', wholeNumber(0)],
      [`--${prefix}min-value-count <n>`, '...or every one that stands for this many combinations', bigCount],
      ['--method <name>', wordsFor(PLAN_METHODS), oneOf(PLAN_METHODS)],
      ['--costs <file>', 'extra costs of values, as JSON; the plan then minimises cost'],
      ['--time-limit <seconds>', 'settle for the best plan found by then (default: 30)', wholeNumber(1)],
    ],
  };
}

export interface RunChoiceFlags {
  readonly version?: number;
  readonly run?: string;
}
const version: Flag = ['--version <n>', "the dataset's version (default: the latest)", wholeNumber(1)];
export const VERSION: FlagGroup = { heading: 'Options', flags: [version] };
export const RUN_CHOICE: FlagGroup = {
  heading: 'Options',
  flags: [version, ['--run <id>', "the run (default: the version's latest that succeeded)"]],
};

/** A flag on the left cannot be used with those on the right. */
const CONFLICTS: Readonly<Record<string, string[]>> = {
  thresholdRate: ['threshold'],
  csv: ['json'],
  format: ['json'],
  run: ['version'],
  minValueCount: ['level'],
  planMinValueCount: ['planLevel'],
};

export function addFlags(command: Command, ...groups: (FlagGroup | readonly Flag[])[]): Command {
  for (const group of groups) {
    const { heading, flags } = 'flags' in group ? group : { heading: 'Options', flags: group };
    for (const [syntax, help, parse] of flags) {
      const option = new Option(syntax, help).helpGroup(`${heading}:`);
      if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
      command.addOption(option.conflicts(CONFLICTS[option.attributeName()] ?? []));
    }
  }
  return command;
}
