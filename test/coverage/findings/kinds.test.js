import fc from 'fast-check';
import { coverageOf } from '../../../src/coverage/count-table.js';
import { gapFigures } from '../../../src/coverage/findings/figures.js';
import { GapEvidence, tallyKinds } from '../../../src/coverage/findings/kinds.js';
import { orderByPriority } from '../../../src/coverage/findings/priority.js';
import { GAP_KINDS } from '../../../src/coverage/findings/types.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { selectMups } from '../../../src/coverage/mup-selection.js';
import { ANY, levelOf } from '../../../src/coverage/pattern.js';
import { seededRandom } from '../../../src/coverage/random.js';
import { MUP_STATUSES } from '../../../src/coverage/statuses/types.js';
import { randomTable, sizesOf } from '../search/tables.js';
import { exactLogFisher, expectClose } from '../statistics/exact.js';
import { allPatterns } from '../statuses/cases.js';
import { gapsOf } from './runs.js';

function naiveEvidence(table, pattern) {
  const level = levelOf(pattern);
  if (level < 2) return { kind: 'RARE', expected: NaN, pValue: NaN };
  const set = [...pattern.keys()].filter((at) => pattern[at] !== ANY);
  const without = (...dropped) =>
    coverageOf(
      table,
      pattern.map((code, at) => (dropped.includes(at) ? ANY : code)),
    );
  const pairs = set.flatMap((a) => set.filter((b) => b > a).map((b) => [without(a, b), without(a), without(b)]));
  const pValue = Math.exp(Math.max(...pairs.map((counts) => exactLogFisher(without(), ...counts))));
  const patterns = allPatterns(table.attributes).filter((other) => levelOf(other) === level).length;
  return {
    kind: pValue <= 0.05 / (2 ** (level - 1) * patterns) ? 'UNEXPECTED' : 'THIN',
    expected: Math.min(...pairs.map(([total, a, b]) => (a * b) / total)),
    pValue,
  };
}

const anyGaps = fc.noBias(
  fc
    .record({
      sizes: sizesOf([2, 2, 3, 4], 2, 5),
      rows: fc.integer({ min: 0, max: 90 }),
      seed: fc.integer(),
      skew: fc.constantFrom(1, 2),
      echo: fc.constantFrom(0, 0.5, 0.9),
      maxWeight: fc.constantFrom(1, 6),
      threshold: fc.constantFrom(1, 4, 12),
    })
    .map(({ threshold, ...shape }) => gapsOf(randomTable(shape), { threshold })),
);

test('kinds, expected rows and p-values are those of the definition', () => {
  const seen = new Set();
  fc.assert(
    fc.property(anyGaps, (gaps) => {
      const figures = gapFigures(gaps);
      const evidence = new GapEvidence(gaps.table);
      gaps.kinds.forEach((kind, index) => {
        const pattern = patternAt(gaps.mups, index);
        const naive = naiveEvidence(gaps.table, pattern);
        const alone = evidence.of(pattern);
        seen.add(naive.kind);
        expect([GAP_KINDS[kind], GAP_KINDS[figures.kinds[index]], alone.kind]).toEqual([
          naive.kind,
          naive.kind,
          naive.kind,
        ]);
        expect([figures.expected[index], alone.expected ?? NaN]).toEqual([naive.expected, naive.expected]);
        for (const pValue of [figures.pValues[index], alone.pValue ?? NaN])
          expectClose(Math.log(pValue), Math.log(naive.pValue));
      });
    }),
    { numRuns: 50 },
  );
  expect([...seen].sort()).toEqual(GAP_KINDS.toSorted());
});

test('a long list, which is counted in cubes, gets what each MUP gets alone', () => {
  const table = randomTable({ sizes: new Array(11).fill(2), rows: 4000, seed: 1, skew: 1, echo: 0.3, maxWeight: 5 });
  const gaps = gapsOf(table, { threshold: 60 });
  const { kinds, expected, pValues } = gapFigures(gaps);
  const evidence = new GapEvidence(table);
  expect(kinds.length).toBeGreaterThan(5000);
  expect(Buffer.compare(kinds, gaps.kinds)).toBe(0);
  for (let index = 0; index < kinds.length; index += 97) {
    expect(evidence.of(patternAt(gaps.mups, index))).toEqual({
      kind: GAP_KINDS[kinds[index]],
      expected: expected[index],
      pValue: pValues[index],
    });
  }
});

describe('priority', () => {
  const reviewed = fc.tuple(anyGaps, fc.integer(), fc.boolean()).map(([gaps, seed, hasPopulation]) => {
    const random = seededRandom(seed);
    const sizes = gaps.table.attributes.map(({ values }) => values.length).slice(0, 3);
    const other = randomTable({ sizes, rows: 12, seed, skew: 1, echo: 0, maxWeight: 3 });
    const population = hasPopulation ? { floor: 0.8, tables: [other] } : undefined;
    return { ...gaps, population, statuses: gaps.statuses.map(() => Math.floor(random() ** 2 * 4)) };
  });

  function naiveOrder(gaps) {
    const { expected, populationShares } = gapFigures(gaps);
    const keyOf = (index) => {
      const tier = { MATERIAL: 0, UNREVIEWED: 1 }[MUP_STATUSES[gaps.statuses[index]]] ?? 2;
      const share = Number.isNaN(populationShares[index]) ? -1 : populationShares[index];
      const within =
        GAP_KINDS[gaps.kinds[index]] === 'UNEXPECTED'
          ? [gaps.mups.coverages[index] - expected[index]]
          : [-share, levelOf(patternAt(gaps.mups, index)), -expected[index] || 0];
      return [tier, gaps.kinds[index], ...within, index];
    };
    const keys = Array.from(gaps.kinds, (_, index) => keyOf(index));
    return keys
      .sort((a, b) => a.map((part, at) => part - b[at]).find((difference) => difference !== 0))
      .map((key) => key.at(-1));
  }

  test('the whole order is that of the definition, and so is any page of it', () => {
    const filters = fc.record(
      { kinds: fc.subarray([0, 1, 2]), statuses: fc.subarray([0, 1, 2, 3]), level: fc.nat(4) },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(reviewed, filters, fc.integer({ min: -1, max: 30 }), fc.nat(6), (gaps, filter, after, count) => {
        const whole = orderByPriority(gaps);
        expect([...whole]).toEqual(naiveOrder(gaps));
        const pageOf = (order) =>
          [...selectMups(gaps.mups, filter, gaps.statuses, order, gaps.kinds)]
            .filter((place) => place > after)
            .slice(0, count)
            .map((place) => [place, order[place]]);
        expect(pageOf(orderByPriority(gaps, { filter, after, count }))).toEqual(pageOf(whole));
      }),
      { numRuns: 100 },
    );
  });
});

test('the tally counts every kind, and the open gaps apart', () => {
  expect(tallyKinds(Uint8Array.of(0, 2, 2, 2, 2), Uint8Array.of(3, 0, 1, 2, 3))).toEqual([
    { kind: 'RARE', mupCount: 1, openCount: 0 },
    { kind: 'UNEXPECTED', mupCount: 0, openCount: 0 },
    { kind: 'THIN', mupCount: 4, openCount: 2 },
  ]);
});
