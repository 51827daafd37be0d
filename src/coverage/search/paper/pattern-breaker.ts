import { ANY } from '../../pattern.js';
import { CoverageIndex } from '../coverage-index.js';
import { PatternKey } from '../pattern-key.js';
import { RunawayGuard } from '../runaway-guard.js';
import type { Search } from '../search.js';
import { PatternSet } from './pattern-set.js';

/**
 * Goes down level by level. A covered pattern makes its children by setting an X to the right of its last value, so
 * each is made once, and a child is counted only if all its parents are covered.
 */
export function patternBreaker(search: Search): bigint {
  const { sizes, threshold, maxLevel, layout, budget, mups } = search;
  const index = new CoverageIndex(search.table, budget);
  const guard = new RunawayGuard(search);
  const key = new PatternKey(layout);
  const pattern = new Int32Array(sizes.length);
  const setAttributes = new Int32Array(sizes.length);
  let parents = new PatternSet(layout.wordsPerKey, budget);
  parents.add(key.words, search.rowCount);
  let coveredCount = 1;

  function otherParentsAreCovered(level: number): boolean {
    for (let at = 0; at < level - 1; at++) {
      const attribute = setAttributes[at];
      key.set(attribute, ANY);
      const found = parents.find(key.words);
      key.set(attribute, pattern[attribute]);
      if (found < 0) return false;
    }
    return true;
  }

  function breakDown(level: number, covered: PatternSet): void {
    let firstFree = 0;
    for (let attribute = 0, at = 0; attribute < sizes.length; attribute++) {
      pattern[attribute] = key.get(attribute);
      if (pattern[attribute] === ANY) continue;
      setAttributes[at++] = attribute;
      firstFree = attribute + 1;
    }
    for (let attribute = firstFree; attribute < sizes.length; attribute++) {
      for (let code = 0; code < sizes[attribute]; code++) {
        key.set(attribute, (pattern[attribute] = code));
        if (!otherParentsAreCovered(level)) continue;
        const coverage = index.coverage(pattern);
        if (coverage < threshold) {
          mups.add(key.words, level, coverage);
          continue;
        }
        coveredCount++;
        if (level < maxLevel) covered.add(key.words, coverage);
      }
      key.set(attribute, (pattern[attribute] = ANY));
    }
  }

  for (let level = 1; level <= maxLevel && parents.size > 0; level++) {
    const covered = new PatternSet(layout.wordsPerKey, budget);
    for (let position = 0; position < parents.size; position++) {
      parents.read(position, key.words);
      breakDown(level, covered);
      guard.step();
      search.progress((level - 1 + position / parents.size) / maxLevel);
    }
    parents.release();
    parents = covered;
  }
  return BigInt(coveredCount);
}
