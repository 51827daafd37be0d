import { ANY } from '../../pattern.js';
import type { MemoryBudget } from '../memory-budget.js';

/** A set of MUPs, as the words of its bit vector that are not 0: each word's number, then its bits. */
class MupSet {
  length = 0;
  pairs = new Int32Array(0);

  constructor(private readonly budget: MemoryBudget) {}

  /** No MUP in the set may be newer. */
  add(mup: number): void {
    if (this.length === 0 || this.pairs[this.length - 2] !== mup >>> 5) {
      this.reserve(this.length + 2);
      this.pairs[this.length++] = mup >>> 5;
      this.pairs[this.length++] = 0;
    }
    this.pairs[this.length - 1] |= 1 << mup;
  }

  reserve(length: number): void {
    if (length > this.pairs.length) this.pairs = this.budget.grow(this.pairs, length);
  }
}

/**
 * Bit vectors over the MUPs found so far: on each attribute, one for X and one for each value. A dominance test ANDs
 * one of them, or the OR of two, for each attribute. As the search goes depth first, the index keeps the result for
 * each prefix of the current pattern, and so a test takes one step over the few words that are left.
 */
export class DominanceIndex {
  private size = 0;
  private readonly vectorCount: number;
  /** Each attribute's X vector. The values' follow it, and before it is that of the MUPs with no later value. */
  private readonly anyVectors: Int32Array;
  /** Word `w` of vector `v` is at `w * vectorCount + v`. */
  private words = new Int32Array(0);
  /** For each length of prefix, the MUPs that on those attributes are at least as general as the pattern. */
  private readonly above: MupSet[];
  /** For each level, the MUPs that have the pattern's first so many values. */
  private readonly below: MupSet[];

  constructor(
    sizes: readonly number[],
    private readonly budget: MemoryBudget,
  ) {
    let next = 0;
    this.anyVectors = Int32Array.from(sizes, (size) => (next += size + 2) - size - 1);
    this.vectorCount = next;
    [this.above, this.below] = [0, 1].map(() => Array.from({ length: sizes.length + 1 }, () => new MupSet(budget)));
  }

  /** Takes in a MUP that is the current pattern or one of its ancestors. */
  add(mup: Int32Array, pattern: Int32Array): void {
    const id = this.size++;
    const start = (id >>> 5) * this.vectorCount;
    const end = start + this.vectorCount;
    if (end > this.words.length) this.words = this.budget.grow(this.words, end);
    const last = mup.findLastIndex((code) => code !== ANY);
    this.words[start + this.anyVectors[last] - 1] |= 1 << id;
    this.below[0].add(id);
    for (let attribute = 0, level = 0, hasAll = true; attribute < mup.length; attribute++) {
      this.words[start + this.anyVectors[attribute] + 1 + mup[attribute]] |= 1 << id;
      if (attribute <= last) this.above[attribute].add(id);
      hasAll &&= mup[attribute] === pattern[attribute];
      if (hasAll && pattern[attribute] !== ANY) this.below[++level].add(id);
    }
  }

  /** Leaves an attribute as X, to go on to the next. */
  skip(attribute: number): void {
    const any = this.anyVectors[attribute];
    this.narrow(this.above[attribute], any, any, this.above[attribute + 1]);
  }

  /** Gives a covered pattern a new last value, and says whether a known MUP is now the pattern or an ancestor. */
  stepFindsAncestor(attribute: number, code: number): boolean {
    const { words, vectorCount } = this;
    const any = this.anyVectors[attribute];
    const above = this.above[attribute + 1];
    this.narrow(this.above[attribute], any, any + 1 + code, above);
    for (let at = 0; at < above.length; at += 2) {
      if ((above.pairs[at + 1] & words[above.pairs[at] * vectorCount + any - 1]) !== 0) return true;
    }
    return false;
  }

  /** For the same step, to a pattern of `level`, says whether a known MUP is a descendant. */
  stepFindsDescendant(attribute: number, code: number, level: number): boolean {
    const vector = this.anyVectors[attribute] + 1 + code;
    this.narrow(this.below[level - 1], vector, vector, this.below[level]);
    return this.below[level].length > 0;
  }

  /** Makes `target` those MUPs of `source` that are in either vector. */
  private narrow(source: MupSet, either: number, or: number, target: MupSet): void {
    target.reserve(source.length);
    const { words, vectorCount } = this;
    const { pairs: from, length } = source;
    const { pairs: to } = target;
    let kept = 0;
    for (let at = 0; at < length; at += 2) {
      const start = from[at] * vectorCount;
      const bits = from[at + 1] & (words[start + either] | words[start + or]);
      to[kept] = from[at];
      to[kept + 1] = bits;
      kept += 2 * +(bits !== 0);
    }
    target.length = kept;
  }
}
