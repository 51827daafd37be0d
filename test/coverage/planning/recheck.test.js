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
const outcome = { threshold: 3, targetsClosed: 1, targetsClosedBound: 1, rowsInWaivedGroups: 0 };
const sound = {
  outcome,
  materialLeftOpen: [],
  items: [item],
  targets: [{ conditions: at(1, ANY), coverage: 0, deficit: 3 }],
  totalRows: 3,
  lowerBound: 3,
  totalCost: 3,
  costLowerBound: 3,
};
const empty = {
  ...sound,
  outcome: { ...outcome, targetsClosed: 0 },
  items: [],
  targets: [],
  totalRows: 0,
  lowerBound: 0,
  totalCost: 0,
  costLowerBound: 0,
};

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
  ['it costs 3, and not 4', { totalCost: 4 }],
  ['it closes 1 targets, and not 2', { outcome: { ...outcome, targetsClosed: 2 } }],
  ['more than its bound', { outcome: { ...outcome, targetsClosedBound: 0 } }],
  ['it has 0 rows in waived groups', { outcome: { ...outcome, rowsInWaivedGroups: 3 } }],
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

const holding = (rows) => tableFromCodes(attributes, [[1, 0]], [rows]);
const people = tableFromCodes(
  attributes,
  [
    [0, 0],
    [1, 0],
  ],
  [1, 9],
);

test.each([
  ['over its budget', { budget: 2 }],
  ['takes more than the pool has', { pool: holding(2) }],
  ["wrong about the pool's rows", { pool: holding(3) }],
  ['raise the threshold to 5', { holdRate: true, thresholdRate: 0.5 }],
  ['a0 = v1 stays below the floor', { representative: true, population: { floor: 0.8, tables: [people] } }],
])('a plan that is not what was asked for is caught: %s', (fault, asked) => {
  expect(() => recheckPlan(sound, table, review, { ...request, ...asked })).toThrow(fault);
});

test('a plan is caught where it has a waived row without need, or hides a material gap beyond its goal', () => {
  const decided = (verdict) => plainReview(attributes, { decisions: [{ id: 'd', verdict, conditions: at(1, 1) }] });
  expect(() => recheckPlan(sound, table, decided('MATERIAL'), request)).toThrow('not listed as left open');
  const waived = { ...sound, items: [{ ...item, example: at(1, 1) }], outcome: { ...outcome, rowsInWaivedGroups: 3 } };
  expect(() => recheckPlan(waived, table, decided('IMMATERIAL'), request)).not.toThrow();
  expect(() => recheckPlan(waived, table, decided('IMMATERIAL'), { ...request, avoidWaived: true })).toThrow(
    'without need',
  );
});
