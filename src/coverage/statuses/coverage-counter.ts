import { type CountTable, coverageOf } from '../count-table.js';
import { type Condition, findPattern } from '../pattern.js';
import { CoverageIndex, SCANS_PER_INDEX } from '../search/coverage-index.js';

/** Counts the rows of patterns given by text, about `expected` of them. One that the table cannot name has none. */
export function coverageCounter(table: CountTable, expected: number): (conditions: readonly Condition[]) => number {
  const index = expected > SCANS_PER_INDEX ? new CoverageIndex(table) : undefined;
  return (conditions) => {
    const pattern = findPattern(conditions, table.attributes);
    return pattern ? (index?.coverage(pattern) ?? coverageOf(table, pattern)) : 0;
  };
}
