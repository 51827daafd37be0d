import { ANY } from '../../pattern.js';
import { patternsByLevel, patternsUpTo } from '../pattern-counts.js';
import { PatternKey } from '../pattern-key.js';
import type { Search } from '../search.js';
import { PatternSet } from './pattern-set.js';

/** Goes up level by level from the uncovered full combinations. It reads the table once, and adds from then on. */
export function patternCombiner(search: Search): bigint {
  const { sizes, maxLevel, layout, budget, mups } = search;
  const key = new PatternKey(layout);
  const leastSizes = leastUncoveredByLevel(search);
  const largestPair = Math.max(...leastSizes.map((size, level) => size + (leastSizes[level + 1] ?? 0)));
  if (largestPair * PatternSet.leastBytesEach(layout.wordsPerKey) > budget.free) budget.refuse();
  let uncovered = uncoveredCombinations(search, leastSizes[sizes.length]);
  let uncoveredCount = 0;
  for (let level = sizes.length; uncovered.size > 0; level--) {
    const above = new PatternSet(layout.wordsPerKey, budget, leastSizes[level - 1]);
    for (let position = 0; position < uncovered.size; position++) {
      uncovered.read(position, key.words);
      addUncoveredParents(search, key, uncovered, above);
      search.progress((sizes.length - level + position / uncovered.size) / sizes.length);
    }
    if (level <= maxLevel) {
      uncoveredCount += uncovered.size;
      for (let position = 0; position < uncovered.size; position++) {
        uncovered.read(position, key.words);
        if (!hasParentIn(above, key, sizes.length)) mups.add(key.words, level, uncovered.coverages[position]);
      }
    }
    uncovered.release();
    uncovered = above;
  }
  return patternsUpTo(sizes, maxLevel) - BigInt(uncoveredCount);
}

/** On any choice of attributes, no more patterns can be covered than there are rows to go round. */
function leastUncoveredByLevel({ table, sizes, rowCount, threshold }: Search): number[] {
  const mostCovered = BigInt(Math.min(table.counts.length, Math.floor(rowCount / threshold)));
  const choices = patternsByLevel(new Array(sizes.length).fill(1), sizes.length);
  return patternsByLevel(sizes, sizes.length).map((all, level) =>
    Math.max(0, Number(all - choices[level] * mostCovered)),
  );
}

function uncoveredCombinations({ table, sizes, threshold, layout, budget }: Search, leastSize: number): PatternSet {
  const { columns, counts } = table;
  const combinations = sizes.reduce((product, size) => product * size, 1);
  const uncovered = new PatternSet(layout.wordsPerKey, budget, leastSize);
  const present = new PatternSet(layout.wordsPerKey, budget, counts.length);
  const key = new PatternKey(layout);
  for (let row = 0; row < counts.length; row++) {
    for (let attribute = 0; attribute < sizes.length; attribute++) key.set(attribute, columns[attribute][row]);
    present.add(key.words, counts[row]);
  }
  sizes.forEach((_, attribute) => key.set(attribute, 0));
  for (let listed = 0; listed < combinations; listed++) {
    const row = present.find(key.words);
    const coverage = row < 0 ? 0 : counts[row];
    if (coverage < threshold) uncovered.add(key.words, coverage);
    let attribute = sizes.length - 1;
    while (attribute > 0 && key.get(attribute) === sizes[attribute] - 1) key.set(attribute--, 0);
    key.set(attribute, (key.get(attribute) + 1) % sizes[attribute]);
  }
  present.release();
  return uncovered;
}

/** A parent is made once: by the child that has the first value where the parent has its last X. */
function addUncoveredParents(
  { sizes, threshold }: Search,
  key: PatternKey,
  level: PatternSet,
  above: PatternSet,
): void {
  for (let attribute = sizes.length - 1; attribute >= 0 && key.get(attribute) !== ANY; attribute--) {
    if (key.get(attribute) !== 0) continue;
    let coverage = 0;
    for (let code = 0; code < sizes[attribute] && coverage < threshold; code++) {
      key.set(attribute, code);
      const child = level.find(key.words);
      coverage += child < 0 ? threshold : level.coverages[child];
    }
    key.set(attribute, ANY);
    if (coverage < threshold) above.add(key.words, coverage);
    key.set(attribute, 0);
  }
}

function hasParentIn(above: PatternSet, key: PatternKey, width: number): boolean {
  for (let attribute = 0; attribute < width; attribute++) {
    const code = key.get(attribute);
    if (code === ANY) continue;
    key.set(attribute, ANY);
    const found = above.find(key.words);
    key.set(attribute, code);
    if (found >= 0) return true;
  }
  return false;
}
