import type { CodeColumn, CountTable } from './count-table.js';

interface PackedField {
  readonly attribute: number;
  readonly shift: number;
  readonly bits: number;
}

/** The codes of neighbouring attributes, side by side in 31 bits, the first in the highest. */
interface PackedCodes {
  readonly fields: readonly PackedField[];
  readonly bits: number;
  words: Int32Array;
}

const DIGIT_BITS = 11;

/** The last attributes come first. */
function packed({ attributes, columns, counts }: CountTable): PackedCodes[] {
  const bitsOf = (attribute: number): number => 32 - Math.clz32(Math.max(1, attributes[attribute].values.length) - 1);
  const packs: PackedCodes[] = [];
  for (let attribute = columns.length - 1; attribute >= 0;) {
    const [fields, words] = [[] as PackedField[], new Int32Array(counts.length)];
    let shift = 0;
    for (; attribute >= 0 && shift + bitsOf(attribute) <= 31; shift += bitsOf(attribute--)) {
      fields.push({ attribute, shift, bits: bitsOf(attribute) });
      addShifted(words, columns[attribute], shift);
    }
    packs.push({ fields, bits: shift, words });
  }
  return packs;
}

function addShifted(words: Int32Array, column: ArrayLike<number>, shift: number): void {
  for (let row = 0; row < words.length; row++) words[row] |= column[row] << shift;
}

function gathered(words: Int32Array, order: Int32Array): Int32Array {
  const result = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) result[at] = words[order[at]];
  return result;
}

/** One stable pass of a radix sort, from the first two lists into the other two. */
function sortByDigit([keys, order, sortedKeys, sortedOrder]: readonly Int32Array[], shift: number): void {
  const mask = 2 ** DIGIT_BITS - 1;
  const starts = new Int32Array(mask + 2);
  for (let at = 0; at < keys.length; at++) starts[((keys[at] >> shift) & mask) + 1]++;
  for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
  for (let at = 0; at < keys.length; at++) {
    const place = starts[(keys[at] >> shift) & mask]++;
    sortedKeys[place] = keys[at];
    sortedOrder[place] = order[at];
  }
}

function rowsThatCount(counts: Float64Array): Int32Array {
  const rows = new Int32Array(counts.length);
  let length = 0;
  for (let row = 0; row < counts.length; row++) if (counts[row] !== 0) rows[length++] = row;
  return rows.subarray(0, length);
}

/** The rows' numbers in the order of their codes, and the codes in that order. */
function sorted(table: CountTable): { order: Int32Array; packs: readonly PackedCodes[] } {
  const packs = packed(table);
  let order = rowsThatCount(table.counts);
  const { length } = order;
  let spare: Int32Array[] = [new Int32Array(length), new Int32Array(length)];
  for (const pack of packs) {
    let keys = gathered(pack.words, order);
    for (let shift = 0; shift < pack.bits; shift += DIGIT_BITS) {
      sortByDigit([keys, order, ...spare], shift);
      [[keys, order], spare] = [spare, [keys, order]];
    }
    if (pack === packs.at(-1)) pack.words = keys;
  }
  for (const pack of packs.slice(0, -1)) pack.words = gathered(pack.words, order);
  return { order, packs };
}

function gatheredCounts(counts: Float64Array, order: Int32Array): Float64Array {
  const result = new Float64Array(order.length);
  for (let at = 0; at < order.length; at++) result[at] = counts[order[at]];
  return result;
}

/** Moves the first of each run of equal rows to the front of `words`, and gives the count of each run. */
function merge(words: readonly Int32Array[], counts: Float64Array): Float64Array {
  // Whether a row repeats the last is too hard to predict, so these loops do not branch on it.
  const isNew = new Uint8Array(counts.length).fill(1, 0, 1);
  for (const pack of words) for (let at = 1; at < pack.length; at++) isNew[at] |= +(pack[at] !== pack[at - 1]);
  for (const pack of words) for (let at = 0, last = -1; at < pack.length; at++) pack[(last += isNew[at])] = pack[at];
  let last = -1;
  for (let at = 0, sum = 0; at < counts.length; at++)
    counts[(last += isNew[at])] = sum = sum * (1 - isNew[at]) + counts[at];
  return counts.slice(0, last + 1);
}

export interface DistinctRows {
  readonly counts: Float64Array;
  /** Fills `column` with one attribute's codes, and gives it back. */
  copyCodes(attribute: number, column: CodeColumn): CodeColumn;
}

/** Sorts and merges rows as packed words, since a pass over rows in their new order costs far more than packing does. */
export function distinctRows(table: CountTable): DistinctRows {
  const { order, packs } = sorted(table);
  const fields = new Map(
    packs.flatMap(({ fields: own, words }) => own.map((field) => [field.attribute, { ...field, words }])),
  );
  return {
    counts: merge(
      packs.map(({ words }) => words),
      gatheredCounts(table.counts, order),
    ),
    copyCodes(attribute, column) {
      const { words, shift, bits } = fields.get(attribute) as PackedField & { words: Int32Array };
      const mask = (2 ** bits - 1) | 0;
      for (let row = 0; row < column.length; row++) column[row] = (words[row] >> shift) & mask;
      return column;
    },
  };
}
