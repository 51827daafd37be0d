import { LRUCache } from 'lru-cache';
import { type CountTable, coverageOf } from '../../coverage/count-table.js';
import type { Pattern } from '../../coverage/pattern.js';
import { CoverageIndex, SCANS_PER_INDEX } from '../../coverage/search/coverage-index.js';

const indexes = new LRUCache<string, CoverageIndex>({ max: 4 });

export function indexOf(versionId: string, table: CountTable): CoverageIndex {
  const index = indexes.get(versionId) ?? new CoverageIndex(table);
  indexes.set(versionId, index);
  return index;
}

export function coveragesOf(versionId: string, table: CountTable, patterns: readonly Pattern[]): number[] {
  if (patterns.length <= SCANS_PER_INDEX && !indexes.has(versionId)) {
    return patterns.map((pattern) => coverageOf(table, pattern));
  }
  const index = indexOf(versionId, table);
  return patterns.map((pattern) => index.coverage(pattern));
}
