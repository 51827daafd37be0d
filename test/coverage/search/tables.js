import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { attributesOf, randomRows, range } from '../../../bench/search/synthetic.js';
import { rowCountOf, tableFromCodes } from '../../../src/coverage/count-table.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { PATHS } from '../../../src/coverage/search/auto/choose-path.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { Search } from '../../../src/coverage/search/search.js';
import { ALGORITHMS } from '../../../src/coverage/search/types.js';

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

/** Jest's own comparison takes seconds over long typed arrays. */
export const fingerprint = ({ mups: { keys, coverages, levelCounts }, coverageGap }) => ({
  digest: createHash('sha256').update(keys).update(coverages).digest('hex'),
  levelCounts,
  coverageGap,
});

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

export const sizesOf = (sizes, minLength, maxLength) =>
  fc.array(fc.constantFrom(...sizes), { minLength, maxLength, size: 'max' });

/** Values with no rows, nearly constant and correlated attributes, and weights that sum past 2^32 all come up. */
export const anyTable = (sizes, maxRows, minRows = 0) =>
  fc
    .record({
      sizes,
      rows: fc.integer({ min: minRows, max: maxRows }),
      seed: fc.integer(),
      skew: fc.constantFrom(1, 2, 6, 40),
      echo: fc.constantFrom(0, 0.5, 0.95),
      maxWeight: fc.constantFrom(1, 1, 9, 70_000, 2 ** 36),
    })
    .map(randomTable);

const ANY_LEVEL = [undefined, undefined, undefined, undefined, 0, 1, 2, 3, 4, 7];

/** A table with a threshold that is anything from 1 to more than its rows, and perhaps a level cap. */
export function anySearch(sizes, maxRows, { minRows, levels = ANY_LEVEL } = {}) {
  const share = fc.constantFrom(0, 0.001, 0.004, 0.02, 0.05, 0.1, 0.3, 0.6, 1, 1.2);
  const cap = fc.constantFrom(...levels);
  return fc.noBias(fc.tuple(anyTable(sizes, maxRows, minRows), share, cap)).map(([table, share, maxLevel]) => ({
    table,
    options: { threshold: Math.max(1, Math.ceil(share * rowCountOf(table))), maxLevel },
  }));
}

/** Every algorithm, and every path of AUTO by force. */
export const METHODS = Object.fromEntries([
  ...ALGORITHMS.map((algorithm) => [algorithm, (table, options) => findMups(table, { ...options, algorithm })]),
  ...Object.entries(PATHS).map(([name, path]) => [name, (table, options) => new Search(table, options).run(path)]),
]);

/** The merging path counts in 32 bits, so AUTO never gives it a heavier table. */
export const takes = (method, table) => method !== 'merging' || rowCountOf(table) < 2 ** 32;
