import { ANY } from '../../pattern.js';
import type { MemoryBudget } from '../memory-budget.js';

/**
 * Bit vectors over the MUPs found so far: on each attribute, one for X and one for each value. A summary has a bit for
 * each word of a vector that is not 0. MUPs found together are alike, so the summaries rule out most words, and the
 * newest are tried first.
 */
export class DominanceIndex {
  private size = 0;
  private readonly vectorCount: number;
  /** The number of each attribute's X vector. Those of its values follow it. */
  private readonly anyVectors: Int32Array;
  /** Word `w` of vector `v` is at `w * vectorCount + v`, so that one test reads neighbouring words. */
  private words = new Int32Array(0);
  private summaries = new Int32Array(0);
  /** A test looks for a MUP that is in `either[i]` or in `or[i]`, for every `i`. */
  private readonly either: Int32Array;
  private readonly or: Int32Array;

  constructor(
    sizes: readonly number[],
    private readonly budget: MemoryBudget,
  ) {
    let next = 0;
    this.anyVectors = Int32Array.from(sizes, (size) => (next += size + 1) - size - 1);
    this.vectorCount = next;
    this.either = new Int32Array(sizes.length);
    this.or = new Int32Array(sizes.length);
  }

  add(mup: Int32Array): void {
    const { vectorCount, budget } = this;
    const word = this.size >>> 5;
    const wordsEnd = (word + 1) * vectorCount;
    const summariesEnd = ((word >>> 5) + 1) * vectorCount;
    if (wordsEnd > this.words.length) this.words = budget.grow(this.words, wordsEnd);
    if (summariesEnd > this.summaries.length) this.summaries = budget.grow(this.summaries, summariesEnd);
    for (let attribute = 0; attribute < mup.length; attribute++) {
      const vector = this.anyVectors[attribute] + 1 + mup[attribute];
      this.words[wordsEnd - vectorCount + vector] |= 1 << this.size;
      this.summaries[summariesEnd - vectorCount + vector] |= 1 << word;
    }
    this.size++;
  }

  /** Whether a known MUP is the pattern or one of its ancestors. */
  hasAncestorOf(pattern: Int32Array): boolean {
    for (let attribute = 0; attribute < pattern.length; attribute++) {
      this.either[attribute] = this.anyVectors[attribute];
      this.or[attribute] = this.anyVectors[attribute] + 1 + pattern[attribute];
    }
    return this.hasMatch(pattern.length);
  }

  /** Whether a known MUP is the pattern or one of its descendants. */
  hasDescendantOf(pattern: Int32Array): boolean {
    let length = 0;
    for (let attribute = 0; attribute < pattern.length; attribute++) {
      if (pattern[attribute] === ANY) continue;
      this.either[length] = this.or[length] = this.anyVectors[attribute] + 1 + pattern[attribute];
      length++;
    }
    return this.hasMatch(length);
  }

  private hasMatch(length: number): boolean {
    for (let summary = (this.size - 1) >> 10; summary >= 0; summary--) {
      for (let words = this.matches(this.summaries, summary, length); words !== 0;) {
        const newest = 31 - Math.clz32(words);
        if (this.matches(this.words, 32 * summary + newest, length) !== 0) return true;
        words ^= 1 << newest;
      }
    }
    return false;
  }

  private matches(vectors: Int32Array, word: number, length: number): number {
    const { either, or } = this;
    const start = word * this.vectorCount;
    let bits = -1;
    for (let at = 0; at < length && bits !== 0; at++) bits &= vectors[start + either[at]] | vectors[start + or[at]];
    return bits;
  }
}
