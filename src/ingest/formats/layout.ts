import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import { parseAnyNumber } from '../values/numbers.js';
import { fold } from '../values/spelling.js';
import { NoteSigns } from './footer.js';
import { HeaderCopies } from './header-copies.js';
import { findLoneRow, type LoneRow } from './lone-row.js';
import { findTallHeader, layoutUnder, type TallHeader } from './tall-header.js';
import { NAME_EVERY_CELL, rowNamesUnder, type Style } from './row-names.js';
import { extentOf, filledOf, isComment, textOf, type Cell, type ReadRequest, type Row, type Table } from './table.js';

export const NAMED_BY_NUMBER = 'the columns are named by number';

/** Where the table lies among a file's rows. */
export interface Layout {
  /** The line of the header, or of the first row of data where there is none. What is above it is titles. */
  readonly firstLine: number;
  readonly header: boolean;
  readonly columnNames: readonly string[];
  /** The fewest cells that a row may have: the columns after these have no name. */
  readonly leastCells: number;
  /** The number of cells that most rows have. */
  readonly usualCells: number;
  /** Whether each row of data starts with a cell that belongs to no column. */
  readonly rowNames: boolean;
  /** Given if a row that has the header's names can only be a second header. */
  readonly copies?: HeaderCopies;
  readonly loneRow?: LoneRow;
  /** Given if the header takes several rows. */
  readonly tall?: TallHeader;
  /** Given if there are several columns, so that a note differs from a row. */
  readonly notes?: NoteSigns;
  readonly warnings: readonly string[];
}

/** Titles are looked for in this many rows. */
const TITLE_ROWS = 100;

