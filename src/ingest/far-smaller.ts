/** In a table smaller than this, a few rows more or less say nothing. */
const FEWEST_TO_MISS = 20;

/** A version with fewer rows than this, after one of `rowCount`, is more likely a slip than a choice. */
export function farSmallerThan(rowCount: number): number {
  return rowCount < FEWEST_TO_MISS ? 0 : Math.ceil(rowCount / 2);
}
