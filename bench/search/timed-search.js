// The process that measure.js starts. It prints a line of JSON after each search, as it may be killed during the next.
import { readFileSync, writeSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { choosePath, PATHS } from '../../dist/coverage/search/auto/choose-path.js';
import { findMups } from '../../dist/coverage/search/find-mups.js';
import { Search } from '../../dist/coverage/search/search.js';
import { searchOnThreads } from '../../dist/compute/threads/search-on-threads.js';
import { peakBytes } from '../support/timing.js';
import { apriori, naive } from './baselines.js';

const MAX_RUNS = 200;

const { file, method, repeatSeconds, ...options } = JSON.parse(process.argv[2]);
const table = deserialize(readFileSync(file));

function search() {
  if (method === 'AUTO') return searchOnThreads(table, options);
  if (method === 'AUTO_ONE_THREAD') return findMups(table, options);
  if (method === 'NAIVE') return naive(table, options);
  if (method === 'APRIORI') return apriori(table, options);
  if (method in PATHS) return new Search(table, options).run(PATHS[method]);
  return findMups(table, { ...options, algorithm: method });
}

async function timeOnce() {
  const start = performance.now();
  const { mups } = await search();
  return { seconds: (performance.now() - start) / 1000, mups: (mups.coverages ?? mups).length };
}

const print = (line) => writeSync(1, `${JSON.stringify(line)}\n`);

try {
  const first = await timeOnce();
  print({ ...first, peakBytes: peakBytes(), path: choosePath(new Search(table, options)) });
  for (let runs = 0, spent = first.seconds; runs < MAX_RUNS && spent < repeatSeconds; runs++) {
    const again = await timeOnce();
    spent += again.seconds;
    print(again);
  }
} catch (error) {
  if (error.code !== 'LIMIT_EXCEEDED') throw error;
  print({ refused: true });
}
