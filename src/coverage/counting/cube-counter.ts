import type { CountTable } from '../count-table.js';
import { domainSizesOf, type Pattern } from '../pattern.js';
import { type BatchCounter, withRoom } from './types.js';

/** A cube of this many counts stays in the processor's cache. */
const MOST_CELLS = 2 ** 15;
export const MOST_HEADS = 2 ** 22;

/**
 * Patterns are numbered with a digit for each attribute: 0 for X, and else the code + 1. The last attributes are the
 * tail, whose patterns are the cells of a cube, and those before them are the head.
 */
export interface CubeShape {
  readonly headLength: number;
  readonly heads: number;
  readonly cells: number;
  /** What each attribute's digit is worth, within the head or the tail. */
  readonly strides: readonly number[];
}

export function cubeShapeOf(sizes: readonly number[], mostCells = MOST_CELLS): CubeShape {
  const shape = { headLength: 0, heads: 1, cells: 1, strides: sizes.map(() => 0) };
  for (let at = sizes.length - 1; at >= 0; at--) {
    if (shape.headLength === 0 && shape.cells * (sizes[at] + 1) > mostCells) shape.headLength = at + 1;
    const part = shape.headLength === 0 ? 'cells' : 'heads';
    shape.strides[at] = shape[part];
    shape[part] *= sizes[at] + 1;
  }
  return shape;
}

/**
 * For many patterns over attributes with few values. It sorts the questions by head. For each head that is asked about,
 * it adds the matching rows into the cube and sums them into every X, after which an answer is one look-up.
 */
export class CubeCounter implements BatchCounter {
  private readonly sizes: readonly number[];
  private readonly cellOfRow: Uint16Array;
  private readonly cube: Float64Array;
  /** For each attribute of the head, room for the rows that match so far. The last holds all rows. */
  private readonly lists: readonly Uint32Array[];
  /** What each attribute of the pattern in focus adds to its head and to its cell. */
  private readonly headParts: Int32Array;
  private readonly cellParts: Int32Array;
  private head = 0;
  private cell = 0;
  private heads = new Uint32Array(64);
  private cells = new Uint16Array(64);
  private length = 0;

  constructor(
    private readonly table: CountTable,
    private readonly shape: CubeShape,
  ) {
    const { columns, counts } = table;
    this.sizes = domainSizesOf(table.attributes);
    this.cube = new Float64Array(shape.cells);
    this.cellOfRow = new Uint16Array(counts.length);
    for (let at = shape.headLength; at < columns.length; at++) {
      for (let row = 0; row < counts.length; row++) this.cellOfRow[row] += (columns[at][row] + 1) * shape.strides[at];
    }
    this.lists = Array.from({ length: shape.headLength + 1 }, () =>
      new Uint32Array(counts.length).map((_, row) => row),
    );
    this.headParts = new Int32Array(columns.length);
    this.cellParts = new Int32Array(columns.length);
  }

  focus(pattern: Pattern): void {
    const { headLength, strides } = this.shape;
    this.head = this.cell = 0;
    for (let at = 0; at < headLength; at++) this.head += this.headParts[at] = (pattern[at] + 1) * strides[at];
    for (let at = headLength; at < pattern.length; at++)
      this.cell += this.cellParts[at] = (pattern[at] + 1) * strides[at];
  }

  ask(one = -1, other = one): void {
    let { head, cell } = this;
    if (one >= 0) {
      head -= this.headParts[one];
      cell -= this.cellParts[one];
    }
    if (other !== one) {
      head -= this.headParts[other];
      cell -= this.cellParts[other];
    }
    if (this.length === this.heads.length) {
      this.heads = withRoom(this.heads, this.length);
      this.cells = withRoom(this.cells, this.length);
    }
    this.heads[this.length] = head;
    this.cells[this.length++] = cell;
  }

  answers(): Float64Array {
    const { heads, cells, length, cube, cellOfRow, lists, sizes } = this;
    const { headLength, strides } = this.shape;
    const { columns, counts } = this.table;
    this.length = 0;
    const starts = new Uint32Array(this.shape.heads + 1);
    for (let at = 0; at < length; at++) starts[heads[at]]++;
    for (let head = 1; head < starts.length; head++) starts[head] += starts[head - 1];
    const order = new Uint32Array(length);
    for (let at = length - 1; at >= 0; at--) order[--starts[heads[at]]] = at;

    const answers = new Float64Array(length);
    const answer = (head: number, rows: Uint32Array, count: number): void => {
      for (let at = 0; at < count; at++) cube[cellOfRow[rows[at]]] += counts[rows[at]];
      if (headLength < sizes.length) this.sumIntoAny(headLength, 0);
      for (let at = starts[head]; at < starts[head + 1]; at++) answers[order[at]] = cube[cells[order[at]]];
      for (let at = 0; at < count; at++) cube[cellOfRow[rows[at]]] = 0;
    };
    const descend = (attribute: number, head: number, rows: Uint32Array, count: number): void => {
      if (attribute === headLength) return answer(head, rows, count);
      const stride = strides[attribute];
      if (starts[head] < starts[head + stride]) descend(attribute + 1, head, rows, count);
      for (let code = 0, first = head + stride; code < sizes[attribute]; code++, first += stride) {
        if (starts[first] === starts[first + stride]) continue;
        const kept = keepRows(rows, count, columns[attribute], code, lists[attribute]);
        if (kept > 0) descend(attribute + 1, first, lists[attribute], kept);
      }
    };
    descend(0, 0, lists[headLength], counts.length);
    return answers;
  }

  /** Fills each cell that has an X, in the part of the cube from `start`, from the cells that have none. */
  private sumIntoAny(attribute: number, start: number): void {
    const { cube } = this;
    const stride = this.shape.strides[attribute];
    const end = start + (this.sizes[attribute] + 1) * stride;
    if (attribute + 1 < this.sizes.length) {
      for (let slice = start + stride; slice < end; slice += stride) this.sumIntoAny(attribute + 1, slice);
    }
    for (let cell = start; cell < start + stride; cell++) {
      let sum = 0;
      for (let from = cell + stride; from < end; from += stride) sum += cube[from];
      cube[cell] = sum;
    }
  }
}

function keepRows(
  rows: Uint32Array,
  count: number,
  column: ArrayLike<number>,
  code: number,
  kept: Uint32Array,
): number {
  let length = 0;
  for (let at = 0; at < count; at++) {
    kept[length] = rows[at];
    length += +(column[rows[at]] === code);
  }
  return length;
}
