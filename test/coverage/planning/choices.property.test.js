// Plans with every mix of choices, against all the small plans that there are.
import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { conditionsOf, patternKey } from '../../../src/coverage/pattern.js';
import { thresholdFromRate } from '../../../src/coverage/search/threshold.js';
import { isOpen } from '../../../src/coverage/statuses/types.js';
import {
  allCombinations,
  arbitraryRules,
  attributesOf,
  includes,
  judgeNaively,
  plainReview,
  rowsOf,
  validRows,
} from '../statuses/cases.js';
import { costOf, plan, sum } from './tools.js';

/** Brute force tries every plan of up to this many rows. */
const MOST_ROWS = 5;

const arbitrarySetting = fc.constantFrom([2, 2], [2, 3], [2, 2, 2], [3, 3], [2, 2, 3]).chain((sizes) => {
  const attributes = attributesOf(sizes);
  const combinations = allCombinations(attributes);
  const table = (...counts) =>
    fc
      .tuple(...combinations.map(() => fc.noBias(fc.constantFrom(...counts))))
      .map((weights) => tableFromCodes(attributes, combinations, weights));
  const pattern = fc
    .tuple(fc.constantFrom(...combinations), fc.subarray([...sizes.keys()], { minLength: 1 }))
    .map(([row, kept]) => conditionsOf(row, attributes).filter((_, at) => kept.includes(at)));
  const decision = fc.record({ conditions: pattern, verdict: fc.constantFrom('MATERIAL', 'IMMATERIAL') });
  const cost = fc.tuple(pattern, fc.constantFrom(0.5, 1, 3)).map(([[value], amount]) => ({ ...value, cost: amount }));
  const sometimes = (arbitrary) => fc.noBias(fc.option(arbitrary, { freq: 2, nil: undefined }));
  return fc.record({
    table: table(0, 0, 1, 2, 4),
    rules: arbitraryRules(attributes, { maxRules: 1, minClauses: 2 }).filter(
      (rules) => validRows(attributes, rules).length > 0,
    ),
    decisions: fc
      .uniqueArray(decision, { maxLength: 4, size: 'max', selector: ({ conditions }) => patternKey(conditions) })
      .map((decisions) => decisions.map((one, at) => ({ id: `d${at}`, ...one }))),
    level: fc.noBias(fc.integer({ min: 1, max: sizes.length })),
    materialOnly: fc.noBias(fc.constantFrom(false, false, false, true)),
    avoidWaived: fc.boolean(),
    costs: sometimes(fc.uniqueArray(cost, { minLength: 1, maxLength: 2, selector: (one) => patternKey([one]) })),
    budget: sometimes(fc.constantFrom(0, 1, 2, 3, 4, 4.5, MOST_ROWS)),
    pool: sometimes(table(0, 1, 1, 3)),
    population: table(0, 1, 2, 3)
      .filter(({ counts }) => counts.length > 1)
      .map((people) => ({ floor: 0.8, tables: [people] })),
    maxListed: fc.noBias(fc.constantFrom(undefined, undefined, undefined, 0)),
    method: fc.noBias(fc.constantFrom('FEWEST_ROWS', 'FEWEST_ROWS', 'FEWEST_ROWS', 'GREEDY')),
  });
});

/** Every way to take up to MOST_ROWS rows, each as the positions of its kinds. */
function* smallPlans(kinds, from = 0, taken = []) {
  yield taken;
  if (taken.length === MOST_ROWS) return;
  for (let kind = from; kind < kinds.length; kind++) {
    if (taken.filter((one) => one === kind).length < kinds[kind].most) yield* smallPlans(kinds, kind, [...taken, kind]);
  }
}

const rowsIn = (rows, conditions) => sum(rows.map(({ cells, count }) => (includes(cells, conditions) ? count : 0)));

/**
 * Makes a plan and checks it from the definitions. `lacks(group, added)` is what a group lacks once that many rows are
 * added, and `exists(row)` whether the goal lets such a row be taken.
 */
