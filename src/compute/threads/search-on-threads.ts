import { availableParallelism } from 'node:os';
import type { CountTable } from '../../coverage/count-table.js';
import { choosePath, PATHS, wideCountingCost } from '../../coverage/search/auto/choose-path.js';
import { findMups } from '../../coverage/search/find-mups.js';
import { requireWhole, Search } from '../../coverage/search/search.js';
import type { SearchOptions, SearchResult } from '../../coverage/search/types.js';
import { wideOnThreads } from './wide-on-threads.js';

/** A thread takes about this many nanoseconds to start, so it must have at least as much to count. */
const COST_PER_THREAD = 40e6;
/** Tasks are not even enough for more. */
const MAX_THREADS = 8;

/**
 * `findMups`, with the counting of the wide path shared among up to `threads` threads, by default one for each core.
 * The calling thread is one of them, so it is blocked for most of the search.
 */
export async function searchOnThreads(
  table: CountTable,
  options: SearchOptions & { threads?: number },
): Promise<SearchResult> {
  requireWhole('threads', options.threads, 1);
  if ((options.algorithm ?? 'AUTO') !== 'AUTO') return findMups(table, options);
  const search = new Search(table, options);
  if (search.isTrivial) return findMups(table, options);
  const path = choosePath(search);
  const worthwhile = path === 'wide' ? Math.floor(wideCountingCost(search) / COST_PER_THREAD) : 1;
  const threads = Math.min(options.threads ?? availableParallelism(), MAX_THREADS, worthwhile);
  return threads > 1 ? wideOnThreads(search, threads) : search.run(PATHS[path]);
}
