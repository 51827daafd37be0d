import type { CountTable } from '../count-table.js';
import { type KeyLayout, keyLayoutOf } from '../mup-list.js';
import { ANY, domainSizesOf, type Pattern } from '../pattern.js';
import { CoverageIndex } from '../search/coverage-index.js';

const FIRST_BITS = 12;
const MOST_BYTES = 2 ** 26;

/**
 * Counts the parents and grandparents of one pattern after another. Many MUPs share them, so counts are kept in a table
 * of one slot for each hash of a packed pattern. A clash forgets the older count, and the table grows with its use.
 */
export class CoverageCache {
  private readonly index: CoverageIndex;
  private readonly layout: KeyLayout;
  private readonly pattern: Int32Array;
  private readonly key: Int32Array;
  private readonly wanted: Int32Array;
  private bits = FIRST_BITS;
  private keys: Int32Array;
  /** One more than the count, so that 0 marks a free slot. */
  private counts = new Float64Array(2 ** FIRST_BITS);
  private misses = 0;

  constructor(table: CountTable) {
    this.index = new CoverageIndex(table);
    this.layout = keyLayoutOf(domainSizesOf(table.attributes));
    this.pattern = new Int32Array(table.attributes.length);
    this.key = new Int32Array(this.layout.wordsPerKey);
    this.wanted = new Int32Array(this.layout.wordsPerKey);
    this.keys = new Int32Array(this.counts.length * this.key.length);
  }

  /** Chooses the pattern whose ancestors `without` counts. */
  focus(pattern: Pattern): void {
    const { words, shifts } = this.layout;
    for (let word = 0; word < this.key.length; word++) this.key[word] = 0;
    for (let at = 0; at < pattern.length; at++) {
      this.pattern[at] = pattern[at];
      this.key[words[at]] |= (pattern[at] + 1) << shifts[at];
    }
  }

  /** The rows of the pattern itself. */
  own(): number {
    return this.index.coverage(this.pattern);
  }

  /** The rows of the pattern with X on one attribute, or on two. */
  without(one: number, other = one): number {
    const { key, wanted, keys, pattern } = this;
    const { words, shifts, masks } = this.layout;
    const width = key.length;
    for (let word = 0; word < width; word++) wanted[word] = key[word];
    wanted[words[one]] &= ~(masks[one] << shifts[one]);
    wanted[words[other]] &= ~(masks[other] << shifts[other]);
    const slot = this.slotOf(wanted, 0);
    let same = 0;
    while (same < width && keys[slot * width + same] === wanted[same]) same++;
    if (same === width && this.counts[slot] > 0) return this.counts[slot] - 1;

    const oneCode = pattern[one];
    const otherCode = pattern[other];
    pattern[one] = pattern[other] = ANY;
    const count = this.index.coverage(pattern);
    pattern[one] = oneCode;
    pattern[other] = otherCode;
    this.keep(wanted, 0, count + 1);
    if (++this.misses === this.counts.length / 4) this.grow();
    return count;
  }

  private slotOf(keys: Int32Array, start: number): number {
    let hash = 0;
    for (let word = 0; word < this.key.length; word++) {
      hash = Math.imul(hash ^ keys[start + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    }
    return hash >>> (32 - this.bits);
  }

  private keep(keys: Int32Array, start: number, stored: number): void {
    const width = this.key.length;
    const slot = this.slotOf(keys, start);
    for (let word = 0; word < width; word++) this.keys[slot * width + word] = keys[start + word];
    this.counts[slot] = stored;
  }

  private grow(): void {
    const { keys, counts } = this;
    if (4 * (keys.byteLength + counts.byteLength) > MOST_BYTES) return;
    this.bits += 2;
    this.keys = new Int32Array(4 * keys.length);
    this.counts = new Float64Array(4 * counts.length);
    for (let slot = 0; slot < counts.length; slot++) {
      if (counts[slot] > 0) this.keep(keys, slot * this.key.length, counts[slot]);
    }
  }
}
