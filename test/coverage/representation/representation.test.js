import fc from 'fast-check';
import { rowCountOf, tableFromCodes } from '../../../src/coverage/count-table.js';
import { runTableOf } from '../../../src/coverage/findings/types.js';
import { conditionsOf, MISSING, patternKey, patternText } from '../../../src/coverage/pattern.js';
import { seededRandom } from '../../../src/coverage/random.js';
import { Representation } from '../../../src/coverage/representation/representation.js';
import { findShortfalls } from '../../../src/coverage/representation/shortfall-search.js';
import { ShortfallTest } from '../../../src/coverage/representation/shortfall-test.js';
import { Weights } from '../../../src/coverage/representation/weights.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { Review } from '../../../src/coverage/statuses/review.js';
import { conditions, decision, tableOfLines } from '../findings/runs.js';
import { randomTable } from '../search/tables.js';
import { expectClose } from '../statistics/exact.js';
import { allCombinations, arbitraryRules, plainReview, rule } from '../statuses/cases.js';
import { representNaively } from './naive.js';

const compare = (table, tables, more = {}) =>
  new Representation({
    table,
    threshold: 30,
    review: plainReview(table.attributes, more),
    population: { floor: 0.8, tables },
  });

const keysOf = (shares) => shares.map((share) => patternKey(share.conditions)).sort();

/** Either side may have values that the other lacks, and missing ones. Most combinations have rows, so deep shortfalls come up. */
const anyBasis = fc.integer({ min: 2, max: 4 }).chain((width) => {
  const names = ['a', 'b', 'c', 'd'].slice(0, width);
  const domains = fc.constantFrom(['x', 'y'], ['x', 'y'], ['y', 'x'], ['x', 'y', 'z'], ['x', MISSING, 'y']);
  const tableOver = (chosen, weightOf) =>
    fc
      .tuple(fc.tuple(...chosen.map(() => domains)), fc.integer(), fc.constantFrom(0.05, 0.3, 0.8))
      .map(([values, seed, empty]) => {
        const random = seededRandom(seed);
        const attributes = chosen.map((name, at) => ({ name, values: values[at] }));
        const rows = allCombinations(attributes);
        return tableFromCodes(
          attributes,
          rows,
          rows.map((_, row) => (row > 0 && random() < empty ? 0 : weightOf(random()))),
        );
      });
  const populationTable = fc
    .tuple(
      fc.oneof(fc.constant(names), fc.shuffledSubarray(names, { minLength: 1 })),
      fc.constantFrom(1, 0.37),
      fc.constantFrom(undefined, undefined, 90, 5000),
    )
    .chain(([chosen, scale, sampleSize]) =>
      tableOver(chosen, (draw) => scale * Math.ceil(10 + 20 * draw)).map((table) => ({ ...table, sampleSize })),
    );
  const common = names.map((name) => ({ name, values: ['x', 'y'] }));
  const anyDecision = fc
    .tuple(fc.subarray(names), fc.constantFrom('x', 'y', 'z'), fc.constantFrom('MATERIAL', 'IMMATERIAL'))
    .map(([chosen, value, verdict]) => decision(Object.fromEntries(chosen.map((name) => [name, value])), verdict));
  return fc
    .record({
      table: fc.constantFrom(4, 30, 300).chain((most) => tableOver(names, (draw) => Math.ceil(most * (0.5 + draw)))),
      population: fc.record({
        floor: fc.constantFrom(0.5, 0.8, 1),
        tables: fc.array(populationTable, { minLength: 1, maxLength: 3 }),
      }),
      threshold: fc.constantFrom(1, 8, 60),
      maxLevel: fc.constantFrom(undefined, undefined, undefined, 1, 2),
      runAttributes: fc.subarray([...names.keys()], { minLength: width - 1 }),
      rules: fc.oneof(fc.constant([]), arbitraryRules(common, { maxRules: 1, minClauses: 2 })),
      decisions: fc.uniqueArray(anyDecision, { maxLength: 3, selector: ({ id }) => id }),
    })
    .map(({ runAttributes, rules, decisions, ...basis }) => ({
      ...basis,
      review: { versionAttributes: basis.table.attributes, runAttributes, rules, decisions },
    }));
});

