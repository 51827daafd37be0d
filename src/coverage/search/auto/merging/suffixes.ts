import type { Search } from '../../search.js';
import type { Stage } from './stages.js';

/**
 * What remains of the rows from one stage on, numbered from 0 by rank and then by what remains after that.
 * So a row is one number, however many attributes there are.
 */
export interface Suffixes {
  /** For each suffix, its rank and, in the `nextBits` below that, its number at the next stage. */
  readonly nexts: Uint32Array;
  readonly nextBits: number;
}

export interface NumberedRows {
  /** For each stage of the head. The suffixes of the tail are its cells, in mixed radix. */
  readonly suffixes: readonly Suffixes[];
  /** The rows that have each suffix of the first stage. */
  readonly weights: Uint32Array;
}

/** Numbering a stage takes a bit for each pair of a rank and a shorter suffix, and a pair must fit one word. */
export const MAX_PAIRS = 2 ** 31;

export function numberRows(search: Search, head: readonly Stage[], tail: readonly Stage[]): NumberedRows {
  const { table, sizes, budget } = search;
  budget.claim(4 * table.counts.length);
  const numbers = new Int32Array(table.counts.length);
  const suffixes: Suffixes[] = [];
  let count = 1;
  for (const stage of [...head, ...tail].reverse()) {
    const pairs = stage.width * count;
    if (pairs >= MAX_PAIRS) budget.refuse();
    const offsets = new Int32Array(sizes[stage.attribute]).fill(pairs - count);
    stage.codes.forEach((code, rank) => (offsets[code] = rank * count));
    const column = table.columns[stage.attribute];
    addOffsets(numbers, column, offsets);
    if (tail.includes(stage)) {
      count = pairs;
      continue;
    }
    budget.claim(pairs / 4);
    suffixes.unshift(
      pairs <= numbers.length / 8 ? listPairs(everyPair(pairs), count) : renumber(numbers, stage.width, count),
    );
    budget.release(pairs / 4);
    count = suffixes[0].nexts.length;
    budget.claim(4 * count);
  }
  const weights = new Uint32Array(count);
  for (let row = 0; row < numbers.length; row++) weights[numbers[row]] += table.counts[row];
  return { suffixes, weights };
}

function addOffsets(numbers: Int32Array, column: ArrayLike<number>, offsets: Int32Array): void {
  for (let row = 0; row < numbers.length; row++) numbers[row] += offsets[column[row]];
}

function bitCount(word: number): number {
  const twos = (word - ((word >>> 1) & 0x55555555)) | 0;
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** A set of pairs: words of 32 bits, each followed by the number of bits that are set before it. */
type PairSet = Int32Array;

const newPairSet = (pairs: number): PairSet => new Int32Array(2 * (pairs >>> 5) + 4);

function countBefore(set: PairSet): PairSet {
  for (let at = 3; at < set.length; at += 2) set[at] = set[at - 2] + bitCount(set[at - 3]);
  return set;
}

/** Where the pairs are few, they keep their numbers, whether or not a row has them. */
function everyPair(pairs: number): PairSet {
  const set = newPairSet(pairs);
  for (let pair = 0; pair < pairs; pair++) set[2 * (pair >> 5)] |= 1 << pair;
  return countBefore(set);
}

/** Replaces each row's pair by its place among the pairs that rows have. */
function renumber(numbers: Int32Array, width: number, count: number): Suffixes {
  const set = newPairSet(width * count);
  for (let row = 0; row < numbers.length; row++) set[2 * (numbers[row] >> 5)] |= 1 << numbers[row];
  countBefore(set);
  for (let row = 0; row < numbers.length; row++) {
    const at = 2 * (numbers[row] >> 5);
    numbers[row] = set[at + 1] + bitCount(set[at] & ~(-1 << numbers[row]));
  }
  return listPairs(set, count);
}

function listPairs(set: PairSet, count: number): Suffixes {
  const nexts = new Uint32Array(set[set.length - 1]);
  const nextBits = 32 - Math.clz32(count - 1);
  for (let at = 0, suffix = 0, rank = 0; at < set.length; at += 2) {
    for (let bits = set[at]; bits !== 0; bits &= bits - 1) {
      const pair = 16 * at + 31 - Math.clz32(bits & -bits);
      while (pair >= (rank + 1) * count) rank++;
      nexts[suffix++] = (rank << nextBits) | (pair - rank * count);
    }
  }
  return { nexts, nextBits };
}
