import fc from 'fast-check';
import { naive } from '../../../bench/search/baselines.js';
import { range } from '../../../bench/search/synthetic.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { hasMoreMupsThan } from '../../../src/coverage/search/runaway-guard.js';
import { Search } from '../../../src/coverage/search/search.js';
import { anySearch, identityMatrix, METHODS, randomTable, sizesOf, tableOf, unpack } from './tables.js';

const pastLimit = (words) => expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(words) });

describe.each(Object.entries(METHODS))('%s', (_, search) => {
  test('gives exactly maxMups MUPs, and refuses one more', () => {
    expect(search(identityMatrix(10), { threshold: 6, maxMups: 262 }).mups.coverages).toHaveLength(262);
    expect(() => search(identityMatrix(10), { threshold: 6, maxMups: 261 })).toThrow(
      pastLimit(/more than 261 MUPs.*maxLevel.*fewer attributes/),
    );
  });

  test('gives the whole answer or none, whatever the memory', () => {
    const table = randomTable({ sizes: [3, 4, 5, 6, 7], rows: 900, seed: 1 });
    const expected = naive(table, { threshold: 3 });
    const outcomes = range(12).map((step) => {
      let result;
      try {
        result = search(table, { threshold: 3, maxBytes: 1000 * 2 ** step });
      } catch (error) {
        expect(error).toEqual(pastLimit(/memory.*fewer attributes/));
        return 'refused';
      }
      expect(unpack(result)).toEqual(expected);
      return 'whole';
    });
    expect([outcomes[0], outcomes.at(-1)]).toEqual(['refused', 'whole']);
  });
});

test.each(['AUTO', 'PATTERN_BREAKER', 'PATTERN_COMBINER', 'DEEP_DIVER'])(
  '%s refuses the 40 × 40 identity matrix, which has 138 billion MUPs',
  (algorithm) => {
    expect(() => findMups(identityMatrix(40), { threshold: 21, algorithm, maxMups: 1_000_000 })).toThrow(
      pastLimit(/fewer attributes/),
    );
  },
);

test('Pattern-Combiner refuses too many combinations before it lists any, also under a level cap', () => {
  for (const width of [3, 200]) {
    const table = tableOf(range(width).fill(1000), [range(width).fill(0)]);
    const search = () => findMups(table, { threshold: 1, maxLevel: 1, algorithm: 'PATTERN_COMBINER' });
    expect(search).toThrow(pastLimit(/every combination.*AUTO/));
  }
});

describe('drawing MUPs at random', () => {
  test('shows that there are more than it could list', () => {
    expect(hasMoreMupsThan(10_000_000, new Search(identityMatrix(40), { threshold: 21 }))).toBe(true);
  });

  test('never claims more than there are, even when all are equally likely', () => {
    expect(hasMoreMupsThan(20 + 184_756, new Search(identityMatrix(20), { threshold: 11 }))).toBe(false);
    fc.assert(
      fc.property(anySearch(sizesOf([2, 3, 5], 4, 8), 400), ({ table, options }) => {
        const search = new Search(table, options);
        fc.pre(!search.isTrivial);
        expect(hasMoreMupsThan(findMups(table, options).mups.coverages.length, search)).toBe(false);
      }),
      { numRuns: 40 },
    );
  });
});
