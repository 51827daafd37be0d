import type { CountTable } from '../count-table.js';
import { type KeyLayout, keyLayoutOf } from '../mup-list.js';
import { ANY, domainSizesOf, type Pattern } from '../pattern.js';
import { CoverageIndex } from '../search/coverage-index.js';
import { CountStore } from './count-store.js';
import { type BatchCounter, withRoom } from './types.js';

/** Counts with bit vectors, and keeps the counts of ancestors, which many patterns share. */
export class IndexCounter implements BatchCounter {
  private readonly index: CoverageIndex;
  private readonly layout: KeyLayout;
  private readonly store: CountStore;
  private readonly pattern: Int32Array;
  private readonly key: Int32Array;
  private readonly wanted: Int32Array;
  private counts = new Float64Array(64);
  private length = 0;

  constructor(table: CountTable) {
    this.index = new CoverageIndex(table);
    this.layout = keyLayoutOf(domainSizesOf(table.attributes));
    this.store = new CountStore(this.layout.wordsPerKey);
    this.pattern = new Int32Array(table.attributes.length);
    this.key = new Int32Array(this.layout.wordsPerKey);
    this.wanted = new Int32Array(this.layout.wordsPerKey);
  }

  focus(pattern: Pattern): void {
    const { words, shifts } = this.layout;
    for (let word = 0; word < this.key.length; word++) this.key[word] = 0;
    for (let at = 0; at < pattern.length; at++) {
      this.pattern[at] = pattern[at];
      this.key[words[at]] |= (pattern[at] + 1) << shifts[at];
    }
  }

  ask(one = -1, other = one): void {
    this.counts = withRoom(this.counts, this.length);
    this.counts[this.length++] = one < 0 ? this.index.coverage(this.pattern) : this.without(one, other);
  }

  answers(): Float64Array {
    const counts = this.counts.subarray(0, this.length);
    this.length = 0;
    return counts;
  }

  private without(one: number, other: number): number {
    const { key, wanted, pattern } = this;
    const { words, shifts, masks } = this.layout;
    for (let word = 0; word < key.length; word++) wanted[word] = key[word];
    wanted[words[one]] &= ~(masks[one] << shifts[one]);
    wanted[words[other]] &= ~(masks[other] << shifts[other]);
    const known = this.store.get(wanted);
    if (known >= 0) return known;
    const oneCode = pattern[one];
    const otherCode = pattern[other];
    pattern[one] = pattern[other] = ANY;
    const rows = this.index.coverage(pattern);
    pattern[one] = oneCode;
    pattern[other] = otherCode;
    this.store.set(wanted, rows);
    return rows;
  }
}
