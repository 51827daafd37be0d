import { isIdentifierName } from '../values/spelling.js';
import { extentOf, isComment, textOf, type Cell, type Row } from './table.js';

/** How a file's text is written, where that bears on its layout. */
export interface Style {
  readonly delimiter?: string;
  /** Whether every line starts with a quote. */
  readonly quoted?: boolean;
}

export const NAME_EVERY_CELL = 'give a name for each cell of a row in "columnNames" and set "header" to true';

/** Whether each row starts with the name of a file, as the lists that come with sets of images do. */
export function startWithFileNames(rows: readonly (readonly Cell[])[]): boolean {
  return rows.length > 0 && rows.every(([first]) => /^\S+\.[a-z][a-z\d]{1,3}$/i.test(textOf(first)));
}

/**
 * Whether each row starts with a name of its own that the header has no cell for, as R's write.table has it. Where the
 * last cells are all empty, the rows may just as well end with a separator.
 */
export function rowNamesUnder(header: Row, below: readonly Row[], style: Style, title?: Row): 'yes' | 'perhaps' | 'no' {
  const width = header.cells.length;
  const isCopy = ({ cells }: Row): boolean => cells.length === width && cells[0] === header.cells[0];
  const rows = below.filter((row) => row.cells.length === width + 1 || !(isComment(row.cells) || isCopy(row)));
  if (rows.length === 0 || rows.some(({ cells }) => cells.length !== width + 1)) return 'no';
  const names = rows.map(({ cells }) => textOf(cells[0]));
  // Joined files start again from 1.
  const areSerial = names.every(
    (name, at) => name === String(Number(names[at - 1] ?? 0) + 1) || (name === '1' && at > 1 && below.some(isCopy)),
  );
  if (!areSerial && new Set(names).size < names.length) return 'no';
  const areNumbers = names.every((name) => /^\d+$/.test(name));
  const isSpaced = /^\s$/.test(style.delimiter ?? '');
  if (rows.some(({ cells }) => extentOf(cells) > width)) {
    const isUnderCount = title?.cells.length === 1 && /^\d+$/.test(textOf(title.cells[0]));
    const isList = isSpaced && (isUnderCount || startWithFileNames(rows.map(({ cells }) => cells)));
    return areNumbers || style.quoted || isList ? 'yes' : 'no';
  }
  if (isIdentifierName(textOf(header.cells[0]))) return 'no';
  if (areSerial && isSpaced) return 'yes';
  return areNumbers || isSpaced || style.quoted ? 'perhaps' : 'no';
}
