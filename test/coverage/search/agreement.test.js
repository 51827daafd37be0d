import fc from 'fast-check';
import { apriori, naive } from '../../../bench/search/baselines.js';
import { anySearch, fingerprint, METHODS, sizesOf, takes, unpack } from './tables.js';

const withALargeDomain = (large) =>
  fc
    .tuple(fc.constantFrom(...large), sizesOf([1, 2, 3], 1, 3), fc.nat(3))
    .map(([size, small, at]) => small.toSpliced(at, 0, size));

// Each shape reaches code that the others do not.
const SHAPES = [
  ['small tables', 200, anySearch(sizesOf([1, 2, 3, 4], 0, 5), 40)],
  ['yes/no attributes', 30, anySearch(sizesOf([1, 2, 2, 2], 6, 8), 120)],
  ['vectors of several tiles', 4, anySearch(fc.constant([30, 30, 30]), 30_000, { minRows: 20_000, levels: [1, 2] })],
  ['many rows', 12, anySearch(sizesOf([3, 5, 8], 4, 4), 2500)],
  ['a large domain', 20, anySearch(withALargeDomain([40, 255, 256, 257]), 600)],
  [
    'keys of several words',
    12,
    anySearch(sizesOf([2, 2, 4], 22, 26), 60, { levels: [1, 2] }),
    ['dense', 'PATTERN_COMBINER'],
  ],
];

test.each(SHAPES.map(([name, runs, searches, unfit = []]) => ({ name, runs, searches, unfit })))(
  'every algorithm and path agrees with the naive search on $name',
  ({ runs, searches, unfit }) => {
    fc.assert(
      fc.property(searches, ({ table, options }) => {
        const expected = naive(table, options);
        for (const [name, method] of Object.entries(METHODS)) {
          if (!unfit.includes(name) && takes(name, table))
            expect([name, unpack(method(table, options))]).toEqual([name, expected]);
        }
        expect(apriori(table, options).mups).toEqual(expected.mups);
      }),
      { numRuns: runs, endOnFailure: true },
    );
  },
);

test('on tables too large for the naive search, the paths agree with Pattern-Breaker', () => {
  fc.assert(
    fc.property(anySearch(sizesOf([1, 2, 2, 2, 3], 9, 11), 3000), ({ table, options }) => {
      const expected = fingerprint(METHODS.PATTERN_BREAKER(table, options));
      for (const path of ['dense', 'wide', 'merging', 'sparse'].filter((name) => takes(name, table)))
        expect(fingerprint(METHODS[path](table, options))).toEqual(expected);
    }),
    { numRuns: 25, endOnFailure: true },
  );
});
