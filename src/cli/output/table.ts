import stringWidth from 'string-width';
import { formatCount } from '../../coverage/wording.js';
import { printable } from './text.js';

/** A figure is a number that is already written out. */
export type Cell = string | number | { readonly figure: string };

const PLAIN = /^[ -~]*$/;
export const widthOf = (text: string): number => (PLAIN.test(text) ? text.length : stringWidth(text));

function textOf(cell: Cell): string {
  if (typeof cell === 'object') return cell.figure;
  return typeof cell === 'number' ? formatCount(cell) : printable(cell);
}

/** Lays out rows as they come, in columns that fit the headings and `samples`. Columns of numbers are set right. */
export function tableLayout(headings: readonly string[], samples: readonly Cell[][]): (row: readonly Cell[]) => string {
  const columns = headings.map((heading, at) => ({
    width: samples.reduce((most, row) => Math.max(most, widthOf(textOf(row[at]))), heading.length),
    right: samples.some((row) => typeof row[at] !== 'string'),
  }));
  return (row) =>
    columns
      .map(({ width, right }, at) => {
        const text = textOf(row[at]);
        if (!right && at === columns.length - 1) return text;
        const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
        return right ? padding + text : text + padding;
      })
      .join('  ')
      .trimEnd();
}

export function table(headings: readonly string[], rows: readonly Cell[][]): string[] {
  return [headings, ...rows].map(tableLayout(headings, rows));
}
