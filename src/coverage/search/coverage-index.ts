import type { CountTable } from '../count-table.js';
import { ANY } from '../pattern.js';
import { MAX_KERNEL_BYTES } from './kernels.js';
import { MemoryBudget } from './memory-budget.js';
import { ValueIndex } from './value-index.js';

/**
 * The paper's coverage oracle: it ANDs the bit vectors of a pattern's values and weighs what is left.
 * It keeps the last look-up's partial results, so patterns that share their first values cost one AND each.
 */
export class CoverageIndex {
  private readonly index: ValueIndex;
  private readonly items: Int32Array;
  /** Spare vector `i` holds the rows that have the first `i + 1` of these, for `i` below `keptLength`. */
  private readonly keptItems: Int32Array;
  private keptLength = 0;

  constructor(
    private readonly table: CountTable,
    budget = new MemoryBudget(MAX_KERNEL_BYTES, 'Choose fewer attributes.'),
  ) {
    const width = table.attributes.length;
    this.index = new ValueIndex(table, width, budget);
    this.items = new Int32Array(width);
    this.keptItems = new Int32Array(width);
  }

  coverage(pattern: ArrayLike<number>): number {
    const { items } = this;
    const { firstItems, frequencies, vectorOf } = this.index;
    let level = 0;
    let rarest = -1;
    for (let attribute = 0; attribute < items.length; attribute++) {
      if (pattern[attribute] === ANY) continue;
      const item = (items[level++] = firstItems[attribute] + pattern[attribute]);
      if (vectorOf[item] === 0 && (rarest < 0 || frequencies[item] < frequencies[rarest])) rarest = item;
    }
    return rarest < 0 ? this.weighVectors(level) : this.weighList(rarest, level);
  }

  private weighVectors(level: number): number {
    const { items, keptItems } = this;
    const { vectors, vectorOf, spares } = this.index;
    let rows: number = vectors.all;
    for (let at = 0; at < level - 1; at++) {
      if (at >= this.keptLength || keptItems[at] !== items[at]) {
        vectors.intersect(spares[at], rows, vectorOf[items[at]]);
        keptItems[at] = items[at];
        this.keptLength = at + 1;
      }
      rows = spares[at];
    }
    return vectors.weighBoth(rows, level === 0 ? rows : vectorOf[items[level - 1]]);
  }

  private weighList(rarest: number, level: number): number {
    const { items } = this;
    const { columns, counts } = this.table;
    const { attributeOf, firstItems, frequencies, listedRows, listStarts } = this.index;
    let coverage = 0;
    for (let at = listStarts[rarest], end = at + frequencies[rarest]; at < end; at++) {
      const row = listedRows[at];
      let met = 0;
      for (; met < level; met++) {
        const attribute = attributeOf[items[met]];
        if (firstItems[attribute] + columns[attribute][row] !== items[met]) break;
      }
      if (met === level) coverage += counts[row];
    }
    return coverage;
  }
}

/** Building an index takes about as long as this many scans. */
export const SCANS_PER_INDEX = 20;
