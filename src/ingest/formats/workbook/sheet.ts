import { limitExceeded } from '../../../coverage/errors.js';
import { formatCount } from '../../../coverage/wording.js';
import { checkHeldBytes } from '../../limits.js';
import { damageOf } from '../damage.js';
import { MOST_COLUMNS, type Cell, type FileRequest } from '../table.js';

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  /** May stop once it has `enoughRows` rows. */
  read(enoughRows?: number): SheetCells | Promise<SheetCells>;
}

const MOST_CELLS = 50_000_000;
const AS_CSV = 'Save the sheet as CSV, which has no such limit.';

export const damaged = damageOf('workbook', 'Save it again, or save the sheet as CSV.');

export function checkWorkbookSize(parts: readonly { size: number }[], { unpacked }: FileRequest): void {
  const size = parts.reduce((total, part) => total + part.size, 0);
  unpacked.reach(size);
  checkHeldBytes(size, 'The workbook unpacks to', AS_CSV);
}

export function checkCellCount(count: number): void {
  if (count <= MOST_CELLS) return;
  throw limitExceeded(
    `The workbook has more than ${formatCount(MOST_CELLS)} cells, counting the empty ones up to the farthest. ${AS_CSV}`,
  );
}

/** Rows and columns are numbered from 0. */
export type Place = readonly [row: number, column: number];

export function addressOf([row, column]: Place): string {
  let letters = '';
  for (let rest = column; rest >= 0; rest = Math.floor(rest / 26) - 1)
    letters = String.fromCharCode(65 + (rest % 26)) + letters;
  return letters + (row + 1);
}

/** The cells of a sheet, which its reader puts in any order. */
export class SheetCells {
  /** The cells that hold an error such as #DIV/0!. They are read as empty. */
  readonly errors: Place[] = [];
  /** The formulas that were saved without a result. They are read as empty too. */
  readonly uncalculated: Place[] = [];
  readonly corrections = new Set<string>();
  private readonly rows: (Cell[] | undefined)[] = [];
  private width = 0;
  private mergedCells = 0;

  get height(): number {
    return this.rows.length;
  }

  get area(): number {
    return this.rows.length * this.width;
  }

  put(row: number, column: number, cell: Cell): void {
    if (cell === '') return;
    if (!(row >= 0 && column >= 0 && column < MOST_COLUMNS)) throw damaged('a cell lies outside the sheet');
    this.width = Math.max(this.width, column + 1);
    checkCellCount(Math.max(this.rows.length, row + 1) * this.width);
    const cells = (this.rows[row] ??= []);
    while (cells.length < column) cells.push('');
    cells[column] = cell;
  }

  /** A cell merged down a column is seen on every one of its rows, but stored on the first alone. */
  mergeDown([top, column]: Place, bottom: number): void {
    const cell = this.rows[top]?.[column] ?? '';
    const last = Math.min(bottom, this.rows.length - 1);
    checkCellCount((this.mergedCells += Math.max(0, last - top)));
    for (let row = top + 1; row <= last; row++) this.put(row, column, cell);
  }

  /** As long as the longest. */
  rowAt(row: number): readonly Cell[] {
    const cells = this.rows[row] ?? [];
    while (cells.length < this.width) cells.push('');
    return cells;
  }
}