function check(setting, request, lacks, exists = () => true) {
  const { table, rules, decisions, maxListed, ...asked } = setting;
  const { level, materialOnly, avoidWaived, costs, budget, pool } = asked;
  // With nothing listed it plans as it does for a large table, and must be right but need not be the best.
  const isExact = asked.method === 'FEWEST_ROWS' && maxListed === undefined;
  const review = plainReview(table.attributes, { rules, decisions });
  const isWaived = (row) =>
    decisions.some(({ verdict, conditions }) => verdict === 'IMMATERIAL' && includes(row, conditions));
  const kinds = validRows(table.attributes, rules)
    .filter(exists)
    .map((row) => ({
      row,
      most: pool ? rowsIn(rowsOf(pool), row) : Infinity,
      cost: costOf(row, costs),
      waived: isWaived(row),
    }));
  const groups = judgeNaively(table, review)
    .filter(
      ({ conditions, status }) => conditions.length <= level && (materialOnly ? status === 'MATERIAL' : isOpen(status)),
    )
    .map((group) => ({ ...group, serves: kinds.map(({ row }) => includes(row, group.conditions)) }));
  const held = ({ serves }, passes = () => true) =>
    sum(kinds.map((kind, at) => (serves[at] && passes(kind) ? kind.most : 0)));
  const outcomes = (some) =>
    Array.from(smallPlans(kinds))
      .filter((taken) => !avoidWaived || !taken.some((kind) => kinds[kind].waived))
      .map((taken) => ({
        rows: taken.length,
        cost: sum(taken.map((kind) => kinds[kind].cost)),
        closed: some.filter(
          (group) => taken.filter((kind) => group.serves[kind]).length >= (group.deficit ?? lacks(group, taken.length)),
        ),
      }));

  let made;
  try {
    made = plan(table, review, { ...asked, ...request, timeLimitSeconds: isExact ? 30 : 0.2 }, { maxListed });
  } catch (error) {
    if (!/^No plan (holds|reaches|was found)/.test(error.message) || pool || budget !== undefined) throw error;
    const reached = groups.filter((group) => held(group) > 0);
    if (isExact) expect(outcomes(reached).filter(({ closed }) => closed.length === reached.length)).toEqual([]);
    return;
  }

  const { items, targets, totalRows, totalCost, outcome } = made;
  const added = items.map(({ example, rows }) => ({ cells: example, count: rows }));
  for (const { cells } of added)
    expect(rowsIn(added, cells)).toBeLessThanOrEqual(kinds.find(({ row }) => includes(row, cells)).most);
  expect(sum(added.map(({ cells, count }) => count * costOf(cells, costs)))).toBeCloseTo(totalCost, 9);
  expect(totalCost).toBeLessThanOrEqual(budget ?? Infinity);
  expect(outcome.rowsInWaivedGroups).toBe(sum(added.map(({ cells, count }) => (isWaived(cells) ? count : 0))));
  const named = targets.map((target) => ({
    ...groups.find((group) => patternKey(group.conditions) === patternKey(target.conditions)),
    ...target,
  }));
  const leftOpen = named.filter(({ obstacle }) => obstacle).map(({ conditions }) => patternKey(conditions));
  const stillShort = groups.filter((group) => rowsIn(added, group.conditions) < lacks(group, totalRows));
  expect(leftOpen).toEqual(expect.arrayContaining(stillShort.map(({ conditions }) => patternKey(conditions))));
  expect(outcome.targetsClosed).toBe(targets.length - leftOpen.length);
  for (const target of named) {
    expect(target.obstacle === 'POOL' || target.obstacle === 'POPULATION').toBe(held(target) < target.deficit);
    expect(target.poolRows).toBe(pool && held(target));
  }
  const curve = outcome.budgetCurve.map(({ targetsClosed }) => targetsClosed);
  expect(curve).toEqual(curve.toSorted((a, b) => a - b));
  if (budget !== undefined)
    expect(outcome.budgetCurve).toContainEqual({ budget, targetsClosed: outcome.targetsClosed });

  const stuck = named.filter(
    (target) => avoidWaived && held(target, ({ waived }) => !waived) < target.deficit && held(target) >= target.deficit,
  );
  if (avoidWaived) {
    const served = stuck.filter(({ obstacle }) => !obstacle);
    for (const { cells } of added.filter(({ cells }) => isWaived(cells))) {
      expect(served.some(({ conditions }) => includes(cells, conditions))).toBe(true);
    }
    expect(outcome.rowsInWaivedGroups).toBeLessThanOrEqual(sum(served.map(({ deficit }) => deficit)));
  }
  if (stuck.length > 0) return;

  // Without a budget or a pool, each rival is judged at its own total. With either, at the total that the plan allows for.
  const goal = budget === undefined && !pool ? groups.filter((group) => held(group) > 0) : named;
  const rivals = outcomes(goal).filter(({ cost }) => cost <= (budget ?? Infinity));
  const mine = goal === named ? named.filter(({ obstacle }) => !obstacle) : goal;
  for (const rival of rivals.filter(({ closed }) => mine.every((group) => closed.includes(group)))) {
    if (rival.rows < made.lowerBound || rival.cost < made.costLowerBound - 1e-9)
      throw new Error('A plan beats the bound.');
    if (isExact && rival.cost < totalCost - 1e-9) throw new Error('A cheaper plan closes the same targets.');
  }
  if (budget === undefined) return;
  expect(Math.max(...rivals.map(({ closed }) => closed.length))).toBeLessThanOrEqual(outcome.targetsClosedBound);
  const worthOf = (closed) => sum(closed.map(({ status }) => (status === 'MATERIAL' ? 1000 : 1)));
  const best = Math.max(...rivals.map(({ closed }) => worthOf(closed)));
  if (!isExact) return;
  expect(worthOf(mine)).toBe(best);
  expect(totalCost).toBeCloseTo(
    Math.min(...rivals.filter(({ closed }) => worthOf(closed) === best).map(({ cost }) => cost)),
    9,
  );
  if (!named.some(({ status }) => status === 'MATERIAL'))
    expect(outcome.targetsClosedBound).toBe(outcome.targetsClosed);
}

