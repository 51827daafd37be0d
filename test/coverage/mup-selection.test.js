import fc from 'fast-check';
import { keyLayoutOf, writePattern } from '../../src/coverage/mup-list.js';
import { orderMups, selectMups } from '../../src/coverage/mup-selection.js';
import { ANY, levelOf, valueCountOf } from '../../src/coverage/pattern.js';

// Value counts here pass 2^53.
const SIZES = [2, 3, 2 ** 20 + 1, 2 ** 20 + 3, 2 ** 20 + 5];
const patterns = fc.tuple(...SIZES.map(() => fc.integer({ min: ANY, max: 1 })));
const entries = fc.array(fc.record({ pattern: patterns, coverage: fc.nat(4), status: fc.nat(3) }), {
  maxLength: 60,
  size: 'max',
});
const filters = fc.record(
  {
    level: fc.nat(6),
    attributes: fc.subarray([0, 3]),
    within: patterns.map(([code]) => SIZES.map((_, at) => (at === 1 ? code : ANY))),
    statuses: fc.subarray([0, 1, 2, 3]),
  },
  { requiredKeys: [] },
);

test('selecting and ordering agree with filter and sort', () => {
  fc.assert(
    fc.property(entries, filters, fc.constantFrom('LEVEL', 'DEFICIT', 'VALUE_COUNT'), (unsorted, filter, by) => {
      const list = unsorted.toSorted((a, b) => levelOf(a.pattern) - levelOf(b.pattern));
      const layout = keyLayoutOf(SIZES);
      const mups = {
        layout,
        keys: new Uint32Array(list.length * layout.wordsPerKey),
        coverages: Float64Array.from(list, ({ coverage }) => coverage),
        levelCounts: [0, 1, 2, 3, 4, 5].map((level) => list.filter(({ pattern }) => levelOf(pattern) === level).length),
      };
      list.forEach(({ pattern }, at) => writePattern(mups, at, pattern));
      const order = by === 'LEVEL' ? undefined : orderMups(mups, SIZES, by);
      const places = selectMups(
        mups,
        filter,
        Uint8Array.from(list, ({ status }) => status),
        order,
      );

      const compare = {
        LEVEL: () => 0,
        DEFICIT: (a, b) => a.coverage - b.coverage,
        VALUE_COUNT: (a, b) => Number(valueCountOf(b.pattern, SIZES) - valueCountOf(a.pattern, SIZES)),
      };
      const expected = list
        .toSorted(compare[by])
        .filter(
          ({ pattern, status }) =>
            (filter.level ?? levelOf(pattern)) === levelOf(pattern) &&
            (filter.statuses?.includes(status) ?? true) &&
            (filter.attributes ?? []).every((at) => pattern[at] !== ANY) &&
            (filter.within ?? []).every((code, at) => code === ANY || code === pattern[at]),
        );
      expect([...places].map((place) => order?.[place] ?? place)).toEqual(expected.map((entry) => list.indexOf(entry)));
    }),
    { numRuns: 300 },
  );
});
