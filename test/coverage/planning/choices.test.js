import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { ANY, conditionsOf, patternText } from '../../../src/coverage/pattern.js';
import { findingsOfPlan, rarityText } from '../../../src/coverage/planning/findings.js';
import { RowChooser } from '../../../src/coverage/planning/row-chooser.js';
import { attributesOf, plainReview, rule } from '../statuses/cases.js';
import { plan } from './tools.js';

const attributes = [
  { name: 'age', values: ['young', 'old'] },
  { name: 'pregnant', values: ['no', 'yes'] },
  { name: 'site', values: ['north', 'south'] },
];
const tableOf = (counts, over = attributes) =>
  tableFromCodes(
    over,
    Object.keys(counts).map((codes) => [...codes].map(Number)),
    Object.values(counts),
  );
const at = (codes) =>
  conditionsOf(
    [...codes].map((code) => (code === 'X' ? ANY : Number(code))),
    attributes,
  );
const decided = (verdicts) =>
  plainReview(attributes, {
    decisions: Object.entries(verdicts).map(([id, verdict]) => ({ id, verdict, conditions: at(id) })),
  });
const lines = ({ items }) => items.map(({ rows, conditions }) => `${rows} ${patternText(conditions)}`).sort();
const said = (made, goal, unit) => findingsOfPlan(made, goal, 10, unit);

const table = tableOf({ '000': 50, '001': 50, 100: 2, '010': 2 });
const request = { threshold: 10, level: 1 };

describe('waived groups', () => {
  const review = decided({ '11X': 'IMMATERIAL' });

  test('are used and warned of, unless the plan is to avoid them', () => {
    const careless = plan(table, review, request);
    expect(lines(careless)).toEqual(['8 age = old, pregnant = yes']);
    expect(said(careless, request, 'person').warnings[0]).toBe(
      'Every person of the plan is in a waived group. Plan again and avoid those groups.',
    );
    const careful = plan(table, review, { ...request, avoidWaived: true });
    expect(careful.items.map(({ example }) => patternText(example)).sort()).toEqual([
      'age = old, pregnant = no, site = north',
      'age = young, pregnant = yes, site = north',
    ]);
    expect(careful).toMatchObject({ totalRows: 16, lowerBound: 16, outcome: { rowsInWaivedGroups: 0 } });
  });

  test('give a material gap within them its own rows, and no more', () => {
    const rows = tableOf({ '000': 50, '001': 50, 111: 8 });
    const material = decided({
      '11X': 'IMMATERIAL',
      111: 'MATERIAL',
      '1XX': 'MATERIAL',
      X1X: 'MATERIAL',
      '1X0': 'MATERIAL',
      X10: 'MATERIAL',
    });
    const asked = { threshold: 10, materialOnly: true, avoidWaived: true };
    const made = plan(rows, material, asked);
    expect(made).toMatchObject({ totalRows: 22, lowerBound: 22, outcome: { rowsInWaivedGroups: 2 } });
    expect(said(made, asked).sentences.at(-1)).toBe(
      'It has 2 rows in waived groups, for gaps that nobody else can close.',
    );
  });
});

test('a plan lists the material gaps that lie beyond its level, and materialOnly closes just those', () => {
  const review = decided({ 101: 'MATERIAL', '1XX': 'MATERIAL', '000': 'MATERIAL' });
  const byLevel = plan(table, review, request);
  expect(byLevel.materialLeftOpen).toEqual([{ conditions: at('101'), coverage: 0, deficit: 10 }]);
  expect(said(byLevel, request).warnings[0]).toBe('The plan leaves 1 material gap open.');
  const material = plan(table, review, { threshold: 10, materialOnly: true, maxLevel: 1 });
  expect(lines(material)).toEqual(['10 age = old, pregnant = no, site = south']);
  expect(material.materialLeftOpen).toEqual([]);
});

