import { type Command, Option } from 'commander';
import { ALGORITHMS } from '../../coverage/search/types.js';
import { thresholdForMargin, thresholdForRareEvent } from '../../coverage/thresholds.js';
import type { SearchSettings } from '../../library/types.js';
import { decimal, oneOf, repeatedList, wholeNumber, word, wordsFor } from './parsers.js';

export type Flag = readonly [syntax: string, help: string, parse?: (text: string, earlier: never) => unknown];

export interface FlagGroup {
  readonly heading: string;
  readonly flags: readonly Flag[];
}

export { ATTRIBUTES, type AttributeFlags, READ, type ReadFlags } from './import-flags.js';

/** What decides a run's gaps, beside its attributes. */
export const SETTINGS: FlagGroup = {
  heading: 'Search',
  flags: [
    [
      '-t, --threshold <rows>',
      'a group with fewer rows is a gap (default: 30)',
      wholeNumber(1, Number.MAX_SAFE_INTEGER),
    ],
    ['--threshold-rate <share>', 'the threshold as a share of the rows, such as 0.01', decimal],
    ['--margin-of-error <share>', "the threshold that gives a group's rate this closely: 0.1 is ±10 points", decimal],
    ['--rare-event-rate <share>', 'the threshold at which each group shows an event of this rate: 0.01 is 1%', decimal],
    ['--max-level <n>', 'find only the MUPs with at most this many conditions', wholeNumber(0)],
  ],
};
export const SEARCH: FlagGroup = {
  heading: SETTINGS.heading,
  flags: [...SETTINGS.flags, ['--algorithm <name>', wordsFor(ALGORITHMS), oneOf(ALGORITHMS)]],
};
export const SEARCH_SUBSET: FlagGroup = {
  heading: SETTINGS.heading,
  flags: [['-a, --attributes <list>', 'the attributes to search', repeatedList(word)]],
};

export interface SearchFlags extends SearchSettings {
  readonly marginOfError?: number;
  readonly rareEventRate?: number;
}

function thresholdOf({ threshold, marginOfError, rareEventRate }: SearchFlags): number | undefined {
  if (marginOfError !== undefined) return thresholdForMargin(marginOfError);
  return rareEventRate === undefined ? threshold : thresholdForRareEvent(rareEventRate);
}

export function searchSettingsOf(flags: SearchFlags): SearchSettings {
  const { attributes, thresholdRate, maxLevel, algorithm } = flags;
  return { attributes, threshold: thresholdOf(flags), thresholdRate, maxLevel, algorithm };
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

export interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}
export const JSON_OUTPUT: FlagGroup = { heading: 'Output', flags: [['--json', 'print the result as JSON']] };
export const CSV_OUTPUT: FlagGroup = { heading: 'Output', flags: [['--csv', 'print the result as CSV']] };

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
  marginOfError: ['threshold', 'thresholdRate'],
  rareEventRate: ['threshold', 'thresholdRate', 'marginOfError'],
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
