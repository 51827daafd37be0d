import fc from 'fast-check';
import { attributesOf, randomRows, range } from '../../../bench/search/synthetic.js';
import { rowCountOf, tableFromCodes } from '../../../src/coverage/count-table.js';
import { patternAt } from '../../../src/coverage/mup-list.js';

export const tableOf = (sizes, rows, weights) => tableFromCodes(attributesOf(sizes), rows, weights);

export function randomTable(shape) {
  const { sizes, rows, weights } = randomRows(shape);
  return tableOf(sizes, rows, weights);
}

export const identityMatrix = (n) =>
  tableOf(
    range(n).map(() => 2),
    range(n).map((row) => range(n).map((column) => Number(row === column))),
  );

/** A result in the form that the baselines give, after checking that its arrays agree with each other. */
export function unpack({ mups, coverageGap }) {
  const levels = mups.levelCounts.flatMap((count, level) => new Array(count).fill(level));
  expect(mups.levelCounts).toHaveLength(mups.layout.words.length + 1);
  expect(mups.coverages).toHaveLength(levels.length);
  expect(mups.keys).toHaveLength(levels.length * mups.layout.wordsPerKey);
  return {
    mups: levels.map((level, at) => ({ pattern: patternAt(mups, at), level, coverage: mups.coverages[at] })),
    coverageGap,
  };
}

const sizesOf = (sizes, minLength, maxLength) => fc.array(fc.constantFrom(...sizes), { minLength, maxLength });

export const anyTable = (sizes, maxRows) =>
  fc
    .record({
      sizes,
      rows: fc.integer({ min: 0, max: maxRows }),
      seed: fc.integer(),
      skew: fc.constantFrom(1, 2, 6, 40),
      echo: fc.constantFrom(0, 0.5, 0.95),
      maxWeight: fc.constantFrom(1, 1, 9, 2 ** 40),
    })
    .map(randomTable);

/** A table with a threshold that is anything from 1 to more than its rows, and perhaps a level cap. */
function anySearch(sizes, maxRows, maxLevel = fc.option(fc.nat(7), { nil: undefined, freq: 2 })) {
  const share = fc.constantFrom(0, 0.001, 0.004, 0.02, 0.05, 0.1, 0.3, 0.6, 1, 1.2);
  return fc.tuple(anyTable(sizes, maxRows), share, maxLevel).map(([table, share, maxLevel]) => ({
    table,
    options: { threshold: Math.max(1, Math.ceil(share * rowCountOf(table))), maxLevel },
  }));
}

/** Each shape reaches code that the others do not. */
export const SHAPES = {
  'small tables': { runs: 200, searches: anySearch(sizesOf([1, 2, 3, 4], 0, 5), 40) },
  'yes/no attributes': { runs: 25, searches: anySearch(sizesOf([1, 2, 2, 2], 6, 8), 120) },
  'many rows': { runs: 10, searches: anySearch(sizesOf([3, 5, 8], 4, 4), 2500) },
  'a large domain': {
    runs: 15,
    searches: anySearch(
      fc.tuple(fc.constantFrom(40, 255, 256, 257), sizesOf([1, 2, 3], 1, 3), fc.nat(3)).map(([large, small, at]) => {
        return small.toSpliced(at, 0, large);
      }),
      600,
    ),
  },
  'keys of several words': {
    runs: 10,
    searches: anySearch(sizesOf([1, 2, 2], 22, 26), 60, fc.constantFrom(1, 2)),
    tooManyCombinations: true,
  },
};
