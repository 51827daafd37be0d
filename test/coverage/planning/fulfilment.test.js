import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { ANY, conditionsOf, generalises } from '../../../src/coverage/pattern.js';
import { planFulfilment } from '../../../src/coverage/planning/fulfilment.js';
import { allCombinations, allPatterns, attributesOf } from '../statuses/cases.js';

const attributes = attributesOf([2, 3]);
const planOf = (items, targets = []) => ({
  items: items.map(([pattern, rows]) => ({ conditions: conditionsOf(pattern, attributes), rows })),
  targets: targets.map(([pattern, coverage, deficit]) => ({
    conditions: conditionsOf(pattern, attributes),
    coverage,
    deficit,
  })),
});

/** Tries every way to give each row to an item or to none. */
function mostCredited(rows, items) {
  if (rows.length === 0) return 0;
  const given = items.map(([pattern, room], at) =>
    room > 0 && generalises(pattern, rows[0])
      ? 1 + mostCredited(rows.slice(1), items.with(at, [pattern, room - 1]))
      : 0,
  );
  return Math.max(mostCredited(rows.slice(1), items), ...given);
}

test('as many added rows are credited as can be, each to one item', () => {
  const rows = (maxLength) => fc.array(fc.constantFrom(...allCombinations(attributes)), { maxLength, size: 'max' });
  const item = fc.tuple(fc.constantFrom(...allPatterns(attributes)), fc.integer({ min: 1, max: 3 }));
  fc.assert(
    fc.property(rows(6), rows(7), fc.array(item, { maxLength: 5 }), (old, added, items) => {
      const [before, after] = [old, [...old, ...added]].map((codes) => tableFromCodes(attributes, codes));
      const { rowsFulfilled, itemRows } = planFulfilment(planOf(items), before, after);
      expect(rowsFulfilled).toBe(mostCredited(added, items));
      expect(
        mostCredited(
          added,
          items.map(([pattern], at) => [pattern, itemRows[at]]),
        ),
      ).toBe(rowsFulfilled);
      expect(itemRows.filter((credited, at) => credited > items[at][1])).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test('versions are matched by text, whatever their order and domains', () => {
  const before = tableFromCodes(attributes, [[1, 2]], [4]);
  const reordered = [
    { name: 'a1', values: ['new', 'v2'] },
    { name: 'extra', values: ['x'] },
    { name: 'a0', values: ['v1', 'v0'] },
  ];
  const after = tableFromCodes(
    reordered,
    [
      [1, 0, 0],
      [0, 0, 0],
    ],
    [4 + 6e9, 2],
  );
  const plan = planOf(
    [
      [[1, 2], 7e9],
      [[1, ANY], 2],
      [[ANY, 0], 5],
    ],
    [
      [[1, 2], 4, 6e9 + 1],
      [[1, ANY], 4, 6e9 + 1],
      [[ANY, 0], 0, 5],
    ],
  );
  expect(planFulfilment(plan, before, after)).toEqual({
    rowsFulfilled: 6e9 + 2,
    itemRows: [6e9, 2, 0],
    targetsCovered: 1,
  });
});

test('rows that only replace others earn nothing', () => {
  const [before, after] = [[[1, 0]], [[1, 1]]].map((rows) => tableFromCodes(attributes, rows));
  expect(
    planFulfilment(
      planOf([
        [[1, ANY], 1],
        [[0, 2], 1],
      ]),
      before,
      after,
    ).itemRows,
  ).toEqual([0, 0]);
});
