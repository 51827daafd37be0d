import type { CountTable } from '../coverage/count-table.js';
import { findMups } from '../coverage/search/find-mups.js';
import type { SearchOptions, SearchResult } from '../coverage/search/types.js';

export async function searchOnThreads(
  table: CountTable,
  options: SearchOptions & { threads?: number },
): Promise<SearchResult> {
  return findMups(table, options);
}