test('shares, shortfalls and the share in gaps are those of a naive search of all patterns', () => {
  const levelsSeen = new Set();
  fc.assert(
    fc.property(fc.noBias(anyBasis), (basis) => {
      const naive = representNaively(basis);
      fc.pre(naive.isValid);
      const representation = new Representation(basis);
      expect(keysOf(representation.shortfalls())).toEqual(keysOf(naive.shortfalls));
      for (const share of naive.shortfalls) levelsSeen.add(share.conditions.length);

      const comparable = [...representation.comparable(4)].map(({ pattern }) => ({
        conditions: conditionsOf(pattern, representation.attributes),
      }));
      expect(keysOf(comparable)).toEqual(keysOf(naive.shares));
      for (const { conditions, coverage, comparedRows, populationShare, underRepresented } of naive.shares) {
        const share = representation.shareOf(conditions);
        if (comparedRows === 0) expect(share).toBeUndefined();
        else {
          expect([share.coverage, share.comparedRows, share.underRepresented]).toEqual([
            coverage,
            comparedRows,
            underRepresented,
          ]);
          expectClose(share.populationShare, populationShare);
        }
      }
      const { mups } = findMups(runTableOf(basis), basis);
      const withStatuses = new Representation({ ...basis, mups, statuses: new Review(basis.review).statusesOf(mups) });
      for (let level = 0; level <= basis.review.runAttributes.length; level++) {
        const expected = naive.shareInGaps(level) ?? -1;
        expectClose(representation.shareInGaps(level) ?? -1, expected);
        expectClose(withStatuses.shareInGaps(level) ?? -1, expected);
      }
    }),
    { numRuns: 150 },
  );
  expect([...levelsSeen]).toEqual(expect.arrayContaining([1, 2, 3]));
});

describe('data drawn from the population itself', () => {
  const TRIALS = 100;
  const world = randomTable({ sizes: [2, 3, 4, 3], rows: 400, seed: 7, skew: 2, echo: 0.3, maxWeight: 9 });
  const members = Array.from(world.counts, (count, row) => new Array(count).fill(row)).flat();

  function draw(rows, random) {
    const counts = new Float64Array(world.counts.length);
    for (let row = 0; row < rows; row++) counts[members[Math.floor(random() * members.length)]]++;
    const codes = Array.from(counts, (_, row) => world.columns.map((column) => column[row]));
    return tableFromCodes(world.attributes, codes, counts);
  }

  // At a floor of 1 every group is right at the limit, which is the worst case.
  test.each([
    ['exact', () => world],
    ['a sample', (random) => ({ ...draw(500, random), sampleSize: 500 })],
  ])('gives a false shortfall in under 5%% of trials, where the table is %s', (_, tableOf) => {
    const alarms = Array.from({ length: TRIALS }, (_, seed) => {
      const random = seededRandom(seed);
      const table = draw(2000, random);
      const population = { floor: 1, tables: [tableOf(random)] };
      return new Representation({
        table,
        threshold: 30,
        review: plainReview(table.attributes),
        population,
      }).shortfalls();
    }).filter((shortfalls) => shortfalls.length > 0);
    expect(alarms.length).toBeLessThan(0.05 * TRIALS);
  });
});

test('a group that is tiny overall can be short where few rows have its other attribute', () => {
  const table = tableOfLines(
    ['site', 'test'],
    [
      ['a', 'pos', 0],
      ['b', 'pos', 100],
      ['a', MISSING, 1],
    ],
  );
  const world = tableOfLines(
    ['site', 'test'],
    [
      ['a', 'pos', 1],
      ['b', 'pos', 1],
      ['b', MISSING, 10_000],
    ],
  );
  expect(compare(table, [world]).shortfalls()).toMatchObject([
    { conditions: conditions({ site: 'a', test: 'pos' }), expected: 50 },
  ]);
});

