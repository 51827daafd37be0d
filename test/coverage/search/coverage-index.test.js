import fc from 'fast-check';
import { coverageOf } from '../../../src/coverage/count-table.js';
import { CoverageIndex } from '../../../src/coverage/search/coverage-index.js';
import { anyTable, sizesOf, tableOf } from './tables.js';

test('agrees with a scan, in any order of look-ups', () => {
  const picks = fc.array(fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 6, maxLength: 6 }), { minLength: 60 });
  fc.assert(
    fc.property(anyTable(sizesOf([1, 2, 3, 40, 300], 0, 6), 2000), picks, (table, picks) => {
      const index = new CoverageIndex(table);
      for (const pick of picks) {
        // Values come from a few rows, so that patterns match something and share prefixes.
        const pattern = table.columns.map((column, at) => (pick[at] < 0 ? -1 : (column[pick[at] * 7] ?? 0)));
        expect(index.coverage(pattern)).toBe(coverageOf(table, pattern));
      }
    }),
    { numRuns: 60 },
  );
});

test('counts nothing in a table with empty domains', () => {
  expect(new CoverageIndex(tableOf([0, 2], [])).coverage([-1, -1])).toBe(0);
  expect(new CoverageIndex(tableOf([0, 2], [])).coverage([-1, 1])).toBe(0);
});
