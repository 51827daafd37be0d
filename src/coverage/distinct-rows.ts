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

/** The rows' numbers in the order of their codes, and the codes in that order. */
function sorted(table: CountTable): { order: Int32Array; packs: readonly PackedCodes[] } {
  const { length } = table.counts;
  const packs = packed(table);
  let order: Int32Array = new Int32Array(length);
  for (let row = 0; row < length; row++) order[row] = row;
  let spare: Int32Array[] = [new Int32Array(length), new Int32Array(length)];
  for (const { words, bits } of packs) {
    let keys = gathered(words, order);
    for (let shift = 0; shift < bits; shift += DIGIT_BITS) {
      sortByDigit([keys, order, ...spare], shift);
      [[keys, order], spare] = [spare, [keys, order]];
    }
  }
  for (const pack of packs) pack.words = gathered(pack.words, order);
  return { order, packs };
}

/** Moves the first of each run of equal rows to the front of `words`, and gives the count of each run. */
function merge(words: readonly Int32Array[], order: Int32Array, rowCounts: Float64Array): Float64Array {
  const counts = new Float64Array(order.length);
  let length = 0;
  for (let at = 0; at < order.length; at++) {
    const count = rowCounts[order[at]];
    if (count === 0) continue;
    let same = 0;
    while (length > 0 && same < words.length && words[same][at] === words[same][length - 1]) same++;
    if (length === 0 || same < words.length) {
      for (let pack = 0; pack < words.length; pack++) words[pack][length] = words[pack][at];
      length++;
    }
    counts[length - 1] += count;
  }
  return counts.slice(0, length);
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
      order,
      table.counts,
    ),
    copyCodes(attribute, column) {
      const { words, shift, bits } = fields.get(attribute) as PackedField & { words: Int32Array };
      const mask = (2 ** bits - 1) | 0;
      for (let row = 0; row < column.length; row++) column[row] = (words[row] >> shift) & mask;
      return column;
    },
  };
}
