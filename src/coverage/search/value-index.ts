import type { CodeColumn, CountTable } from '../count-table.js';
import { BitVectors } from './bit-vectors.js';
import type { MemoryBudget } from './memory-budget.js';

/** A value in fewer than one of this many distinct rows is quicker to read as a list than as a bit vector. */
const QUICKEST_RARITY = 128;
/** In fewer than one of this many, it is also smaller as a list. */
const SMALLEST_RARITY = 32;

function tally(column: CodeColumn, frequencies: Uint32Array): void {
  for (let row = 0; row < column.length; row++) frequencies[column[row]]++;
}

/**
 * The distinct rows of each value: a bit vector for a common value, a list for a rare one. So its size follows the
 * table's, whatever the domains are. An item is an attribute with a value, numbered in the table's order.
 */
export class ValueIndex {
  /** The item of each attribute's first value, and then the number of items. */
  readonly firstItems: Int32Array;
  readonly attributeOf: Int32Array;
  /** How many distinct rows have each item. */
  readonly frequencies: Uint32Array;
  readonly vectors: BitVectors;
  /** The address of each item's vector, or 0 for a rare item. */
  readonly vectorOf: Uint32Array;
  /** The addresses of vectors that are free for intersections. */
  readonly spares: Uint32Array;
  /** A rare item's rows start at `listStarts[item]`. */
  readonly listedRows: Uint32Array;
  readonly listStarts: Uint32Array;

  constructor(table: CountTable, spareCount: number, budget: MemoryBudget) {
    const { attributes, columns, counts } = table;
    this.firstItems = new Int32Array(attributes.length + 1);
    attributes.forEach(({ values }, at) => (this.firstItems[at + 1] = this.firstItems[at] + values.length));
    const itemCount = this.firstItems[attributes.length];
    this.attributeOf = new Int32Array(itemCount);
    this.frequencies = new Uint32Array(itemCount);
    this.listStarts = new Uint32Array(itemCount);

    const mostVectorBytes = (counts.length / 8) * Math.min(itemCount, attributes.length * QUICKEST_RARITY);
    const rarity = mostVectorBytes < budget.free / 4 ? QUICKEST_RARITY : SMALLEST_RARITY;
    let listed = 0;
    const codes = columns.map((column, attribute) => {
      const first = this.firstItems[attribute];
      const frequencies = this.frequencies.subarray(first, this.firstItems[attribute + 1]);
      this.attributeOf.fill(attribute, first, first + frequencies.length);
      tally(column, frequencies);
      const common: number[] = [];
      frequencies.forEach((frequency, code) => {
        this.listStarts[first + code] = listed;
        if (frequency * rarity > counts.length) common.push(code);
        else listed += frequency;
      });
      return common;
    });

    const vectors = (this.vectors = new BitVectors(table, { codes, spares: spareCount, budget }));
    this.vectorOf = new Uint32Array(itemCount);
    let next = 0;
    codes.forEach((common, attribute) => {
      for (const code of common) this.vectorOf[this.firstItems[attribute] + code] = vectors.address(next++);
    });
    this.spares = new Uint32Array(spareCount).map((_, spare) => vectors.address(next + spare));

    budget.claim(4 * listed);
    this.listedRows = new Uint32Array(listed);
    const ends = this.listStarts.slice();
    columns.forEach((column, attribute) => {
      if (codes[attribute].length < attributes[attribute].values.length) this.listRareRows(column, attribute, ends);
    });
  }

  private listRareRows(column: CodeColumn, attribute: number, ends: Uint32Array): void {
    const { vectorOf, listedRows } = this;
    const first = this.firstItems[attribute];
    for (let row = 0; row < column.length; row++) {
      const item = first + column[row];
      if (vectorOf[item] === 0) listedRows[ends[item]++] = row;
    }
  }
}
