import { WideSearch } from '../../coverage/search/auto/wide.js';
import type { Search } from '../../coverage/search/search.js';
import type { SearchResult } from '../../coverage/search/types.js';
import { CountingThread } from './counting-thread.js';

/** The wide path on this thread and `threads - 1` others, which take tasks from one job in shared memory. */
export async function wideOnThreads(search: Search, threads: number): Promise<SearchResult> {
  // Taken first, so that they start while the bit vectors are built.
  const helpers = Array.from({ length: threads - 1 }, () => CountingThread.take());
  let wide: WideSearch;
  try {
    wide = new WideSearch(search, threads);
    await countWithHelp(wide, helpers);
  } catch (error) {
    for (const helper of helpers) helper.end();
    throw error;
  } finally {
    for (const helper of helpers) helper.release();
  }
  return search.run(() => wide.finish());
}

/** Waits for the tasks and not for the helpers, as one that is slow to start may never get a task. */
function countWithHelp(wide: WideSearch, helpers: readonly CountingThread[]): Promise<void> {
  return new Promise((resolve, reject) => {
    let left = wide.job.itemCount;
    const finished = (tasks: number): void => {
      left -= tasks;
      if (left === 0) resolve();
    };
    helpers.forEach((helper, at) => void helper.help(wide.job, at + 1).then(finished, reject));
    finished(wide.count());
  });
}
