import { naive } from '../../../bench/search/baselines.js';
import { range } from '../../../bench/search/synthetic.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { choosePath } from '../../../src/coverage/search/auto/choose-path.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { shareOf } from '../../../src/coverage/search/pattern-counts.js';
import { Search } from '../../../src/coverage/search/search.js';
import { identityMatrix, METHODS, randomTable, tableOf, takes, unpack } from './tables.js';

const X = -1;
const yesNo = (count) => range(count).map(() => 2);
const digits = (...rows) => rows.map((row) => [...row].map(Number));

describe.each(Object.entries(METHODS))('%s', (name, search) => {
  test("finds the one MUP of the paper's example", () => {
    const table = tableOf(yesNo(3), digits('010', '001', '000', '011', '001'));
    const mups = [{ pattern: [1, X, X], level: 1, coverage: 0 }];
    expect(unpack(search(table, { threshold: 1 }))).toEqual({ mups, coverageGap: 9 / 27 });
  });

  test('finds the 262 MUPs of the 10 × 10 identity matrix', () => {
    const { levelCounts } = search(identityMatrix(10), { threshold: 6 }).mups;
    expect(levelCounts).toEqual([0, 10, 0, 0, 0, 252, 0, 0, 0, 0, 0]);
  });

  test('gives the all-X pattern for empty domains and no rows', () => {
    const mups = [{ pattern: [X, X], level: 0, coverage: 0 }];
    expect(unpack(search(tableOf([0, 0], []), { threshold: 1 }))).toEqual({ mups, coverageGap: 1 });
  });

  test.each([65_534, 65_535, 65_536, 65_537, 2 ** 30 - 1, 2 ** 31, 2 ** 32, 2 ** 50])(
    'is exact around a threshold of %d',
    (threshold) => {
      const weights = [threshold - 1, threshold, threshold + 1, 1, threshold - 2];
      const table = tableOf([2, 3, 2], digits('000', '011', '120', '121', '101'), weights);
      if (takes(name, table)) expect(unpack(search(table, { threshold }))).toEqual(naive(table, { threshold }));
      else expect(() => search(table, { threshold })).toThrow('fewer than 2^32 rows');
    },
  );

  test('reports progress that rises to 1', () => {
    const shares = [];
    const table = randomTable({ sizes: yesNo(10), rows: 500, seed: 1 });
    search(table, { threshold: 5, onProgress: (share) => shares.push(share) });
    expect(shares.length).toBeGreaterThan(4);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares[0]).toBeGreaterThan(0);
    expect(shares.at(-1)).toBe(1);
  });
});

// DeepDiver would take seconds and a gigabyte: it keeps a bit for each value and MUP.
test.each(Object.keys(METHODS).filter((name) => name !== 'DEEP_DIVER'))('%s takes more than 2^16 values', (name) => {
  const rows = [[69_999, 0], [69_999, 1], [65_536, 1]]; // prettier-ignore
  const { mups } = METHODS[name](tableOf([70_000, 2], rows, [5, 2, 9]), { threshold: 3 });
  expect(mups.levelCounts).toEqual([0, 69_998, 2]);
  expect([patternAt(mups, 69_998), patternAt(mups, 69_999)]).toEqual([[65_536, 0], rows[1]]);
  expect([...mups.coverages.slice(-2)]).toEqual([0, 2]);
});

test('a search inside a progress callback does not disturb the outer one', () => {
  const table = randomTable({ sizes: yesNo(8), rows: 200, seed: 2 });
  const onProgress = () => METHODS.dense(identityMatrix(7), { threshold: 4 });
  expect(unpack(METHODS.dense(table, { threshold: 5, onProgress }))).toEqual(naive(table, { threshold: 5 }));
});

describe('AUTO on pattern graphs past 2^53', () => {
  test('is not slowed by 100 constant attributes', () => {
    const core = digits('00', '00', '01', '10', '10');
    const table = tableOf(
      yesNo(102),
      core.map((row) => [...range(100).map(() => 0), ...row]),
    );
    const { mups, coverageGap } = findMups(table, { threshold: 2 });
    expect(mups.levelCounts.slice(0, 3)).toEqual([0, 101, 0]);
    expect(coverageGap).toBe(1);
  });

  test('gives an exact gap where one-value attributes multiply the graph', () => {
    const core = randomTable({ sizes: [2, 3, 4], rows: 30, seed: 3 });
    const rows = range(core.counts.length).map((row) => [
      ...core.columns.map((column) => column[row]),
      ...range(70).fill(0),
    ]);
    const table = tableOf([2, 3, 4, ...range(70).fill(1)], rows, [...core.counts]);
    const expected = naive(core, { threshold: 3 });
    const { mups, coverageGap } = unpack(findMups(table, { threshold: 3 }));
    expect(mups.map((mup) => ({ ...mup, pattern: mup.pattern.slice(0, 3) }))).toEqual(expected.mups);
    expect(coverageGap).toBe(expected.coverageGap);
  });

  test('is not slowed by 100 nearly constant attributes, whose rare values are covered', () => {
    const rows = range(101).map((row) => range(100).map((column) => Number(row === column)));
    const { mups } = findMups(tableOf(yesNo(100), rows, range(101).fill(10)), { threshold: 10 });
    expect(mups.levelCounts[2]).toBe((100 * 99) / 2);
    expect(mups.coverages).toEqual(new Float64Array((100 * 99) / 2));
  });

  test('does not walk the covered levels under a cap', () => {
    expect(findMups(identityMatrix(40), { threshold: 21, maxLevel: 19 }).mups.coverages).toHaveLength(40);
  });

  test('divides counts that no double holds', () => {
    expect(shareOf(10n ** 400n, 4n * 10n ** 400n)).toBe(0.25);
    expect(shareOf(3n, 2n ** 200n)).toBe(3 / 2 ** 200);
    expect(shareOf(0n, 10n ** 400n)).toBe(0);
  });
});

test.each([
  ['dense', { sizes: yesNo(16), rows: 5000 }, { threshold: 10 }],
  ['wide', { sizes: yesNo(40), rows: 20_000 }, { threshold: 10, maxLevel: 4 }],
  ['merging', { sizes: [50, 42, 16, 15, 9, 7, 5, 2, 2], rows: 20_000, skew: 4 }, { threshold: 30 }],
  [
    'sparse',
    { sizes: [50, 42, 16, 15, 9, 7, 5, 2, 2], rows: 20_000, skew: 4, maxWeight: 2 ** 36 },
    { threshold: 2 ** 38 },
  ],
  ['sparse', { sizes: Array(30).fill(6), rows: 2000, echo: 0.95 }, { threshold: 30 }],
  ['sparse', { sizes: yesNo(20), rows: 5000, skew: 200 }, { threshold: 10 }],
  ['sparse', { sizes: yesNo(16), rows: 5000 }, { threshold: 10, maxBytes: 2 ** 20 }],
])('AUTO takes the %s path for case %#', (path, shape, options) => {
  expect(choosePath(new Search(randomTable({ ...shape, seed: 1 }), options))).toBe(path);
});

test.each([
  ['threshold', [0, -1, 1.5, NaN, Infinity, '3', undefined]],
  ['maxLevel', [-1, 0.5, NaN]],
  ['maxMups', [-1, NaN]],
  ['maxBytes', [0, NaN]],
  ['algorithm', ['QUICK', 'constructor']],
])('a bad %s is refused by name', (name, values) => {
  for (const value of values) {
    expect(() => findMups(identityMatrix(3), { threshold: 1, [name]: value })).toThrow(
      expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringContaining(name) }),
    );
  }
});
