import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { ANY, conditionsOf } from '../../../src/coverage/pattern.js';
import { recheckPlan } from '../../../src/coverage/planning/recheck.js';
import { attributesOf, plainReview, rule } from '../statuses/cases.js';

const attributes = attributesOf([2, 2]);
const at = (...codes) => conditionsOf(codes, attributes);
const table = tableFromCodes(
  attributes,
  [
    [0, 0],
    [0, 1],
  ],
  [3, 3],
);
const review = plainReview(attributes, { rules: [rule(['a0', ['v1']], ['a1', ['v1']])] });
const request = { threshold: 3, level: 1 };
const item = { conditions: at(1, ANY), example: at(1, 0), rows: 3, cost: 3, targets: [0] };
const sound = {
  items: [item],
  targets: [{ conditions: at(1, ANY), coverage: 0, deficit: 3 }],
  totalRows: 3,
  lowerBound: 3,
  totalCost: 3,
  costLowerBound: 3,
};
const empty = { items: [], targets: [], totalRows: 0, lowerBound: 0, totalCost: 0, costLowerBound: 0 };

test('a sound plan passes', () => {
  expect(() => recheckPlan(sound, table, review, request)).not.toThrow();
});

test.each([
  ['gets too few rows', { items: [{ ...item, rows: 2 }] }],
  ['asks for 3.5 rows', { items: [{ ...item, rows: 3.5 }] }],
  ['breaks rule 1', { items: [{ ...item, example: at(1, 1) }] }],
  ['not one of its rows', { items: [{ ...item, example: at(0, 0) }] }],
  ['a target that it does not match', { items: [{ ...item, conditions: [] }] }],
  ['not the sum', { totalRows: 4 }],
  ['beats its lower bound', { lowerBound: 4 }],
  ['a MUP stays open', empty],
])('a plan is caught where: %s', (fault, change) => {
  expect(() => recheckPlan({ ...sound, ...change }, table, review, request)).toThrow(fault);
});

test('a plan is caught where it forgets a material pattern under a waived MUP', () => {
  const decisions = [
    { id: 'waived', verdict: 'IMMATERIAL', conditions: at(1, ANY) },
    { id: 'kept', verdict: 'MATERIAL', conditions: at(1, 0) },
  ];
  expect(() => recheckPlan(empty, table, { ...review, decisions }, { ...request, level: 2 })).toThrow(
    'a0 = v1, a1 = v0 stays open',
  );
});
