import { Option } from 'commander';
import type { ValueMapping } from '../../coverage/representation/types.js';
import { decimal, listOf, named, repeated, wholeNumber, word } from './parsers.js';
import type { Flag, FlagGroup } from './table.js';

/** How to read a population's tables, on a server or with none. */
export interface TableFlags {
  readonly shares?: readonly [attribute: string, shares: [value: string, weight: number][]][];
  readonly weightColumn?: readonly string[];
  readonly populationColumn?: readonly [attribute: string, column: string][];
  readonly map?: readonly ValueMapping[][];
  readonly sampleSize?: readonly number[];
  readonly populationOptions?: string;
  readonly floor?: number;
}

export interface PopulationFlags extends TableFlags {
  readonly population?: readonly string[];
  readonly populationSource?: string;
}

function mappings(text: string): ValueMapping[] {
  const [attribute, pairs] = named('=', listOf(named(':', word)))(text);
  return pairs.map(([from, to]) => ({ attribute, from, to }));
}

const percentage = (text: string): number => decimal(text.replace(/%\s*$/, ''));

const tableFlags: readonly Flag[] = [
  [
    '--shares <name=list>',
    'a table of percentages: sex=Female:51,Male:49',
    repeated(named('=', listOf(named(':', percentage)))),
  ],
  [
    '--weight-column <name>',
    'the column of counts, weights or percentages; once, or once for each file',
    repeated(String),
  ],
  [
    '--population-column <name=column>',
    'the column that holds an attribute, if its name differs',
    repeated(named('=', word)),
  ],
  ['--map <name=from:to>', "count the population's values as the data's: sex=F:Female,M:Male", repeated(mappings)],
  ['--sample-size <n>', 'the size of the survey behind a file; once, or once for each file', repeated(wholeNumber(1))],
  ['--population-options <file>', "how to read the population's files, as JSON"],
  ['--floor <share>', 'a group clearly below this share of its expected size falls short (default: 0.8)', decimal],
];

const heading = 'The population that the data should stand for';

export const TABLES: FlagGroup = { heading, flags: tableFlags };

export const POPULATION: FlagGroup = {
  heading,
  flags: [
    ['--population <file>', 'a table of it, in any supported format; repeat for several', repeated(String)],
    ['--population-source <text>', 'where its figures come from'],
    ...tableFlags,
  ],
};

/** Whether any of those flags was given. */
export function namesPopulation(flags: PopulationFlags): boolean {
  return POPULATION.flags.some(([syntax]) => Reflect.get(flags, new Option(syntax).attributeName()) !== undefined);
}