test('a plan keeps to its budget and pool, closes what it claims, and is the best there is', () => {
  fc.assert(
    fc.property(arbitrarySetting, fc.integer({ min: 1, max: 3 }), (setting, threshold) =>
      check(setting, { threshold }, ({ coverage }) => threshold - coverage),
    ),
    { numRuns: 60 },
  );
});

test('with holdRate, so it does at the threshold that its own rows bring about', () => {
  fc.assert(
    fc.property(arbitrarySetting, fc.constantFrom(0.03, 0.07, 0.1, 0.15, 0.3), (setting, thresholdRate) => {
      const after = (added) => thresholdFromRate(thresholdRate, sum(setting.table.counts) + added);
      check(
        setting,
        { threshold: after(0), thresholdRate, holdRate: true },
        ({ coverage }, added) => after(added) - coverage,
      );
    }),
    { numRuns: 30 },
  );
});

test("a representative plan does so at the population's floor, from combinations that the population has", () => {
  fc.assert(
    fc.property(arbitrarySetting, fc.constantFrom(0.5, 0.8), (setting, floor) => {
      const valid = validRows(setting.table.attributes, setting.rules);
      const [data, people] = [setting.table, ...setting.population.tables].map((table) =>
        rowsOf(table).filter(({ cells }) => valid.some((row) => includes(row, cells))),
      );
      fc.pre(people.length > 0);
      const [rowCount, weight] = [rowsIn(data, []), rowsIn(people, [])];
      const figures = new Map();
      function lacks({ conditions }, added) {
        if (!figures.has(conditions))
          figures.set(conditions, [rowsIn(people, conditions) / weight, rowsIn(data, conditions)]);
        const [share, coverage] = figures.get(conditions);
        return conditions.length === 0 ? 0 : Math.ceil(floor * share * (rowCount + added) - 1e-9) - coverage;
      }
      const request = { threshold: 1, representative: true, population: { ...setting.population, floor } };
      check(setting, request, lacks, (row) => rowsIn(people, row) > 0);
    }),
    { numRuns: 30 },
  );
});
