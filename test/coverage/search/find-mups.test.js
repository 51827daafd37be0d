import fc from 'fast-check';
import { apriori, naive } from '../../../bench/search/baselines.js';
import { PATHS } from '../../../src/coverage/search/auto/choose-path.js';
import { Search } from '../../../src/coverage/search/search.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { ALGORITHMS } from '../../../src/coverage/search/types.js';
import { SHAPES, unpack } from './tables.js';

test.each(Object.keys(SHAPES))('every method agrees with the naive search on %s', (shape) => {
  const { runs, searches, tooManyCombinations } = SHAPES[shape];
  fc.assert(
    fc.property(searches, ({ table, options }) => {
      const expected = naive(table, options);
      for (const algorithm of ALGORITHMS) {
        if (algorithm === 'PATTERN_COMBINER' && tooManyCombinations) continue;
        expect([algorithm, unpack(findMups(table, { ...options, algorithm }))]).toEqual([algorithm, expected]);
      }
      for (const path of Object.keys(PATHS)) {
        if (path === 'dense' && tooManyCombinations) continue;
        expect([path, unpack(new Search(table, options).run(PATHS[path]))]).toEqual([path, expected]);
      }
      expect(apriori(table, options).mups).toEqual(expected.mups);
    }),
    { numRuns: runs, endOnFailure: true },
  );
});
