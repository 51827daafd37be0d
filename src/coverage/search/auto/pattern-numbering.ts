/**
 * Numbers the patterns up to a level from 0, without gaps, and a parent before its child. A pattern's number is a sum:
 * its value at position `p` (from 0, in attribute order) adds `place(p, attribute, digit)`, where a digit numbers a
 * value within its attribute.
 */
export class PatternNumbering {
  readonly patternCount: number;
  /** `before[level][attribute]`: how many patterns of that level use only earlier attributes. */
  private readonly before: Float64Array[];

  constructor(
    private readonly sizes: readonly number[],
    maxLevel: number,
  ) {
    this.before = [new Float64Array(sizes.length + 1).fill(1)];
    for (let level = 1; level <= maxLevel; level++) {
      const counts = new Float64Array(sizes.length + 1);
      sizes.forEach((size, at) => (counts[at + 1] = counts[at] + size * this.before[level - 1][at]));
      this.before.push(counts);
    }
    this.patternCount = this.before.reduce((sum, counts) => sum + counts[sizes.length], 0);
  }

  /** What the next digit adds. */
  stride(position: number, attribute: number): number {
    return this.before[position][attribute];
  }

  place(position: number, attribute: number, digit: number): number {
    const { before } = this;
    return before[position][this.sizes.length] + before[position + 1][attribute] + digit * before[position][attribute];
  }
}
