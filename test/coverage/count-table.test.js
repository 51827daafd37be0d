import fc from 'fast-check';
import { coverageOf, projectTable, rowCountOf, tableFromCodes } from '../../src/coverage/count-table.js';
import { keyLayoutOf, patternAt, writePattern } from '../../src/coverage/mup-list.js';
import { ANY, requirePattern } from '../../src/coverage/pattern.js';

const attributesOf = (sizes) =>
  sizes.map((size, at) => ({ name: `a${at}`, values: Array.from({ length: size }, (_, code) => `v${code}`) }));
const sizesArbitrary = fc.array(fc.constantFrom(1, 2, 3, 4, 300, 70_000), { minLength: 1, maxLength: 6 });
const codesArbitrary = (sizes, min) => fc.tuple(...sizes.map((size) => fc.integer({ min, max: size - 1 })));

test('a table merges equal rows, sorts them and keeps every coverage', () => {
  const cases = sizesArbitrary.chain((sizes) =>
    fc.tuple(fc.constant(sizes), fc.array(codesArbitrary(sizes, 0), { maxLength: 30 })),
  );
  fc.assert(
    fc.property(cases, ([sizes, rows]) => {
      const table = tableFromCodes(attributesOf(sizes), [...rows, ...rows]);
      const text = (row) => row.map((code) => String(code).padStart(5, '0')).join();
      expect([...table.counts].map((_, row) => text(table.columns.map((column) => column[row])))).toEqual(
        [...new Set(rows.map(text))].sort(),
      );
      expect(rowCountOf(table)).toBe(2 * rows.length);
      const last = sizes.length - 1;
      const expected = 2 * rows.filter((row) => row[last] === 0).length;
      expect(
        coverageOf(
          table,
          sizes.map((_, at) => (at === last ? 0 : ANY)),
        ),
      ).toBe(expected);
      expect(coverageOf(projectTable(table, [last]), [0])).toBe(expected);
    }),
    { numRuns: 40 },
  );
});

test('a packed pattern reads back', () => {
  fc.assert(
    fc.property(
      sizesArbitrary.chain((sizes) => fc.tuple(fc.constant(sizes), codesArbitrary(sizes, ANY))),
      ([sizes, pattern]) => {
        const layout = keyLayoutOf(sizes);
        const list = { layout, keys: new Uint32Array(2 * layout.wordsPerKey) };
        writePattern(list, 1, pattern);
        expect(patternAt(list, 1)).toEqual(pattern);
      },
    ),
  );
});

test('a misspelt condition is refused with the nearest real one', () => {
  const attributes = [{ name: 'race', values: ['Hispanic', 'Other'] }];
  expect(() => requirePattern([{ attribute: 'race', value: 'Asian' }], attributes)).toThrow(
    'The choices are "Hispanic", "Other".',
  );
  expect(() => requirePattern([{ attribute: 'rase', value: 'Other' }], attributes)).toThrow('Did you mean "race"?');
  expect(() => requirePattern([{ attribute: 'race', value: 'hispnic' }], attributes)).toThrow(
    'Did you mean "Hispanic"?',
  );
});
