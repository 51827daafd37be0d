import { type CodeColumn, type CountTable, newCodeColumn } from '../count-table.js';
import { ANY, type Pattern } from '../pattern.js';

/** One pass over the rows costs about as much as this many counts with bit vectors. */
const LEAST_PATTERNS = 24;
const MOST_CELLS = 2 ** 21;
/** A joint table of this many cells stays in the processor's cache. */
const MOST_JOINT_CELLS = 2 ** 18;
const MOST_WEIGHED_SETS = 500;
/** A set of attributes is known by a number with a bit for each. */
const MOST_ATTRIBUTES = 31;

/** A column, and what its code is worth in the number of a cell. */
type Digit = readonly [column: CodeColumn, worth: number];

const { imul } = Math;
const DIGITS_A_PASS = 3;

function addDigits(cellOfRow: Int32Array, [[a, ofA], [b, ofB], [c, ofC]]: readonly Digit[]): void {
  for (let row = 0; row < a.length; row++) cellOfRow[row] += imul(a[row], ofA) + imul(b[row], ofB) + imul(c[row], ofC);
}

/** Adds the last digits, and leaves `cellOfRow` as zeros. */
function tally(
  cells: Float64Array,
  counts: Float64Array,
  cellOfRow: Int32Array,
  [[a, ofA], [b, ofB], [c, ofC]]: readonly Digit[],
): void {
  for (let row = 0; row < a.length; row++) {
    cells[(cellOfRow[row] + imul(a[row], ofA) + imul(b[row], ofB) + imul(c[row], ofC)) | 0] += counts[row];
    cellOfRow[row] = 0;
  }
}

/** The rows of every combination of some attributes, the last of which changes fastest. `zeros` has one for each row. */
function cellsOf({ attributes, columns, counts }: CountTable, set: readonly number[], zeros: Int32Array): Float64Array {
  const digits: Digit[] = [];
  const cellCount = set.reduceRight(
    (worth, at) => (digits.push([columns[at], worth]), worth * attributes[at].values.length),
    1,
  );
  while (digits.length % DIGITS_A_PASS !== 0) digits.push([columns[set[0]], 0]);
  while (digits.length > DIGITS_A_PASS) addDigits(zeros, digits.splice(0, DIGITS_A_PASS));
  const cells = new Float64Array(cellCount);
  tally(cells, counts, zeros, digits);
  return cells;
}

/** The cells that have rows, as a table in which only the set's attributes have columns. */
function tableOf(cells: Float64Array, { attributes }: CountTable, set: readonly number[]): CountTable {
  const filled = new Int32Array(cells.length);
  let length = 0;
  for (let cell = 0; cell < cells.length; cell++) if (cells[cell] > 0) filled[length++] = cell;
  const counts = new Float64Array(length);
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

/** The first set, with the attributes that bring in most of the others for the cells that they add. */
function widened(
  sets: readonly number[],
  sizes: readonly number[],
  cellCount: (bits: number) => number,
  mostCells: number,
): number {
  const near = sets.slice(0, MOST_WEIGHED_SETS);
  for (let joint = sets[0]; ;) {
    let [best, bestGain] = [0, 0];
    for (let at = 0; at < sizes.length; at++) {
      const bit = 1 << at;
      if (joint & bit || cellCount(joint | bit) > mostCells) continue;
      const gain = near.reduce((count, bits) => count + Number((bits & ~joint) === bit), 0) / Math.log(sizes[at] + 1);
      if (gain > bestGain) [best, bestGain] = [bit, gain];
    }
    if (best === 0) return joint;
    joint |= best;
  }
}

/**
 * Counts the patterns that share their attributes with many others. One pass over the rows fills the joint table of
 * several such sets of attributes, and each set is then summed from that. It writes the patterns' rows to `answers`,
 * and returns the positions of those that it left.
 */
export function countByMarginals(
  table: CountTable,
  answers: Float64Array,
  patternAt: (at: number) => Pattern,
): number[] {
  const sizes = table.attributes.map(({ values }) => values.length);
  if (answers.length < LEAST_PATTERNS || sizes.length > MOST_ATTRIBUTES) return [...answers.keys()];
  const bySet = new Map<number, number[]>();
  for (let at = 0; at < answers.length; at++) {
    const bits = patternAt(at).reduce((all, code, attribute) => (code === ANY ? all : all | (1 << attribute)), 0);
    if (!bySet.get(bits)?.push(at)) bySet.set(bits, [at]);
  }
  const setOf = (bits: number): number[] => [...sizes.keys()].filter((at) => bits & (1 << at));
  const cellCount = (bits: number): number =>
    sizes.reduce((product, size, at) => (bits & (1 << at) ? product * size : product), 1);
  const left: number[] = [];
  // A set with few patterns costs little beside many full ones, and taking it may save building the index.
  const leastPatterns = answers.length >= (LEAST_PATTERNS * bySet.size) / 2 ? 1 : LEAST_PATTERNS;
  for (const [bits, places] of bySet) {
    if (
      bits !== 0 &&
      places.length >= leastPatterns &&
      cellCount(bits) <= Math.min(MOST_CELLS, table.counts.length + 100 * places.length)
    )
      continue;
    for (const place of places) left.push(place);
    bySet.delete(bits);
  }

  const zeros = new Int32Array(bySet.size > 0 ? table.counts.length : 0);
  const mostJointCells = Math.min(MOST_JOINT_CELLS, table.counts.length / 2);
  for (let sets = [...bySet.keys()].sort((a, b) => cellCount(b) - cellCount(a)); sets.length > 0;) {
    const joint = widened(sets, sizes, cellCount, mostJointCells);
    const small = tableOf(cellsOf(table, setOf(joint), zeros), table, setOf(joint));
    for (const bits of sets.filter((one) => (one & ~joint) === 0)) {
      const set = setOf(bits);
      const cells = cellsOf(small, set, zeros);
      for (const place of bySet.get(bits) as number[]) {
        const pattern = patternAt(place);
        answers[place] = cells[set.reduce((cell, at) => cell * sizes[at] + pattern[at], 0)];
      }
    }
    sets = sets.filter((bits) => (bits & ~joint) !== 0);
  }
  return left.sort((a, b) => a - b);
}
