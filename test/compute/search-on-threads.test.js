import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { naive } from '../../bench/search/baselines.js';
import { range } from '../../bench/search/synthetic.js';
import { WideSearch } from '../../dist/coverage/search/auto/wide.js';
import { findMups } from '../../dist/coverage/search/find-mups.js';
import { Search } from '../../dist/coverage/search/search.js';
import { CountingThread } from '../../dist/compute/threads/counting-thread.js';
import { searchOnThreads } from '../../dist/compute/threads/search-on-threads.js';
import { wideOnThreads } from '../../dist/compute/threads/wide-on-threads.js';
import { anySearch, identityMatrix, randomTable, sizesOf, unpack } from '../coverage/search/tables.js';

const wideShape = { sizes: range(40).fill(2), rows: 150_000, seed: 1, skew: 2 };
const wideOptions = { threshold: 1080, maxLevel: 4 };
const wideTable = randomTable(wideShape);

function forAnySearch(check) {
  const property = fc.asyncProperty(anySearch(sizesOf([1, 2, 3, 4], 1, 6), 200), async ({ table, options }) => {
    const search = new Search(table, options);
    fc.pre(!search.isTrivial);
    expect(unpack(await check(search))).toEqual(naive(table, options));
  });
  return fc.assert(property, { numRuns: 40, endOnFailure: true });
}

test('the wide path on three threads agrees with the naive search', () => {
  return forAnySearch((search) => wideOnThreads(search, 3));
});

test('so it does when the worker threads do all the counting', async () => {
  const helpers = [CountingThread.take(), CountingThread.take()];
  await forAnySearch(async (search) => {
    const wide = new WideSearch(search, 3);
    const [first, second] = await Promise.all(helpers.map((helper, at) => helper.help(wide.job, at + 1)));
    expect(first + second).toBe(wide.job.itemCount);
    return search.run(() => wide.finish());
  });
  for (const helper of helpers) helper.release();
});

test('searches that overlap each give the answer of one thread', async () => {
  const expected = findMups(wideTable, wideOptions);
  expect(expected.mups.coverages.length).toBeGreaterThan(100);
  const searches = [2, 3].map((threads) => searchOnThreads(wideTable, { ...wideOptions, threads }));
  expect(await Promise.all(searches)).toEqual([expected, expected]);
});

test.each(['AUTO', 'DEEP_DIVER'])('a small search by %s gives the same answer too', async (algorithm) => {
  for (const threshold of [4, 7]) {
    const options = { threshold, algorithm };
    expect(await searchOnThreads(identityMatrix(6), options)).toEqual(findMups(identityMatrix(6), options));
  }
});

test('a failure rejects, and the next search is unharmed', async () => {
  const options = { ...wideOptions, threads: 2 };
  await expect(searchOnThreads(wideTable, { ...options, threads: 0 })).rejects.toThrow(/threads/);
  await expect(searchOnThreads(wideTable, { ...options, maxMups: 5 })).rejects.toThrow(/more than 5 MUPs/);
  const onProgress = () => {
    throw new Error('Cancelled');
  };
  await expect(searchOnThreads(wideTable, { ...options, onProgress })).rejects.toThrow('Cancelled');
  expect(await searchOnThreads(wideTable, options)).toEqual(findMups(wideTable, wideOptions));
});

test('a thread that ends fails its request', async () => {
  const helper = CountingThread.take();
  const help = helper.help(new WideSearch(new Search(wideTable, { threshold: 1, maxLevel: 5 }), 2).job, 1);
  helper.end();
  await expect(help).rejects.toThrow(/ended before/);
});

test('a wide search starts a thread, which does not keep the process alive', () => {
  const moduleAt = (path) => JSON.stringify(new URL(`../../${path}`, import.meta.url));
  const script = `
    import { attributesOf, randomRows } from ${moduleAt('bench/search/synthetic.js')};
    import { tableFromCodes } from ${moduleAt('dist/coverage/count-table.js')};
    import { searchOnThreads } from ${moduleAt('dist/compute/threads/search-on-threads.js')};
    process.on('worker', () => console.log('thread'));
    const { sizes, rows } = randomRows(${JSON.stringify(wideShape)});
    const table = tableFromCodes(attributesOf(sizes), rows);
    for (const round of [1, 2]) await searchOnThreads(table, { ...${JSON.stringify(wideOptions)}, threads: 2 });
    console.log('done');`;
  const output = execFileSync(process.execPath, ['--input-type=module'], { input: script, timeout: 50_000 });
  expect(output.toString().trim().split('\n').sort()).toEqual(['done', 'thread']);
});