test('a plan that asks for a missing value warns of it', () => {
  const partial = [{ name: 'age', values: ['young', '(missing)'] }];
  const made = plan(tableOf({ 0: 20, 1: 4 }, partial), plainReview(partial), request);
  expect(said(made, request).warnings).toEqual([expect.stringMatching(/^Every row of the plan is to have a missing/)]);
});

describe('people who exist', () => {
  // Four rare values, and no row can have more than two of them.
  const two = attributesOf([3, 3]);
  const pairs = ({ items }) => items.map(({ conditions }) => conditions.map(({ value }) => value).join()).sort();

  test.each([
    [{ 11: 1, 22: 1 }, ['v1,v1', 'v2,v2']],
    [{ 12: 1, 21: 1 }, ['v1,v2', 'v2,v1']],
  ])('are preferred among plans of one size, whether the data has them or the population: %j', (seen, expected) => {
    const made = plan(tableOf({ '00': 3998, ...seen }, two), plainReview(two), request);
    expect(pairs(made)).toEqual(expected);
    expect(made.items.map(rarityText)).toEqual(['about 1 in 4,000 in the data', 'about 1 in 4,000 in the data']);
    const population = { floor: 0.8, tables: [tableOf({ '00': 48, ...seen }, two)] };
    const known = plan(tableOf({ '00': 50 }, two), plainReview(two), { ...request, population });
    expect(pairs(known)).toEqual(expected);
    expect(rarityText(known.items[0])).toBe('about 1 in 50 in the population');
  });

  test('never cost a row, so an item that nobody has seen is flagged', () => {
    const made = plan(table, plainReview(attributes), request);
    expect(made.items.map(rarityText)).toEqual(['never seen']);
    expect(said(made, request).warnings).toEqual([
      expect.stringMatching(/^Every row of the plan is of a kind that nobody has seen/),
    ]);
  });
});

describe('a pool', () => {
  test('is paired by text, gives a value that the data lacks only as a last resort, and no impossible row', () => {
    const theirs = [
      { name: 'site', values: ['east', 'north'] },
      attributes[1],
      { name: 'age', values: ['old', 'young'] },
    ];
    const pool = tableOf({ '000': 20, 100: 5, 110: 30, 111: 3 }, theirs);
    const review = plainReview(attributes, { rules: [rule(['age', ['old']], ['pregnant', ['yes']])] });
    const made = plan(table, review, { ...request, pool });
    expect(lines(made)).toEqual([
      '3 age = old, pregnant = no, site = east',
      '5 age = old, pregnant = no, site = north',
    ]);
    const { sentences, warnings, beyondPool } = said(made, { ...request, hasPool: true });
    expect(sentences).toEqual([
      'Choose 8 rows from the pool to close 1 of 2 gaps.',
      'No plan can do with fewer.',
      'The whole pool has too few rows for 1 gap.',
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^3 of .* a value that the dataset lacks/),
      expect.stringMatching(/call 30 rows/),
    ]);
    expect(beyondPool).toEqual([{ conditions: at('X1X'), coverage: 2, deficit: 8, obstacle: 'POOL', poolRows: 3 }]);
  });

  test('gives each of its rows the same chance, whether a line is one row or many', () => {
    const weights = [1, 6, 1, 2];
    const poolPlan = { items: [{ conditions: at('100'), rows: 3 }], attributes, rules: [] };
    const totals = weights.map(() => 0);
    for (let seed = 0; seed < 1000; seed++) {
      const chooser = new RowChooser(poolPlan, tableOf({ 100: 10, '000': 4 }), seed);
      const taken = weights.map((weight) => chooser.take([0, 0, 0], 1) + chooser.take([1, 0, 0], weight));
      if (taken.reduce((a, b) => a + b) !== 3) throw new Error(`Seed ${seed} took ${taken}.`);
      taken.forEach((rows, line) => (totals[line] += rows));
    }
    weights.forEach((weight, line) => expect(Math.abs(totals[line] - 300 * weight)).toBeLessThan(75));
  });
});

