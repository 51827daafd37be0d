import { ANY } from '../../pattern.js';
import { CoverageIndex } from '../coverage-index.js';
import { PatternKey } from '../pattern-key.js';
import { RunawayGuard } from '../runaway-guard.js';
import type { Search } from '../search.js';
import { DominanceIndex } from './dominance-index.js';

/**
 * Goes depth first, making children as Pattern-Breaker does, and climbs from an uncovered pattern to a MUP.
 * It skips what a known MUP dominates, and takes what dominates a known MUP as covered without counting.
 */
export function deepDiver(search: Search): bigint {
  const { sizes, threshold, maxLevel, budget } = search;
  const index = new CoverageIndex(search.table, budget);
  const known = new DominanceIndex(sizes, budget);
  const guard = new RunawayGuard(search);
  const key = new PatternKey(search.layout);
  const pattern = new Int32Array(sizes.length).fill(ANY);
  const climber = new Int32Array(sizes.length);
  let coveredCount = 1;

  /** A parent found covered stays covered as the climb goes on, so one pass over the attributes is enough. */
  function climb(coverage: number): void {
    climber.set(pattern);
    let level = 0;
    for (let attribute = 0; attribute < sizes.length; attribute++) {
      if (pattern[attribute] !== ANY) {
        climber[attribute] = ANY;
        const parentCoverage = index.coverage(climber);
        if (parentCoverage < threshold) {
          coverage = parentCoverage;
        } else {
          climber[attribute] = pattern[attribute];
          level++;
        }
      }
      key.set(attribute, climber[attribute]);
    }
    known.add(climber, pattern);
    search.mups.add(key.words, level, coverage);
  }

  function isCovered(last: number, level: number): boolean {
    if (known.stepFindsAncestor(last, pattern[last])) return false;
    if (known.stepFindsDescendant(last, pattern[last], level)) return true;
    const coverage = index.coverage(pattern);
    if (coverage < threshold) climb(coverage);
    return coverage >= threshold;
  }

  /** Visits the children at `level`, whose subtrees make up `share` of all the work, after `done` of it. */
  function dive(firstFree: number, level: number, done: number, share: number): void {
    for (let attribute = firstFree; attribute < sizes.length; attribute++) {
      share /= sizes[attribute] + 1;
      for (let code = 0; code < sizes[attribute]; code++, done += share) {
        pattern[attribute] = code;
        if (!isCovered(attribute, level)) continue;
        coveredCount++;
        guard.step();
        search.progress(done);
        if (level < maxLevel) dive(attribute + 1, level + 1, done, share);
      }
      pattern[attribute] = ANY;
      if (attribute + 1 < sizes.length) known.skip(attribute);
    }
  }

  dive(0, 1, 0, 1);
  return BigInt(coveredCount);
}
