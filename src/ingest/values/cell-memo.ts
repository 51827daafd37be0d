import type { Cell } from '../formats/table.js';
import { detach } from './spelling.js';

/** A column of measurements has a new cell on each row, so the memo starts again when it has this many. */
const CAPACITY = 2 ** 15;
const LONGEST_CELL = 1024;

/** Remembers a number of 0 or more for each cell, so that the work of reading a cell is done once for all its like. */
export class CellMemo {
  private readonly byCharacter = new Float64Array(128).fill(-1);
  private readonly byCell = new Map<Cell, number>();

  constructor(private readonly compute: (cell: Cell, line: number) => number) {}

  get(cell: Cell, line: number): number {
    if (typeof cell === 'string' && cell.length === 1) {
      const character = cell.charCodeAt(0);
      if (character < 128) {
        const known = this.byCharacter[character];
        return known >= 0 ? known : (this.byCharacter[character] = this.compute(cell, line));
      }
    }
    return this.byCell.get(cell) ?? this.learn(cell, line);
  }

  private learn(cell: Cell, line: number): number {
    const result = this.compute(cell, line);
    if (this.byCell.size === CAPACITY) this.byCell.clear();
    if (typeof cell === 'number') this.byCell.set(cell, result);
    else if (cell.length <= LONGEST_CELL) this.byCell.set(detach(cell), result);
    return result;
  }
}
