import { badInput } from '../../coverage/errors.js';
import type { Passage } from '../text/text-file.js';
import { quote } from '../wording.js';
import { commonest, hasWantedNames } from './layout.js';
import { parseRecords, type Dialect } from './records.js';
import { startWithFileNames } from './row-names.js';
import { extentOf, isComment, textOf, type ReadRequest } from './table.js';

const MARKS: Dialect[] = [{ delimiter: '\t' }, { delimiter: ',' }, { delimiter: ';' }, { delimiter: '|' }];
const SPACES: Dialect[] = [{ delimiter: ' ', aligned: true }, { delimiter: ' ' }];
const SAMPLE_ROWS = 500;

/** How well a dialect makes a table of the start of a file. */
interface Fit {
  readonly dialect: Dialect;
  readonly rows: readonly string[][];
  readonly width: number;
  /** The share of all lines that have that width. */
  readonly share: number;
  readonly plausible: boolean;
  /** Whether it gives the columns that the options speak of. */
  readonly named: boolean;
}

/**
 * Whether lines of so many words are a column of phrases under its name, rather than a table. The name has another
 * number of words, and nothing shows a table: no alignment, quotes, blank line after a title, or numbered rows.
 */
function arePhrases(rows: readonly string[][], width: number, text: string): boolean {
  const [name = [], ...others] = rows.filter((cells) => !isComment(cells));
  const areNumbered = name.length > 1 && others.every(([first]) => /^\d+$/.test(first));
  const aligned = text.match(/\S {2,}\S.*/g)?.length ?? 0;
  return (
    name.length !== width && !areNumbered && aligned < rows.length / 2 && !/^\s*"|^\s*\S.*\r?\n\s*\n\s*\S/.test(text)
  );
}

/** Whether the first lines are those of CelebA's lists: the number of rows, and names for all but the first column. */
function isCountedList([count, names, ...rows]: readonly string[][]): boolean {
  const isCounted = count?.length === 1 && /^\d+$/.test(count[0].trim());
  const fit = rows.length > 0 && rows.every((cells) => cells.length === names.length + 1);
  return (
    isCounted &&
    fit &&
    (startWithFileNames(rows) || rows.every((cells) => cells.slice(1).every((cell) => /^-?\d/.test(cell))))
  );
}

function fitOf(dialect: Dialect, head: Passage, { options, wanted }: ReadRequest): Fit {
  const { rows: all, malformed } = parseRecords(head, dialect);
  const rows = all.slice(0, Math.min(SAMPLE_ROWS, malformed ?? Infinity)).filter((cells) => extentOf(cells) > 0);
  const split = rows.filter((cells) => cells.length > 1);
  const width = commonest(split.map((cells) => cells.length)) ?? 1;
  const regular = split.filter((cells) => cells.length === width);
  const body = rows.slice(rows.indexOf(regular[0])).filter((cells) => cells.length === width || !isComment(cells));
  const isSpace = dialect.delimiter === ' ';
  const steady = regular.length > 1 && regular.length > body.length * (isSpace ? 0.9 : 0.5);
  const header = rows.findIndex((cells) => cells.length > 1 && hasWantedNames(cells, wanted));
  const below = rows.slice(header + 1);
  // Any sentence splits at spaces, so there the names alone prove nothing.
  const headsRows =
    header >= 0 &&
    (!isSpace || below.filter((cells) => cells.length === rows[header].length).length >= below.length / 2);
  const { columnNames } = options;
  const isList = isSpace && isCountedList(rows);
  return {
    dialect,
    rows,
    width,
    share: regular.length / Math.max(1, rows.length + (malformed === undefined ? 0 : 1)),
    plausible: isSpace
      ? isList || (steady && regular.length > rows.length / 2 && !arePhrases(rows, width, head.text))
      : steady || rows[0]?.length > 1,
    named: columnNames
      ? regular.some((cells) => extentOf(cells) <= columnNames.length && columnNames.length <= width)
      : headsRows || (isList && header >= 0),
  };
}