test('a budget closes the same with too many combinations to list, and then proves less', () => {
  const empty = attributesOf([2, 2, 2, 2]);
  const asked = { threshold: 3, level: 2, budget: 7 };
  const [listed, unlisted] = [undefined, 0].map(
    (maxListed) =>
      plan(tableFromCodes(empty, []), plainReview(empty), asked, { maxListed, tick: maxListed === 0 ? 0.05 : 0.002 })
        .outcome,
  );
  expect(listed.targetsClosedBound).toBe(listed.targetsClosed);
  expect(unlisted.targetsClosed).toBe(listed.targetsClosed);
  expect(unlisted.targetsClosedBound).toBeGreaterThanOrEqual(listed.targetsClosed);
});

describe('goals that grow', () => {
  test('a rate that no plan can hold is refused, and one that is missed is warned of', () => {
    const rated = { threshold: 11, thresholdRate: 0.1, level: 1 };
    expect(said(plan(table, plainReview(attributes), rated), rated).warnings.at(-1)).toMatch(
      /raise the threshold to 12/,
    );
    expect(plan(table, plainReview(attributes), { ...rated, holdRate: true })).toMatchObject({
      totalRows: 10,
      outcome: { threshold: 12, missedThreshold: null },
    });
    expect(() =>
      plan(table, plainReview(attributes), { threshold: 32, thresholdRate: 0.3, level: 2, holdRate: true }),
    ).toThrow(
      expect.objectContaining({
        code: 'BAD_USER_INPUT',
        message: expect.stringMatching(/^No plan holds at this rate/),
      }),
    );
  });

  test('percentages for one attribute at a time are a population too, with values that the data lacks', () => {
    const shares = (name, values, weights) =>
      tableFromCodes(
        [{ name, values }],
        values.map((_, code) => [code]),
        weights,
      );
    const tables = [shares('age', ['young', 'old'], [75, 25]), shares('site', ['north', 'east'], [75, 25])];
    const made = plan(table, plainReview(attributes), {
      ...request,
      representative: true,
      population: { floor: 0.8, tables },
    });
    // North needs 54 + x ≥ 0.6 (104 + n), east y ≥ 0.2 (104 + n), and n = x + y.
    expect(made).toMatchObject({ totalRows: 146, lowerBound: 146 });
    expect(made.items.flatMap(({ example }) => example[2].value)).not.toContain('south');
    const sentences = (level) => said(made, { representative: true, level }).sentences.join(' ');
    expect(sentences(1)).toContain('It evens out only groups of a single attribute');
    expect(sentences(3)).not.toContain('evens out');
  });
});

test('a plan that the first release stored is told in the same words, and claims nothing of waivers or rarity', () => {
  const { outcome, materialLeftOpen, ...stored } = plan(table, plainReview(attributes), request);
  const { rarity, waived, ...item } = stored.items[0];
  expect(said({ ...stored, items: [item] }, request)).toMatchObject({
    sentences: ['Collect 8 rows to close 2 gaps.', 'No plan can do with fewer.'],
    warnings: [],
    threshold: 10,
    targetsClosed: 2,
    rowsInWaivedGroups: null,
  });
  expect(rarityText(item)).toBe('');
});

describe('the time limit', () => {
  const wide = attributesOf(new Array(8).fill(3));
  const within = (timeLimitSeconds, tick) => {
    let now = 0;
    const made = plan(
      tableFromCodes(wide, []),
      plainReview(wide),
      { threshold: 2, level: 2, timeLimitSeconds },
      { clock: () => (now += tick) },
    );
    return { made, now };
  };

  test('ends the search with a valid plan', () => {
    const { made, now } = within(1, 0.01);
    expect(made.totalRows).toBeGreaterThan(made.lowerBound);
    expect(now).toBeLessThan(2);
  });

  test('fails a plan that cannot be made in time, and says how long it needs', () => {
    expect(() => within(1, 0.5)).toThrow(
      expect.objectContaining({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringMatching(/needs about \d+ seconds, and its time limit is 1\./),
      }),
    );
  });
});