test('a search that would grow too large stops after a whole level, and says which', () => {
  const table = tableOfLines(
    ['a', 'b'],
    [
      ['x', 'x', 500],
      ['y', 'y', 500],
      ['x', 'y', 0],
    ],
  );
  const shares = compare(table, [
    tableOfLines(
      ['a', 'b'],
      [
        ['x', 'x', 1],
        ['y', 'y', 1],
        ['x', 'y', 1],
        ['y', 'x', 1],
      ],
    ),
  ]);
  const search = { shares, data: new Weights(table), test: new ShortfallTest(shares, 0.8), maxLevel: 2 };
  expect(findShortfalls(search)).toEqual({
    patterns: [
      [0, 1],
      [1, 0],
    ],
    level: 2,
  });
  expect(findShortfalls({ ...search, mostCandidates: 3 })).toEqual({ patterns: [], level: 1 });
});

describe('a small trial', () => {
  const trial = tableOfLines(
    ['sex', 'race'],
    [
      ['F', 'Black', 10],
      ['F', 'White', 290],
      ['M', 'Black', 40],
      ['M', 'White', 250],
      [MISSING, 'White', 7],
      ['M', 'Wite', 3],
    ],
  );
  const bySex = tableOfLines(
    ['sex'],
    [
      ['F', 50],
      ['M', 50],
    ],
  );
  const byRace = tableOfLines(
    ['race'],
    [
      ['Black', 0.3],
      ['White', 0.6],
      ['Asian', 0.1],
    ],
  );

  test('has its shortfalls, which decisions and rules can name although the data lacks the value', () => {
    const summary = (more) =>
      compare(trial, [bySex, byRace], more)
        .shortfalls()
        .map((share) => [patternText(share.conditions), Math.round(share.expected), share.status]);
    expect(summary({ decisions: [decision({ race: 'Asian' }, 'IMMATERIAL')] })).toEqual([
      ['race = Black', 180, 'UNREVIEWED'],
      ['race = Asian', 60, 'IMMATERIAL'],
    ]);
    expect(summary({ rules: [rule(['race', ['Asian']])] })).toEqual([['race = Black', 200, 'UNREVIEWED']]);
  });

  test('infers nothing across tables', () => {
    const representation = compare(trial, [bySex, byRace]);
    expect(() => representation.shares(['race', 'sex'])).toThrow(
      'No table of the population has "sex" and "race" together',
    );
    expect([representation.shareInGaps(1), representation.populationShare([0, 0])]).toEqual([null, null]);
  });

  test('gives a ratio with its interval, but none to a value that only the data has', () => {
    const shares = compare(trial, [byRace]).shares(['race']);
    expect(shares.map((share) => share.conditions[0].value)).toEqual(['Black', 'White', 'Asian']);
    expect(Object.values(shares[0].ratio).map((ratio) => ratio.toFixed(3))).toEqual(['0.278', '0.213', '0.361']);
  });

  test('has an enrolment table of race by sex that accounts for every row', () => {
    const { attributes, rows, excludedRows } = compare(trial, [bySex, byRace], {
      rules: [rule(['race', ['Wite']])],
    }).enrolment();
    const cells = Object.fromEntries(
      rows.map((row) => [
        patternText(row.conditions),
        [row.coverage, row.expected && Math.round(10 * row.expected) / 10],
      ]),
    );
    expect([attributes, rows.length, excludedRows]).toEqual([['race', 'sex'], 16, 3]);
    expect(cells).toMatchObject({
      'race = Black, sex = F': [10, null],
      'race = White, sex = (missing)': [7, null],
      'race = Asian': [0, 59.7],
      'sex = F': [300, 295],
      'all rows': [rowCountOf(trial) - 3, 597],
    });
  });
});
