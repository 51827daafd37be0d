import { badInput } from '../../coverage/errors.js';
import { countOf } from '../../coverage/wording.js';
import type { ReadOptions } from '../types.js';
import { NoteSigns } from './footer.js';
import { HeaderCopies } from './header-copies.js';
import { columnsUnder, type NamedColumn } from './header-names.js';
import { countHeaderRows } from './header-rows.js';
import type { Layout } from './layout.js';
import { extentOf, filledOf, textOf, type Row } from './table.js';

/** A header of several rows. */
export interface TallHeader {
  readonly rows: readonly Row[];
  readonly lastLine: number;
  /** Left out where "columnNames" gives the names. */
  readonly columns?: readonly NamedColumn[];
}

/** The names asked for may be in any row of the header, so it may start above the row that has them. */
function givenRows(rows: readonly Row[], found: number, count: number): Row[] {
  const isTitle = (row: Row): boolean => extentOf(row.cells) === 1;
  let top = found;
  while (top > 0 && found - top < count - 1 && !rows[top].afterBlank && !isTitle(rows[top - 1])) top--;
  const header = [rows[top]];
  // An empty row of the header is among its rows too.
  for (let taken = 1; top + header.length < rows.length;) {
    const row = rows[top + header.length];
    if ((taken += row.afterBlank ? 2 : 1) > count) break;
    header.push(row);
  }
  return header;
}

function detectedRows(rows: readonly Row[], found: number, isNamed: boolean, unit: string): Row[] {
  // A first row with many gaps, or without the names asked for, may have been taken for a title.
  for (let top = Math.max(0, found - 2); top < found; top++) {
    const isJoined = rows.slice(top + 1, found + 1).every(({ afterBlank }) => !afterBlank);
    const count = isJoined && filledOf(rows[top]) > 1 ? countHeaderRows(rows.slice(top), unit, true) : 1;
    if (top + count > found + Number(isNamed && count === 2)) return rows.slice(top, top + count);
  }
  return rows.slice(found, found + countHeaderRows(rows.slice(found), unit, false));
}

/** `found` is where a header of one row would be, and `isNamed` says that it has the names asked for. */
export function findTallHeader(
  rows: readonly Row[],
  found: number,
  isNamed: boolean,
  { headerRows }: ReadOptions,
  unit: string,
): readonly Row[] | undefined {
  const header = headerRows ? givenRows(rows, found, headerRows) : detectedRows(rows, found, isNamed, unit);
  return header.length > 1 ? header : undefined;
}

export function layoutUnder(
  header: readonly Row[],
  rows: readonly Row[],
  usualCells: number,
  { columnNames: given, headerRows }: ReadOptions,
  unit: string,
): Layout {
  const [firstLine, lastLine] = [header[0].line, header[header.length - 1].line];
  const body = rows.filter(({ line }) => line > lastLine);
  const leastCells = Math.max(...header.map(({ cells }) => extentOf(cells)));
  const width = Math.max(...header.map(({ cells }) => cells.length));
  if (given && (given.length < leastCells || given.length > width)) {
    throw badInput(
      `The header has ${countOf(leastCells, 'column')}, but "columnNames" has ${countOf(given.length, 'name')}. Name every column.`,
    );
  }
  const guess = `The header was taken to be ${unit.toLowerCase()}s ${firstLine} to ${lastLine}. If it is not, set "headerRows".`;
  return {
    firstLine,
    header: true,
    columnNames: given ?? Array.from({ length: width }, (_, at) => textOf(header[0].cells[at] ?? '')),
    leastCells,
    usualCells,
    rowNames: false,
    copies: new HeaderCopies(header[0].cells),
    tall: { rows: header, lastLine, columns: given ? undefined : columnsUnder(header, width, body) },
    notes: leastCells > 1 ? new NoteSigns(body, leastCells) : undefined,
    warnings: headerRows ? [] : [guess],
  };
}
