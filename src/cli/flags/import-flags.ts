import { InvalidArgumentError } from 'commander';
import type { ReadOptions, RowFilter } from '../../ingest/types.js';
import { decimal, listOf, named, oneOf, repeated, repeatedList, wholeNumber, word } from './parsers.js';
import type { FlagGroup } from './table.js';

/** `visit=1,2`, or `visit!=0`. */
function rowFilter(text: string): RowFilter {
  const [name, values] = named('=', listOf(word))(text);
  return name.endsWith('!') ? { column: name.slice(0, -1), values, negate: true } : { column: name, values };
}

const cut = (text: string): number | string => (/^\s*\d{4}-\d/.test(text) ? text.trim() : decimal(text));

/** As it is typed, since a space or a comma may be the separator. */
function separator(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give what stands between the options, such as ";".');
  return text.replace(/\\([\\,=:])/g, '$1');
}

export const FILES_HELP = 'a table in any supported format, the files or folder of its shards, or - for standard input';

export const DATABASE: FlagGroup = {
  heading: 'Counting in a database (give its postgres://, mysql:// or clickhouse:// URL in place of the file)',
  flags: [
    ['--table <name>', 'the table or view to count, such as clinic.visits'],
    ['--query <sql>', 'or one SELECT, whose rows are counted'],
  ],
};

export interface ReadFlags extends ReadOptions {
  readonly options?: string;
  readonly allRows?: boolean;
}
export const READ: FlagGroup = {
  heading: 'Reading the file (what is left out is detected)',
  flags: [
    ['--options <file>', 'import options as JSON; flags override it'],
    ['--column-names <list>', 'names for the columns of a file without a header', repeatedList(word)],
    ['--header', 'the first row names the columns'],
    ['--no-header', 'the first row is data'],
    ['--header-rows <n>', 'how many rows the header takes', wholeNumber(1)],
    ['--delimiter <character>', 'what stands between cells, or "tab" or "space"'],
    ['--encoding <name>', 'such as utf-8, utf-16le or windows-1252'],
    ['--skip-lines <n>', 'lines to pass over before the header', wholeNumber(0)],
    ['--sheet <name>', 'the sheet of a workbook, or the file in a zip'],
    ['--decimal-separator <mark>', '"." or ","'],
    ['--date-order <order>', 'dmy or mdy, for dates such as 03/04/2024', oneOf(['DMY', 'MDY'])],
    ['--missing-values <list>', 'cell texts that mean missing, beside the empty cell', repeatedList(word)],
    ['--count-column <name>', 'each line stands for this many rows'],
    ['--count-missing-values <list>', 'codes for an unknown count, which is taken as 0', repeatedList(word)],
    ['--totals <action>', 'skip or count the lines that are marked as totals', oneOf(['SKIP', 'COUNT'])],
    ['--count-empty-rows', 'a row with every cell empty is a row of missing values'],
    ['--entity-column <name>', 'count people: rows that share this identifier count once'],
    ['--where <column=list>', 'keep only these rows: visit=baseline, or arm!=screening', repeated(rowFilter)],
    ['--all-rows', "do not inherit the previous version's --where"],
  ],
};

export interface AttributeFlags {
  readonly attributes?: readonly string[];
  readonly suggested?: boolean;
  readonly column?: readonly [string, string][];
  readonly bins?: readonly [string, (number | string)[]][];
  readonly binWidth?: readonly [string, number][];
  readonly binLabels?: readonly [string, string[]][];
  readonly group?: readonly [string, [string, string[]]][];
  readonly values?: readonly [string, string[]][];
  readonly missing?: readonly [string, string[]][];
  readonly separator?: readonly [string, string][];
}
export const ATTRIBUTES: FlagGroup = {
  heading: 'Attributes (each flag can be repeated)',
  flags: [
    ['-a, --attributes <list>', 'the attributes of interest', repeatedList(word)],
    ['--suggested', 'take the attributes that "lacuna inspect" suggests'],
    ['--column <name=column>', 'read an attribute from a column of another name', repeated(named('=', word))],
    [
      '--bins <name=cuts>',
      'cut numbers or dates into ranges: age=21,41,61 or born=1970,1990-07-01',
      repeated(named('=', listOf(cut))),
    ],
    ['--bin-width <name=width>', 'cut them into ranges of one width: age=10', repeated(named('=', decimal))],
    ['--bin-labels <name=list>', 'name those ranges: one more than cuts', repeated(named('=', listOf(word)))],
    [
      '--group <name=label:list>',
      'count values as one: "race=Other:Asian,Native American"',
      repeated(named('=', named(':', listOf(word)))),
    ],
    ['--values <name=list>', 'declare values, so that one with no rows is a gap', repeated(named('=', listOf(word)))],
    [
      '--missing <name=list>',
      'codes that mean missing in one attribute: income=98,99',
      repeated(named('=', listOf(word))),
    ],
    [
      '--separator <name=text>',
      'cells list several options, and each becomes a yes/no attribute: "race=;"',
      repeated(named('=', separator)),
    ],
  ],
};
