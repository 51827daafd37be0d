import { patternsUpTo } from '../pattern-counts.js';
import type { Search, SearchMethod } from '../search.js';
import { CoveredEstimate } from './covered-estimate.js';
import { denseSearch } from './dense.js';
import { type DenseShape, denseShapeOf, MAX_DENSE_BYTES } from './dense-shape.js';
import { mergingCost } from './merging/cost.js';
import { mergingSearch } from './merging/search.js';
import { sampleShares } from './sample-shares.js';
import { sparseSearch } from './sparse.js';
import { wideSearch } from './wide.js';

export const PATHS = {
  dense: denseSearch,
  wide: wideSearch,
  merging: mergingSearch,
  sparse: sparseSearch,
} satisfies Record<string, SearchMethod>;

export type Path = keyof typeof PATHS;

// Costs are rough nanoseconds, and leave out storing the MUPs, which is the same on every path.
// `npm run bench -- sweeps --only paths` times each path beside the choice.

/** Below this, estimating would take longer than a better choice could save. */
const NEGLIGIBLE = 2e6;
/** A value in this share of the rows seldom makes the sparse path branch. */
const NEARLY_ALL = 0.95;
/** One path's arrays may take this share of the budget; the rest is for the MUPs. */
const BUDGET_SHARE = 0.5;

/** The path that is likely to be quickest, and that fits in memory. */
export function choosePath(search: Search): Path {
  const shape = denseShapeOf(search);
  const room = Math.min(search.budget.free * BUDGET_SHARE, MAX_DENSE_BYTES / 2);
  const fitsDense = shape.bytes <= room;
  if (fitsDense && denseCost(search, shape, allPrefixes(search, shape)) < NEGLIGIBLE) return 'dense';

  const shares = sampleShares(search);
  const dense = fitsDense ? denseCost(search, shape, coveredPrefixes(search, shape, shares)) : Infinity;
  const costs = {
    sparse: sparseCost(search, shares),
    dense,
    wide: wideCost(search, room),
    merging: mergingCost(search, shares, room),
  };
  return (Object.keys(costs) as Path[]).reduce((best, path) => (costs[path] < costs[best] ? path : best));
}

function allPrefixes({ sizes }: Search, { prefixLength }: DenseShape): number[] {
  let prefixes = 1;
  return [1, ...sizes.slice(0, prefixLength).map((size) => (prefixes *= size + 1))];
}

function coveredPrefixes(search: Search, { prefixLength }: DenseShape, shares: readonly Float64Array[]): number[] {
  const estimate = new CoveredEstimate(search);
  const prefixes = [1];
  for (const attribute of shares.slice(0, prefixLength)) {
    estimate.add(attribute);
    prefixes.push(estimate.total());
  }
  return prefixes;
}

/** `prefixes` says how many prefixes of each length are entered. */
function denseCost({ table, sizes }: Search, shape: DenseShape, prefixes: readonly number[]): number {
  const filling = 1.5 * table.counts.length * sizes.length + 1.4 * shape.bytes;
  return prefixes.reduce((cost, count, depth) => {
    const calls = depth < shape.prefixLength ? 15 * (sizes[depth] + 1) : 60;
    return cost + count * (calls + 0.07 * shape.sliceBytes[depth]);
  }, filling);
}

/** About how long a bit vector is: a row has a bit for each 1 among the binary digits of its count. */
function vectorBytes({ table, rowCount }: Search): number {
  const digits = Math.log2(rowCount / table.counts.length);
  return (table.counts.length * (1 + digits / 4)) / 8 + 32 * (1 + digits);
}

/** The part of the wide path's cost that threads can share. */
export function wideCountingCost(search: Search): number {
  const counted = patternsUpTo(
    search.sizes.map((size) => size - 1),
    search.maxLevel,
  );
  return Number(counted) * (30 + 0.06 * vectorBytes(search));
}

function wideCost(search: Search, room: number): number {
  const { table, sizes, maxLevel } = search;
  const patterns = Number(patternsUpTo(sizes, maxLevel));
  const vectors = sizes.reduce((sum, size) => sum + size - 1, 0) * vectorBytes(search);
  if (8 * patterns + vectors > room) return Infinity;
  return table.counts.length * (20 + sizes.length) + vectors + wideCountingCost(search) + 25 * patterns;
}

function sparseCost(search: Search, shares: readonly Float64Array[]): number {
  // It also counts the uncovered patterns whose parents are covered: those short by about one common value's share.
  const typicalShares = shares.map((attribute) => attribute.reduce((sum, share) => sum + share * share, 0));
  const leniency = 1 / Math.max(...typicalShares);
  const estimate = new CoveredEstimate(search, leniency);
  for (const attribute of shares) estimate.add(attribute.filter((share) => share < NEARLY_ALL));
  const weighing = 0.1 * vectorBytes(search);
  const indexing = search.table.counts.length * (20 + 4 * search.sizes.length);
  // It stops where rows are all alike, so it seldom reaches a pattern that is expected to have less than one.
  const reached = (rows: number): number => Math.min(1, rows * leniency) ** 2;
  return indexing + estimate.total((rows) => reached(rows) * (80 + Math.min(weighing, 12 * rows)));
}
