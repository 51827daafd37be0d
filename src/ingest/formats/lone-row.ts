import { parseAnyNumber } from '../values/numbers.js';
import { valueKey } from '../values/spelling.js';
import { textOf, type Cell, type Row } from './table.js';

/** Among fewer rows than this, it says nothing that a value comes once. */
const FEWEST_ROWS = 4;

/** A first row of data whose every cell is alone in its column. It is likely a header. */
export interface LoneRow extends Row {
  /** The columns that have few values, in which a later row may yet prove it to be data. */
  readonly telling: readonly number[];
}

/** `underProse` says that the header above it reads like a sentence, which makes up for few rows. */
export function findLoneRow([first, ...others]: readonly Row[], underProse: boolean): LoneRow | undefined {
  if (others.length === 0) return undefined;
  const telling: number[] = [];
  for (const [at, text] of first.cells.map(textOf).entries()) {
    if (text === '') continue;
    const column = others.map(({ cells }) => textOf(cells[at] ?? '')).filter(Boolean);
    const keys = new Set([...new Set(column)].map(valueKey));
    if (keys.has(valueKey(text))) return undefined;
    const isPlain = column.length >= FEWEST_ROWS && keys.size <= column.length / 2;
    if ((isPlain || underProse) && Number.isNaN(parseAnyNumber(text))) telling.push(at);
  }
  return telling.length > 0 ? { ...first, cells: first.cells.map(textOf), telling } : undefined;
}

export function sharesCell(lone: LoneRow, cells: readonly Cell[]): boolean {
  return lone.telling.some((at) => textOf(cells[at] ?? '') === lone.cells[at]);
}