/** Whether each comma is inside a number, as in 1,5;2,25. */
function hasOnlyDecimalCommas(rows: readonly string[][]): boolean {
  return rows.every((cells) => cells.every((cell) => !cell.includes(',') || /^\s*-?[\d.]+,\d+\s*$/.test(cell)));
}

/**
 * Whether a name stands over cells that list options, as in Red;Blue, and is no title over a table. No header follows
 * it, since the next options come again, and they keep to no columns.
 */
function listsOptions({ rows: [name, ...rows] }: Fit, text: string): boolean {
  const lists = rows.map((cells) => cells.map(textOf));
  const first = lists.find((options) => options.length > 1);
  if (!first || name.length > 1 || isComment(name) || /^\s*\S.*\r?\n\s*\n/.test(text)) return false;
  const others = lists.filter((options) => options.join() !== first.join());
  const recurs = (option: string, where: (at: number) => boolean): boolean =>
    /\p{L}/u.test(option) && others.some((options) => options.some((other, at) => other === option && where(at)));
  // Headers of joined files have all of the first row's names, in whatever order.
  const areNames = others.every(
    (options) => options.every((one) => first.includes(one)) === options.some((one) => first.includes(one)),
  );
  const isRagged = lists.some((options) => options.length !== first.length);
  if (areNames && !isRagged && others.some((options) => !first.includes(options[0]))) return false;
  return first.some((option, own) => recurs(option, (at) => isRagged || at !== own));
}

function bestOf(fits: readonly Fit[]): Fit | undefined {
  const share = Math.max(...fits.map((fit) => fit.share));
  const [best, ...rivals] = fits.filter((fit) => fit.share === share);
  if (rivals.length === 0 || /\s/.test(best.dialect.delimiter)) return best;
  if (best.dialect.delimiter === ',' && hasOnlyDecimalCommas(rivals[0].rows)) return rivals[0];
  throw badInput(
    `The file can be split at ${quote(best.dialect.delimiter)} or at ${quote(rivals[0].dialect.delimiter)}. ` +
      'Set "delimiter" to the one that separates its columns.',
  );
}

/** The dialect in which the most lines have one width, among those that give the columns asked for. */
export function detectDialect(head: Passage, request: ReadRequest, given: string | undefined): Dialect {
  const fitsOf = (dialects: Dialect[]): Fit[] => dialects.map((dialect) => fitOf(dialect, head, request));
  if (given) return given === ' ' ? (bestOf(fitsOf(SPACES))?.dialect ?? SPACES[0]) : { delimiter: given };

  const marks = fitsOf(MARKS);
  const [, comma, semicolon, pipe] = marks;
  const { columnNames } = request.options;
  const namedMark = columnNames?.length === 1 ? undefined : bestOf(marks.filter((fit) => fit.named));
  if (namedMark) return namedMark.dialect;

  const [first = []] = comma.rows;
  const isOneColumn = columnNames ? columnNames.length === 1 : first.length === 1;
  if (isOneColumn && semicolon.width === 1 && comma.width === 2 && hasOnlyDecimalCommas(semicolon.rows)) {
    return semicolon.dialect;
  }
  if (isOneColumn && (columnNames || hasWantedNames(first, request.wanted))) return comma.dialect;
  if (comma.width === 1 && [semicolon, pipe].some((fit) => listsOptions(fit, head.text))) {
    return { ...comma.dialect, listsOptions: true };
  }
  const spaces = fitsOf(SPACES);
  // A slip in a name must not turn "marital status,sex" into the columns "marital" and "status,sex".
  const outranksMarks = (space: Fit): boolean =>
    space.named && !marks.some((mark) => mark.share > 0.9 && mark.share >= space.share);
  const best =
    bestOf(spaces.filter(outranksMarks)) ??
    bestOf(marks.filter((fit) => fit.plausible)) ??
    bestOf(spaces.filter((fit) => fit.plausible));
  return (best ?? comma).dialect;
}
