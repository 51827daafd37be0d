import type { Command } from 'commander';
import { LIMIT } from '../flags/findings-flags.js';
import { DATABASE } from '../flags/import-flags.js';
import { repeated, share, wholeNumber } from '../flags/parsers.js';
import { POPULATION } from '../flags/population-flags.js';
import {
  addFlags,
  ATTRIBUTES,
  type FlagGroup,
  JSON_OUTPUT,
  READ,
  REVIEW,
  SEARCH,
  SEARCH_SUBSET,
  VERSION,
} from '../flags/table.js';

const CONDITIONS: FlagGroup = {
  heading: 'Conditions (at least one)',
  flags: [
    ['--min-covered-level <n>', 'no pattern up to this level is open', wholeNumber(0)],
    ['--max-open-mups <n>', 'at most this many MUPs are open', wholeNumber(0)],
    ['--max-open-shortfalls <n>', 'at most this many under-represented groups are open', wholeNumber(0)],
    ['--max-share-in-gaps <share>', 'at most this share of the population is in an open gap: 0.05 is 5%', share],
    ['--no-new-open-mups', 'every open MUP was a MUP in the previous version too'],
    ['--no-lost-coverage', 'no open MUP was covered in the previous version'],
  ],
};

const FOR_DATASET: FlagGroup = {
  heading: 'For a dataset',
  flags: [
    ...VERSION.flags,
    ['--previous-version <n>', 'what to compare with (default: the one before)', wholeNumber(1)],
  ],
};

const FOR_FILE: FlagGroup = {
  heading: 'For a file',
  flags: [
    [
      '--file <file>',
      'check this file, folder or database URL, or - for standard input, with no server; repeat for shards',
      repeated(String),
    ],
    ['--previous-file <file>', 'its previous version', repeated(String)],
    ...REVIEW.flags,
    ...ATTRIBUTES.flags.filter(([syntax]) => !SEARCH_SUBSET.flags.some(([other]) => other === syntax)),
    ...POPULATION.flags,
    ...READ.flags,
    ...DATABASE.flags,
  ],
};

const JUNIT: FlagGroup = { heading: LIMIT.heading, flags: [['--junit <file>', 'also write the result as JUnit XML']] };

function givenOf(command: Command, group: FlagGroup): string[] {
  return command.options
    .filter((option) => group.flags.some(([syntax]) => syntax === option.flags))
    .filter((option) => command.getOptionValueSource(option.attributeName()) === 'cli')
    .map((option) => `--${option.name()}`);
}

export function register(program: Command): void {
  const command = program.command('check [dataset]');
  addFlags(command, CONDITIONS, SEARCH_SUBSET, SEARCH, JUNIT, LIMIT, JSON_OUTPUT, FOR_DATASET, FOR_FILE)
    .description('a gate for pipelines: exit 0 if the conditions are met, 1 if not, 2 if it cannot tell')
    .addHelpText(
      'after',
      "\nWith no attributes, threshold or level cap, the search follows the dataset's standard, or else takes all attributes and 30.",
    )
    .action(async (dataset, flags) => {
      const given = { forFile: givenOf(command, FOR_FILE), forDataset: givenOf(command, FOR_DATASET) };
      await (await import('../check/check.js')).check(dataset, flags, given);
    });
}
