import { ANY } from '../../pattern.js';
import { PatternKey } from '../pattern-key.js';
import type { Search } from '../search.js';
import { PatternNumbering } from './pattern-numbering.js';
import { sampleShares } from './sample-shares.js';
import { type CountingJob, doCountingTasks, newCountingJob } from './wide-counting.js';

const COUNTING_SHARE = 0.85;

/**
 * For many attributes under a low level cap: it works out the coverage of every pattern up to the cap. Patterns without
 * any attribute's commonest value are counted with bit vectors, and all others follow from those by subtraction.
 */
export function wideSearch(search: Search): bigint {
  const wide = new WideSearch(search, 1);
  wide.count();
  return wide.finish();
}

/** The steps of `wideSearch`. Other threads may do tasks of `job`, which must all be done before `finish`. */
export class WideSearch {
  readonly job: CountingJob;
  /** Each attribute's codes by digit: the commonest value is the last. */
  private readonly codes: number[][];
  private readonly numbering: PatternNumbering;
  private readonly coverages: Float64Array;
  private readonly key: PatternKey;
  /** How far before the current pattern lies its parent without the value at each position. */
  private readonly parentDistances: Int32Array;
  private level = 0;
  private coveredCount = 1;

  constructor(
    private readonly search: Search,
    threads: number,
  ) {
    this.codes = sampleShares(search).map((shares) => Array.from(shares.keys()).sort((a, b) => shares[a] - shares[b]));
    this.numbering = new PatternNumbering(search.sizes, search.maxLevel);
    this.job = newCountingJob(search, this.codes, this.numbering, threads);
    this.coverages = new Float64Array(this.job.memory.buffer, this.job.coverages, this.numbering.patternCount);
    this.key = new PatternKey(search.layout);
    this.parentDistances = new Int32Array(search.maxLevel);
  }

  /** Does this thread's part of the job, and returns how many tasks that was. */
  count(): number {
    return doCountingTasks(this.job, 0, (share) => this.search.progress(share * COUNTING_SHARE));
  }

  finish(): bigint {
    const { sizes, maxLevel, rowCount } = this.search;
    this.search.progress(COUNTING_SHARE);
    this.coverages[0] = rowCount;
    for (this.level = 1; this.level <= maxLevel; this.level++) {
      this.choose(this.level - 1, sizes.length, 0, 0, -1, 0);
    }
    return BigInt(this.coveredCount);
  }

  /**
   * Visits one level's patterns in the order of their numbers, by choosing values from the last position down.
   * The values so far add `number`, and would add `shifted` if each stood one position earlier. If one of them is the
   * commonest of its attribute, `derived` is its position and `derivedAttribute` that attribute.
   */
  private choose(
    position: number,
    endAttribute: number,
    number: number,
    shifted: number,
    derived: number,
    derivedAttribute: number,
  ): void {
    const { numbering, key } = this;
    for (let attribute = position; attribute < endAttribute; attribute++) {
      const codes = this.codes[attribute];
      for (let digit = 0; digit < codes.length; digit++) {
        const next = number + numbering.place(position, attribute, digit);
        const isCommonest = digit === codes.length - 1;
        const at = isCommonest ? position : derived;
        const of = isCommonest ? attribute : derivedAttribute;
        this.parentDistances[position] = next - shifted;
        key.set(attribute, codes[digit]);
        if (position > 0) {
          this.choose(position - 1, attribute, next, shifted + numbering.place(position - 1, attribute, digit), at, of);
        } else {
          if (at >= 0) this.derive(next, at, of);
          this.judge(next);
        }
      }
      key.set(attribute, ANY);
    }
  }

  /** The parent's coverage, less that of the siblings with the attribute's other values. */
  private derive(number: number, position: number, attribute: number): void {
    const { coverages } = this;
    const stride = this.numbering.stride(position, attribute) | 0;
    let coverage = coverages[number - this.parentDistances[position]];
    for (let back = this.codes[attribute].length - 1; back > 0; back--) coverage -= coverages[number - back * stride];
    coverages[number] = coverage;
  }

  private judge(number: number): void {
    const { coverages, parentDistances, level } = this;
    const { threshold, mups } = this.search;
    if (coverages[number] >= threshold) {
      this.coveredCount++;
      return;
    }
    for (let position = 0; position < level; position++) {
      if (coverages[number - parentDistances[position]] < threshold) return;
    }
    mups.add(this.key.words, level, coverages[number]);
  }
}
