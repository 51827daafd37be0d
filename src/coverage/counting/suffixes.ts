import type { CountTable } from '../count-table.js';

/** A suffix is a distinct combination of one attribute and those after it in some order. It is known by its number. */
export interface Suffixes {
  /** By suffix, its code on the first of its attributes. */
  readonly codes: Uint32Array;
  /** By suffix, the one that is left without that attribute. */
  readonly rests: Uint32Array;
  /** How many of those shorter ones there are. */
  readonly restCount: number;
}

/** Numbers the pairs of a code and a shorter suffix, and replaces each row's suffix by the longer one. */
function lengthen(ofRow: Uint32Array, restCount: number, column: ArrayLike<number>, size: number): Suffixes {
  const most = Math.min(ofRow.length, restCount * size);
  const [codes, rests] = [new Uint32Array(most), new Uint32Array(most)];
  // The rows of one shorter suffix are taken together, so a code's mark says whether that pair has its number.
  const starts = new Uint32Array(restCount + 1);
  for (let row = 0; row < ofRow.length; row++) starts[ofRow[row]]++;
  for (let rest = 1; rest <= restCount; rest++) starts[rest] += starts[rest - 1];
  const order = new Uint32Array(ofRow.length);
  for (let row = 0; row < ofRow.length; row++) order[--starts[ofRow[row]]] = row;
  const numbers = new Int32Array(size).fill(-1);
  let count = 0;
  for (let rest = 0; rest < restCount; rest++) {
    const first = count;
    for (let at = starts[rest]; at < starts[rest + 1]; at++) {
      const code = column[order[at]];
      if (numbers[code] < first) {
        codes[count] = code;
        rests[count] = rest;
        numbers[code] = count++;
      }
      ofRow[order[at]] = numbers[code];
    }
  }
  return { codes: codes.slice(0, count), rests: rests.slice(0, count), restCount };
}

/** As `lengthen`, in one pass, where a table of all pairs is small. */
function lengthenDirectly(ofRow: Uint32Array, restCount: number, column: ArrayLike<number>, size: number): Suffixes {
  const most = Math.min(ofRow.length, restCount * size);
  const [codes, rests] = [new Uint32Array(most), new Uint32Array(most)];
  const numbers = new Uint32Array(restCount * size);
  let count = 0;
  for (let row = 0; row < ofRow.length; row++) {
    const pair = Math.imul(ofRow[row], size) + column[row];
    if (numbers[pair] === 0) {
      codes[count] = column[row];
      rests[count] = ofRow[row];
      numbers[pair] = ++count;
    }
    ofRow[row] = numbers[pair] - 1;
  }
  return { codes: codes.slice(0, count), rests: rests.slice(0, count), restCount };
}

const MOST_PAIRS = 2 ** 22;

/** The suffixes that start at each attribute of an order, and each row's longest. */
export function suffixesOf(
  { attributes, columns, counts }: CountTable,
  order: readonly number[],
): { byDepth: Suffixes[]; ofRow: Uint32Array } {
  const ofRow = new Uint32Array(counts.length);
  const byDepth: Suffixes[] = [];
  for (const at of order.toReversed()) {
    const size = attributes[at].values.length;
    const restCount = byDepth.at(0)?.codes.length ?? 1;
    byDepth.unshift(
      (restCount * size <= MOST_PAIRS ? lengthenDirectly : lengthen)(ofRow, restCount, columns[at], size),
    );
  }
  return { byDepth, ofRow };
}
