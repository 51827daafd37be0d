import { badInput } from '../coverage/errors.js';
import { formatCount } from '../coverage/wording.js';
import { textOf, type Cell } from './formats/table.js';
import { CellMemo } from './values/cell-memo.js';
import type { NumberReader } from './values/numbers.js';
import { quote } from './wording.js';

export interface WeightRules {
  /** Whether a line may stand for part of a row, as survey weights and percentages do. */
  readonly fractional?: boolean;
  /** The import's. One that could be a count is taken as that count. */
  readonly missingValues?: readonly string[];
  readonly countMissingValues?: readonly string[];
}

/** Reads how many rows each line stands for. */
export class RowWeights {
  private readonly memo = new CellMemo((cell, line) => this.read(cell, line));

  constructor(
    readonly position: number,
    readonly numbers: NumberReader,
    readonly rules: WeightRules = {},
  ) {}

  of(cells: readonly Cell[], line: number): number {
    return this.memo.get(cells[this.position], line);
  }

  private read(cell: Cell, line: number): number {
    const count = this.numbers.read(typeof cell === 'number' ? cell : textOf(cell), line);
    if (Number.isSafeInteger(count) && count >= 0) return count + 0;
    const { name, placeOf } = this.numbers.column;
    throw badInput(
      `${placeOf(line)} has ${quote(textOf(cell))} in the count column ${quote(name)}. ` +
        `A count must be a whole number from 0 to ${formatCount(Number.MAX_SAFE_INTEGER)}. ` +
        'If each line is one row, set "countColumn" to "".',
    );
  }
}

export function checkRowCount(rowCount: number): void {
  if (rowCount <= Number.MAX_SAFE_INTEGER) return;
  throw badInput(
    `The counts add up to more than ${formatCount(Number.MAX_SAFE_INTEGER)}, past which they are not exact. Check "countColumn".`,
  );
}
