import { type CountTable, rowCountOf } from '../count-table.js';
import { badInput } from '../errors.js';
import { type KeyLayout, keyLayoutOf } from '../mup-list.js';
import { domainSizesOf } from '../pattern.js';
import { MemoryBudget } from './memory-budget.js';
import { MupCollector } from './mup-collector.js';
import { patternsUpTo, shareOf } from './pattern-counts.js';
import { ALGORITHMS, type Algorithm, type SearchOptions, type SearchResult } from './types.js';

export const DEFAULT_MAX_BYTES = 2 * 2 ** 30;

/**
 * Adds every MUP to `search.mups`, and returns how many patterns up to the level cap are covered.
 * It may assume that the search is not trivial.
 */
export type SearchMethod = (search: Search) => bigint;

export function requireWhole(name: string, value: number | undefined, least: number): void {
  if (value == null || (Number.isInteger(value) && value >= least)) return;
  throw badInput(`${name} must be a whole number of at least ${least}, but it is ${value}.`);
}

/** One search: its checked settings, its limits, and the MUPs found so far. */
export class Search {
  readonly algorithm: Algorithm;
  readonly threshold: number;
  /** At most the number of attributes. */
  readonly maxLevel: number;
  readonly sizes: readonly number[];
  readonly rowCount: number;
  readonly layout: KeyLayout;
  readonly budget: MemoryBudget;
  readonly mups: MupCollector;
  private readonly onProgress: SearchOptions['onProgress'];
  private reported = 0;

  constructor(
    readonly table: CountTable,
    options: SearchOptions,
  ) {
    this.algorithm = options.algorithm ?? 'AUTO';
    if (!ALGORITHMS.includes(this.algorithm)) {
      throw badInput(`There is no algorithm ${JSON.stringify(this.algorithm)}. Choose from ${ALGORITHMS.join(', ')}.`);
    }
    requireWhole('threshold', options.threshold ?? NaN, 1);
    requireWhole('maxLevel', options.maxLevel, 0);
    requireWhole('maxMups', options.maxMups, 0);
    requireWhole('maxBytes', options.maxBytes, 1);
    this.sizes = domainSizesOf(table.attributes);
    this.rowCount = rowCountOf(table);
    this.threshold = Math.min(options.threshold, this.rowCount + 1);
    this.maxLevel = Math.min(options.maxLevel ?? Infinity, this.sizes.length);
    this.layout = keyLayoutOf(this.sizes);
    this.budget = new MemoryBudget(options.maxBytes ?? DEFAULT_MAX_BYTES, ADVICE[this.algorithm]);
    this.mups = new MupCollector(this.layout, options.maxMups ?? Infinity, this.budget);
    this.onProgress = options.onProgress;
  }

  /** Whether the all-X pattern settles the answer alone. */
  get isTrivial(): boolean {
    return this.rowCount < this.threshold || this.maxLevel === 0;
  }

  /** Cheap to call often: only a rise of a hundredth is passed on. */
  progress(share: number): void {
    if (share < this.reported + 0.01 || share >= 1) return;
    this.reported = share;
    this.onProgress?.(share);
  }

  run(method: SearchMethod): SearchResult {
    const covered = this.isTrivial ? this.judgeRoot() : method(this);
    const mups = this.mups.toList(this.threshold);
    const patterns = patternsUpTo(this.sizes, this.maxLevel);
    this.onProgress?.(1);
    return { mups, coverageGap: shareOf(patterns - covered, patterns) };
  }

  private judgeRoot(): bigint {
    if (this.rowCount >= this.threshold) return 1n;
    this.mups.add(new Int32Array(this.layout.wordsPerKey), 0, this.rowCount);
    return 0n;
  }
}

const ADVICE: Record<Algorithm, string> = {
  AUTO: 'Set maxLevel, or choose fewer attributes.',
  PATTERN_BREAKER: 'Set maxLevel, choose fewer attributes, or use the algorithm AUTO.',
  DEEP_DIVER: 'Set maxLevel, choose fewer attributes, or use the algorithm AUTO.',
  PATTERN_COMBINER:
    'PATTERN_COMBINER starts from every combination of values, whatever maxLevel is. ' +
    'Choose fewer attributes, or use the algorithm AUTO.',
};
