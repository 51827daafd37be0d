import { subsetsUpTo } from '../../pattern-counts.js';
import type { Search } from '../../search.js';
import { CoveredEstimate } from '../covered-estimate.js';
import { MAX_MERGING_ROWS } from './search.js';
import { MAX_TAIL_PATTERNS, stagesOf } from './stages.js';
import { MAX_PAIRS } from './suffixes.js';

/**
 * The estimate takes attributes as independent. Where they are nearly copies of each other, every set of them has a
 * covered pattern, and this path visits each. So it is only taken where those sets are few.
 */
const MAX_ATTRIBUTE_SETS = 2n ** 16n;

/** The most bytes that a distinct row can take at one stage. */
const BYTES_PER_SUFFIX = 24;

function fits({ table, sizes, rowCount }: Search, room: number): boolean {
  const rows = Math.max(table.counts.length, MAX_TAIL_PATTERNS);
  const patterns = sizes.reduce((product, size) => product * size, 1);
  const pairs = Math.min(Math.max(...sizes) * rows, patterns);
  return (
    rowCount <= MAX_MERGING_ROWS && pairs < MAX_PAIRS && pairs / 4 + BYTES_PER_SUFFIX * rows * sizes.length <= room
  );
}

/** How many evenly spread values would merge as these do. */
const spreadOf = (shares: Float64Array): number =>
  Math.exp(shares.reduce((entropy, share) => entropy - (share > 0 ? share * Math.log(share) : 0), 0));

/** Rough nanoseconds, or Infinity where the path does not suit the table. */
export function mergingCost(search: Search, shares: readonly Float64Array[], room: number): number {
  const { table, sizes, rowCount, threshold, maxLevel } = search;
  if (!fits(search, room)) return Infinity;
  const totals = shares.map((attribute) => attribute.map((share) => share * rowCount));
  const { head, tail } = stagesOf(totals, threshold);
  if (subsetsUpTo(head.length, maxLevel - 1) > MAX_ATTRIBUTE_SETS) return Infinity;

  // Patterns at the level cap are counted but not visited.
  const visited = new CoveredEstimate({ ...search, maxLevel: maxLevel < sizes.length ? maxLevel - 1 : maxLevel });
  const spreads = [...head, ...tail].map(({ attribute }) => spreadOf(shares[attribute]));
  const rowsAt = (depth: number): number => {
    const suffixes = spreads.slice(depth).reduce((product, spread) => product * spread, 1);
    return visited.total((rows) => 1 / (1 / rows + 1 / (2 * suffixes)));
  };
  let cost = 1e6 + 12 * table.counts.length * sizes.length;
  let trieBytes = 0;
  head.forEach(({ attribute }, depth) => {
    // A sample misses most values of a large domain.
    const width = Math.min(sizes[attribute], rowCount / threshold);
    const nodes = visited.total();
    cost += nodes * (40 + 6 * width) + 6 * rowsAt(depth);
    trieBytes += nodes * 4 * (width + 1);
    visited.add(shares[attribute]);
  });
  return trieBytes > room / 2 ? Infinity : cost + 50 * visited.total() + 6 * rowsAt(head.length);
}
