// The joint table of a set of attributes has a cell for every combination of their values. The last changes fastest.
import { type CodeColumn, type CountTable, newCodeColumn, rowCountOf } from '../count-table.js';

const { imul } = Math;
const BYTE_VALUES = 256;
const TALLIED_DIGITS = 3;
const EVEN_BYTES = 0x00ff00ff;

/** 32 bits where the rows allow it, since twice as many cells then stay in the processor's cache. */
type Counts = Uint32Array | Float64Array;

export interface JointTable extends Omit<CountTable, 'counts'> {
  readonly counts: Counts;
}

const newCounts = (like: Counts, length: number): Counts =>
  new (like instanceof Uint32Array ? Uint32Array : Float64Array)(length);

export const narrowed = (table: CountTable): JointTable =>
  rowCountOf(table) < 2 ** 32 ? { ...table, counts: new Uint32Array(table.counts) } : table;

/** Some attributes as one digit of a cell's number, which takes `size` values. */
interface Digit {
  readonly column: CodeColumn;
  readonly size: number;
}

const wordsOf = ({ buffer, byteOffset, length }: CodeColumn): Int32Array =>
  new Int32Array(buffer, byteOffset, length >> 2);

/** Two columns of bytes as one, four rows at a step: no byte carries into the next, since the digit fits in one. */
function joined(high: Digit, low: Digit): Digit {
  const { size } = low;
  const column = new Uint8Array(high.column.length);
  const [words, highs, lows] = [column, high.column, low.column].map(wordsOf);
  for (let word = 0; word < words.length; word++) words[word] = imul(highs[word], size) + lows[word];
  for (let row = 4 * words.length; row < column.length; row++) column[row] = high.column[row] * size + low.column[row];
  return { column, size: high.size * size };
}

const isJoinable = ({ column }: Digit): boolean => column.BYTES_PER_ELEMENT === 1 && column.byteOffset % 4 === 0;

function groupedInDigits(set: readonly number[], sizes: readonly number[]): number[][] {
  const digits: { set: number[]; size: number }[] = [];
  for (const at of set.toSorted((a, b) => sizes[b] - sizes[a])) {
    const digit =
      digits.find(({ size }) => size * sizes[at] <= BYTE_VALUES) ?? digits[digits.push({ set: [], size: 1 }) - 1];
    digit.set.push(at);
    digit.size *= sizes[at];
  }
  return digits.map((digit) => digit.set);
}

/** The attributes in an order in which they join into few digits. */
export const packed = (set: readonly number[], sizes: readonly number[]): number[] =>
  groupedInDigits(set, sizes).flat();

/** Any further digit costs another pass over the rows. */
export const fitsOnePass = (set: readonly number[], sizes: readonly number[]): boolean =>
  groupedInDigits(set, sizes).length <= TALLIED_DIGITS;

function digitsOf({ attributes, columns }: JointTable, set: readonly number[]): Digit[] {
  const digits: Digit[] = [];
  for (const at of set) {
    const digit = { column: columns[at], size: attributes[at].values.length };
    const last = digits.at(-1);
    const fits = last && last.size * digit.size <= BYTE_VALUES && isJoinable(last) && isJoinable(digit);
    digits.push(fits ? joined(digits.pop() as Digit, digit) : digit);
  }
  return digits;
}

/** Digits of a byte each, four rows at a step, with the lower two joined in halves of a word. It gives the rows done. */
function tallyWords(cells: Counts, counts: Counts, [a, b, c]: readonly Digit[]): number {
  const [highs, middles, lows] = [a.column, b.column, c.column].map(wordsOf);
  const [ofHigh, ofMiddle] = [b.size * c.size, c.size];
  for (let word = 0, row = 0; word < highs.length; word++, row += 4) {
    const high = highs[word];
    const even = (imul(middles[word] & EVEN_BYTES, ofMiddle) + (lows[word] & EVEN_BYTES)) | 0;
    const odd = (imul((middles[word] >> 8) & EVEN_BYTES, ofMiddle) + ((lows[word] >> 8) & EVEN_BYTES)) | 0;
    cells[(imul(high & 0xff, ofHigh) + (even & 0xffff)) | 0] += counts[row];
    cells[(imul((high >> 8) & 0xff, ofHigh) + (odd & 0xffff)) | 0] += counts[row + 1];
    cells[(imul((high >> 16) & 0xff, ofHigh) + (even >>> 16)) | 0] += counts[row + 2];
    cells[(imul(high >>> 24, ofHigh) + (odd >>> 16)) | 0] += counts[row + 3];
  }
  return 4 * highs.length;
}

function tally(cells: Counts, counts: Counts, digits: readonly Digit[]): void {
  const [a, b, c] = digits;
  const [high, middle, low, ofHigh, ofMiddle] = [a.column, b.column, c.column, b.size * c.size, c.size];
  for (let row = digits.every(isJoinable) ? tallyWords(cells, counts, digits) : 0; row < counts.length; row++)
    cells[(imul(high[row], ofHigh) + imul(middle[row], ofMiddle) + low[row]) | 0] += counts[row];
}

/** The rows in each cell. */
export function cellsOf(table: JointTable, set: readonly number[]): Counts {
  const digits = digitsOf(table, set);
  while (digits.length > TALLIED_DIGITS) {
    const [high, low] = digits;
    const column = new Uint32Array(high.column.length);
    for (let row = 0; row < column.length; row++) column[row] = imul(high.column[row], low.size) + low.column[row];
    digits.splice(0, 2, { column, size: high.size * low.size });
  }
  while (digits.length < TALLIED_DIGITS) digits.push({ column: new Uint8Array(table.counts.length), size: 1 });
  const cells = newCounts(table.counts, digits[0].size * digits[1].size * digits[2].size);
  tally(cells, table.counts, digits);
  return cells;
}

/** The cells that have rows, as a table in which only the set's attributes have columns. */
export function tableOf(cells: Counts, { attributes }: JointTable, set: readonly number[]): JointTable {
  const filled = new Int32Array(cells.length);
  let length = 0;
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] > 0) filled[length++] = cell;
  const counts = newCounts(cells, length);
  for (let row = 0; row < length; row++) counts[row] = cells[filled[row]];
  const columns: CodeColumn[] = [];
  for (const at of set.toReversed()) {
    const size = attributes[at].values.length;
    const column = (columns[at] = newCodeColumn(size, length));
    for (let row = 0; row < length; row++) {
      const rest = (filled[row] / size) | 0;
      column[row] = filled[row] - imul(rest, size);
      filled[row] = rest;
    }
  }
  return { attributes, columns, counts };
}