/** Of equally common numbers, the one that came first. */
export function commonest(numbers: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function hasWantedNames(cells: readonly Cell[], wanted: ReadRequest['wanted']): boolean {
  if (wanted.length === 0) return false;
  const names = new Set(cells.map((cell) => fold(String(cell))));
  return wanted.every((aliases) => aliases.some((alias) => names.has(fold(alias))));
}

/** So many copies right under a row are sorted data, rather than the headers of joined files that have no rows. */
const SORTED_COPIES = 4;

const isNumber = (text: string): boolean => !Number.isNaN(parseAnyNumber(text));

/** Leaves out the headers of joined files that have `row`'s names in another order or spelling, if such rows are few. */
function withoutVariants(row: Row, below: readonly Row[]): readonly Row[] {
  const copies = new HeaderCopies(row.cells);
  const others = below.filter(
    ({ cells }) => !copies.orderOf(cells) || row.cells.every((cell, at) => textOf(cell) === textOf(cells[at] ?? '')),
  );
  return others.length > below.length / 2 ? others : below;
}

/** Whether a row has a space after each separator, as a sentence has, and the rows below it do not. */
function isProse(row: Row, below: readonly Row[]): boolean {
  const isSpaced = ({ cells }: Row): boolean => cells.slice(1).every((cell) => /^ \S/.test(String(cell)));
  return isSpaced(row) && !below.some(isSpaced);
}

/** What a row's cells say about it, each beside the cells below it. */
function evidenceOf(
  row: Row,
  rest: readonly Row[],
): { heads: number; recurs: number; numbers: number; filled: number } {
  const below = withoutVariants(row, rest);
  const texts = row.cells.map(textOf);
  // A copy of the row may be a second header. It shows data only if some other row shares a cell with it too.
  const shared = (other: Row): number =>
    texts.filter((text, at) => text !== '' && text === textOf(other.cells[at] ?? '')).length;
  const isShared = texts.length === 1 || below.some((other) => shared(other) > 0 && shared(other) < filledOf(row));
  const isSorted =
    below.slice(0, SORTED_COPIES).filter((one) => shared(one) === filledOf(row)).length === SORTED_COPIES;
  const others = isShared || isSorted ? below : below.filter((other) => shared(other) === 0);
  const evidence = { heads: 0, recurs: 0, numbers: 0, filled: filledOf(row) };
  texts.forEach((text, at) => {
    if (text === '') return;
    const column = others.map(({ cells }) => textOf(cells[at] ?? '')).filter(Boolean);
    if (isNumber(text)) evidence.numbers++;
    if (column.includes(text)) evidence.recurs++;
    else if (/\p{L}/u.test(text) && !isNumber(text) && column.length > 0 && column.every(isNumber)) evidence.heads++;
  });
  return evidence;
}

/** Whether a row ends in years that go up by one, as the header of a wide table does, and no other row does. */
function hasYearsAsNames(row: Row, below: readonly Row[]): boolean {
  const endsInYears = ({ cells }: Row): boolean => {
    const last = cells.slice(0, extentOf(cells)).slice(-3).map(textOf);
    return last.length === 3 && last.every((text, at) => /^(19|20)\d\d$/.test(text) && +text === +last[0] + at);
  };
  return endsInYears(row) && !below.some(endsInYears);
}

function looksLikeData(row: Row, below: readonly Row[]): boolean {
  if (hasYearsAsNames(row, below)) return false;
  const { heads, recurs, numbers, filled } = evidenceOf(row, below);
  return (
    (recurs > filled / 2 && recurs > 2 * heads) || (heads === 0 && (numbers === filled || (numbers > 0 && recurs > 0)))
  );
}

/** Whether a row has only names, which none of the rows below it share. */
function hasOnlyNames(rows: readonly Row[], at: number): boolean {
  const { recurs, numbers } = evidenceOf(rows[at], rows.slice(at + 1));
  return recurs + numbers === 0;
}

/** The row that has the names asked for. Below a row as full it may be data, so then it needs more to show. */
function findNamedRow(rows: readonly Row[], wanted: ReadRequest['wanted'], usualCells: number): number | undefined {
  const isHeader = (row: Row, at: number): boolean => {
    if (!hasWantedNames(row.cells, wanted)) return false;
    const rivals = rows
      .slice(0, at)
      .filter((above) => above.cells.length === row.cells.length && filledOf(above) >= filledOf(row));
    if (rivals.length === 0) return true;
    const areTitles = wanted.length > 1 && rivals.every((rival) => evidenceOf(rival, rows.slice(at + 1)).recurs === 0);
    return (row.afterBlank === true || areTitles) && hasOnlyNames(rows, at);
  };
  const named = rows.slice(0, TITLE_ROWS).filter(isHeader);
  const best = named.find((row) => row.cells.length === usualCells && filledOf(row) > 1) ?? named[0];
  return best && rows.indexOf(best);
}

/** The first row that is no title. A title has one cell, or stands clearly apart from a header below it. */
function findTopRow(rows: readonly Row[], usualCells: number): number {
  const width = Math.max(...rows.map(({ cells }) => (cells.length === usualCells ? extentOf(cells) : 0)));
  const isNote = (row: Row): boolean =>
    (filledOf(row) === 1 && extentOf(row.cells) < width) || (isComment(row.cells) && row.cells.length !== usualCells);
  const first = Math.max(
    0,
    rows.findIndex((row) => !isNote(row)),
  );
  const full = rows.findIndex(
    (row, at) =>
      at >= first && row.cells.length === usualCells && filledOf(row) > width / 2 && extentOf(row.cells) === width,
  );
  if (full <= first || full > TITLE_ROWS) return first;

  const standsApart =
    rows[full].afterBlank ||
    (width > 3 && rows.slice(first, full).every((row) => isNote(row) || filledOf(row) <= width / 2));
  return standsApart && hasOnlyNames(rows, full) ? full : first;
}

/** Finds the header, or that there is none, in the first rows of a file. `rows` has no blank row. */
export function findLayout(
  rows: readonly Row[],
  { options: asked, wanted }: ReadRequest,
  { unit, ...style }: Style & Pick<Table, 'unit'>,
): Layout {
  if (asked.headerRows && asked.header === false) {
    throw badInput('"headerRows" says that the file has a header, and "header" that it has none. Leave one out.');
  }
  const options = asked.headerRows ? { ...asked, header: true } : asked;
  const given = options.columnNames;
  const lengths = rows.map(({ cells }) => cells.length);
  const split = lengths.filter((length) => length > 1);
  const usualCells = commonest(split.length > 1 || lengths.length < 3 ? split : lengths) ?? 1;
  const names = given ? given.map((name) => [name]) : wanted;
  const named = options.header === false ? undefined : findNamedRow(rows, names, usualCells);
  const nameless = options.header === false || (given && !options.header);
  // Without a header, a row that has the right number of cells is data, however few are filled.
  const isTitle = ({ cells }: Row): boolean => cells.length !== usualCells && (cells.length === 1 || isComment(cells));
  const firstOfData =
    given?.length === 1
      ? 0
      : Math.max(
          0,
          rows.findIndex((row) => !isTitle(row)),
        );

  const startsAsR = style.quoted && rowNamesUnder(rows[0], rows.slice(1), style) === 'yes';
  let top = named ?? (nameless ? firstOfData : startsAsR ? 0 : findTopRow(rows, usualCells));
  const tall =
    nameless && named === undefined ? undefined : findTallHeader(rows, top, named !== undefined, options, unit);
  if (tall) return layoutUnder(tall, rows, usualCells, options, unit);
  const header = options.header ?? (named !== undefined || (!given && !looksLikeData(rows[top], rows.slice(top + 1))));
  if (!header) top = firstOfData;

  const { cells, line } = rows[top];
  const place = `${unit} ${line}`;
  const below = rows.slice(top + 1);
  if (
    given &&
    ((given.length > cells.length && !(header && given.length === usualCells)) || given.length < extentOf(cells))
  ) {
    throw badInput(
      `${place} has ${countOf(cells.length, 'cell')}, but "columnNames" has ${countOf(given.length, 'name')}. ` +
        'Name every column, or set "delimiter" or "skipLines".',
    );
  }
  const { heads, recurs, numbers } = evidenceOf(rows[top], below);
  const warnings: string[] = [];
  if (options.header === undefined && named === undefined) {
    if (given && heads > 0 && recurs === 0) {
      warnings.push(`${place} looks like a header, but was counted as data. If it is one, set "header" to true.`);
    } else if (!given && !header) {
      warnings.push(
        `${place} looks like data, so ${NAMED_BY_NUMBER}. ` +
          'Name them with "columnNames", or set "header" to true if it is a header.',
      );
    } else if (header && heads === 0 && recurs + numbers > 0) {
      warnings.push(`${place} was taken for the header. If it is data, name the columns with "columnNames".`);
    }
  }
  if (!header && extentOf(cells) === 1 && rows.slice(top + 1, top + 10).some((row) => filledOf(row) > 2)) {
    warnings.push(`${place} has only its first cell, and was counted as data. If it is a title, set "skipLines".`);
  }
  const isSettled = given && given.length > cells.length;
  const extraCells = header && !isSettled ? rowNamesUnder(rows[top], below, style, rows[top - 1]) : 'no';
  const rowNames = extraCells === 'yes';
  if (extraCells !== 'no') {
    warnings.push(
      'Each row has one cell more than the header. ' +
        (rowNames
          ? `The first was taken for a row name, and left out. If it is none, ${NAME_EVERY_CELL}.`
          : `The last is empty, and was left out. If the first is a row name, as R writes it, ${NAME_EVERY_CELL}.`),
    );
  }
  const isInDoubt = options.header === undefined && (header || warnings.length === 0);
  const underProse = header && named === undefined && isProse(rows[top], below);
  const texts = cells.map(textOf);
  const isDistinctive = extentOf(cells) > 1 && recurs + numbers === 0 && texts.some((text) => text.length > 1);
  const leastCells = given?.length ?? (header ? extentOf(cells) : cells.length);
  return {
    firstLine: line,
    header,
    columnNames: given ?? (header ? texts : texts.map(() => '')),
    leastCells,
    usualCells,
    rowNames,
    copies: header && isDistinctive ? new HeaderCopies(texts) : undefined,
    loneRow: isInDoubt && !rowNames ? findLoneRow(header ? below : rows.slice(top), underProse) : undefined,
    notes: leastCells > 1 ? new NoteSigns(header ? below : rows.slice(top), leastCells) : undefined,
    warnings,
  };
}
