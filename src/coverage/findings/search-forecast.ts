import type { CountTable } from '../count-table.js';
import { ANY } from '../pattern.js';
import { seededRandom } from '../random.js';
import { choosePath, wideCountingCost } from '../search/auto/choose-path.js';
import { mergingCost } from '../search/auto/merging/cost.js';
import { sampleShares } from '../search/auto/sample-shares.js';
import { CoverageIndex } from '../search/coverage-index.js';
import { patternsUpTo } from '../search/pattern-counts.js';
import { Search } from '../search/search.js';
import type { SearchOptions } from '../search/types.js';

// Costs are rough nanoseconds, as in the search's own choice of path.
const LONG = 5e9;
const QUICK = 1.5e9;
const PATTERN_COST = 150;
const WALKS = 200;

/** A search that is likely to take more than a few seconds. */
export interface LongSearch {
  /** The highest level cap at which it would be quick. */
  readonly quickLevel: number;
}

/**
 * For each level, about what the search spends there, which is mostly on the patterns whose parents are covered.
 * A walk sets random attributes from a random row until its pattern is uncovered. A pattern is reached in proportion to
 * its rows, so the inverse of that chance estimates how many there are, however the attributes depend on each other.
 */
function costByLevel({ table, sizes, rowCount, threshold, maxLevel }: Search): Float64Array {
  const index = new CoverageIndex(table);
  const random = seededRandom(2019);
  const costs = new Float64Array(maxLevel + 1);
  const pattern = sizes.map(() => ANY);
  const order = [...sizes.keys()];
  const distinctPerRow = table.counts.length / rowCount;
  for (let walk = 0, row = 0, passed = table.counts[0]; walk < WALKS; walk++) {
    while (passed < ((walk + 0.5) / WALKS) * rowCount) passed += table.counts[++row];
    pattern.fill(ANY);
    for (let level = 1, sets = 1, rows = rowCount; level <= maxLevel && rows >= threshold; level++) {
      const pick = level - 1 + Math.floor(random() * (order.length - level + 1));
      const attribute = order[pick];
      [order[pick], order[level - 1]] = [order[level - 1], attribute];
      sets *= (order.length - level + 1) / level;
      // Splitting a covered pattern takes a step for each of its rows or, where that is less, a bit vector for each value.
      const split = Math.min(4 * rows * distinctPerRow, 0.02 * table.counts.length * sizes[attribute]);
      costs[level] += (sets * (rowCount / rows) * (PATTERN_COST * sizes[attribute] + split)) / WALKS;
      pattern[attribute] = table.columns[attribute][row];
      rows = index.coverage(pattern);
    }
  }
  return costs;
}

/** Says in a moment whether a search will be long. It is a guess, which never changes an answer. */
export function forecastSearch(
  table: CountTable,
  { threshold, maxLevel }: Pick<SearchOptions, 'threshold' | 'maxLevel'>,
): LongSearch | undefined {
  const search = new Search(table, { threshold, maxLevel });
  if (search.isTrivial || search.maxLevel === 1) return undefined;
  if (Number(patternsUpTo(search.sizes, search.maxLevel)) * (PATTERN_COST + 0.02 * table.counts.length) < LONG)
    return undefined;
  // The dense path is taken only where a bit for every pattern fits in memory, which also bounds its time.
  if (choosePath(search) === 'dense') return undefined;
  const costs = costByLevel(search);
  const costUpTo = (level: number): number => {
    const capped = new Search(table, { threshold, maxLevel: level });
    const path = choosePath(capped);
    if (path === 'wide') return wideCountingCost(capped);
    if (path === 'merging') return mergingCost(capped, sampleShares(capped), Infinity);
    return costs.subarray(0, level + 1).reduce((sum, cost) => sum + cost);
  };
  if (costUpTo(search.maxLevel) < LONG) return undefined;
  let quickLevel = 1;
  while (quickLevel + 1 < search.maxLevel && costUpTo(quickLevel + 1) < QUICK) quickLevel++;
  return { quickLevel };
}
