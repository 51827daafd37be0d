import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { conditionsOf, findPattern, levelOf, patternKey, valueCountOf } from '../../../src/coverage/pattern.js';
import { isOpen, runAttributesOf } from '../../../src/coverage/statuses/types.js';
import {
  allPatterns,
  arbitraryCase,
  attributesOf,
  includes,
  judgeNaively,
  plainReview,
  rowsOf,
  rule,
  validRows,
} from '../statuses/cases.js';
import { costOf, plan, solver, sum } from './tools.js';

/** The optimum over every valid combination, with none of the planner's shortcuts. */
function listedOptimum({ versionAttributes, rules }, targets, costs) {
  if (targets.length === 0) return 0;
  const rows = validRows(versionAttributes, rules);
  const most = Math.max(...targets.map(({ deficit }) => deficit));
  const variables = rows.map((row) => ({ cost: costOf(row, costs), most }));
  const limits = targets.map(({ conditions, deficit }) => ({
    least: deficit,
    variables: [...rows.keys()].filter((at) => includes(rows[at], conditions)),
  }));
  const search = { start: rows.map(() => most), gap: 0, seconds: 60, onTick() {} };
  const { amounts } = solver.solveWhole({ variables, limits }, search);
  return sum(variables.map(({ cost }, at) => cost * amounts[at]));
}

const arbitraryRequest = arbitraryCase.chain(({ table, review, threshold }) => {
  const sizes = runAttributesOf(review).map(({ values }) => values.length);
  const values = table.attributes.flatMap(({ name, values }) => values.map((value) => ({ attribute: name, value })));
  const cost = fc.tuple(fc.constantFrom(...values), fc.constantFrom(0, 1, 2.5, 7, Math.PI));
  const goal = fc.oneof(
    fc.record({ level: fc.integer({ min: 0, max: sizes.length }).map((less) => sizes.length - less) }),
    fc.record({ minValueCount: fc.bigInt({ min: 1n, max: BigInt(sizes.reduce((a, b) => a * b)) }) }),
  );
  const costs = fc.option(fc.uniqueArray(cost, { maxLength: 4, selector: ([value]) => patternKey([value]) }), {
    freq: 2,
    nil: undefined,
  });
  return fc.tuple(goal, costs).map(([chosen, pairs]) => ({
    table,
    review,
    request: { threshold, ...chosen, costs: pairs?.map(([value, amount]) => ({ ...value, cost: amount })) },
  }));
});

function uncoveredWithinGoal(table, review, { threshold, level, minValueCount }) {
  const sizes = runAttributesOf(review).map(({ values }) => values.length);
  return judgeNaively(table, review).filter(
    ({ pattern, coverage }) =>
      coverage < threshold &&
      (level == null ? valueCountOf(pattern, sizes) >= minValueCount : levelOf(pattern) <= level),
  );
}

/** Adds valid rows that match the items, whichever `picks` chooses, and finds no open gap within the goal. */
function expectGoalReached({ items, totalCost }, { table, review, request }, picks) {
  const valid = validRows(table.attributes, review.rules);
  const added = items.flatMap(({ conditions, example, rows }) => {
    const matching = valid.filter((row) => includes(row, conditions));
    expect(matching.map(patternKey)).toContain(patternKey(example));
    return Array.from({ length: rows }, () => ({ cells: matching[picks.next().value % matching.length], count: 1 }));
  });
  const rows = [...rowsOf(table), ...added];
  const after = tableFromCodes(
    table.attributes,
    rows.map(({ cells }) => findPattern(cells, table.attributes)),
    rows.map(({ count }) => count),
  );
  expect(uncoveredWithinGoal(after, review, request).filter(({ status }) => isOpen(status))).toEqual([]);
  expect(sum(added.map(({ cells }) => costOf(cells, request.costs)))).toBeCloseTo(totalCost, 6);
}

function expectEveryTarget({ targets, excluded }, uncovered) {
  const line = ({ conditions, coverage, status }) => `${patternKey(conditions)} ${coverage} ${status}`;
  const expected = uncovered.map((gap) => line(isOpen(gap.status) ? { ...gap, status: undefined } : gap));
  expect([...targets, ...excluded].map(line).sort()).toEqual(expected.sort());
  expect(excluded.filter(({ status, decisionId }) => (status === 'IMMATERIAL') !== Boolean(decisionId))).toEqual([]);
}

function expectNoSpareCondition({ items, targets }, { costs }) {
  const served = items.map((item) =>
    [...targets.keys()].filter((at) => includes(item.conditions, targets[at].conditions)),
  );
  expect(items.map((item) => item.targets)).toEqual(served);
  const supplied = targets.map((_, target) =>
    sum(items.map(({ rows }, at) => (served[at].includes(target) ? rows : 0))),
  );
  const spare = items.flatMap(({ conditions, rows }, at) =>
    conditions.filter(({ attribute }) => {
      const names = (one) => one.attribute === attribute;
      const needs = (target) =>
        targets[target].conditions.some(names) && supplied[target] - rows < targets[target].deficit;
      return !costs?.some(names) && !served[at].some(needs);
    }),
  );
  expect(spare).toEqual([]);
}

test('a plan of either method lists every target, has no spare condition, and reaches its goal with any rows that fit', () => {
  fc.assert(
    fc.property(arbitraryRequest, fc.infiniteStream(fc.noBias(fc.nat())), (one, picks) => {
      const { table, review, request } = one;
      const uncovered = uncoveredWithinGoal(table, review, request);
      for (const method of ['GREEDY', 'FEWEST_ROWS']) {
        const made = plan(table, review, { ...request, method });
        expectEveryTarget(made, uncovered);
        expectNoSpareCondition(made, request);
        expectGoalReached(made, one, picks);
      }
    }),
    { numRuns: 200 },
  );
});

/** An empty table whose pairs or triples must all be covered: the relaxation is often below the optimum here. */
const arbitraryCovering = fc
  .record({
    sizes: fc.array(fc.integer({ min: 2, max: 3 }), { minLength: 4, maxLength: 4 }),
    rows: fc.array(fc.array(fc.noBias(fc.nat(5)), { minLength: 4, maxLength: 4 }), { maxLength: 12, size: 'max' }),
    threshold: fc.integer({ min: 1, max: 3 }),
    cost: fc.constantFrom(0, 0, 0.5, 3),
  })
  .map(({ sizes, rows, threshold, cost }) => {
    const attributes = attributesOf(sizes);
    return {
      table: tableFromCodes(
        attributes,
        rows.map((row) => row.map((code, at) => code % sizes[at])),
      ),
      review: plainReview(attributes, { rules: [rule(['a0', ['v0']], ['a1', ['v1']], ['a2', ['v0']])] }),
      request: { threshold, level: 2, costs: [{ attribute: 'a3', value: 'v0', cost }] },
    };
  });

describe('bounds', () => {
  test.each([
    ['random reviews', arbitraryRequest, 80],
    ['covering arrays', arbitraryCovering, 15],
  ])('hold against the listed optimum on %s, however the search is cut short', (_, arbitrary, numRuns) => {
    fc.assert(
      fc.property(arbitrary, ({ table, review, request }) => {
        const greedy = plan(table, review, { ...request, method: 'GREEDY' });
        const cheapest = listedOptimum(review, greedy.targets, request.costs);
        const fewest = request.costs?.some(({ cost }) => cost > 0) ? listedOptimum(review, greedy.targets) : cheapest;
        const best = plan(table, review, request);
        expect(best.totalCost).toBeCloseTo(cheapest, 5);
        expect(best.costLowerBound).toBe(best.totalCost);
        // Where the greedy plan meets its bound, there is no search to cut short.
        const cuts = greedy.totalCost > greedy.costLowerBound ? [[0.002], [0.06], [0.2], [0.2, 0]] : [];
        const hurried = cuts.map(([timeLimitSeconds, maxListed]) =>
          plan(table, review, { ...request, timeLimitSeconds }, { maxListed }),
        );
        for (const { totalCost, costLowerBound, lowerBound } of [greedy, best, ...hurried]) {
          expect(costLowerBound).toBeLessThanOrEqual(cheapest + 1e-6);
          expect(lowerBound).toBeLessThanOrEqual(fewest);
          expect(totalCost).toBeLessThanOrEqual(greedy.totalCost + 1e-6);
        }
      }),
      { numRuns },
    );
  });

  test('pass the relaxation only where the combinations are listed', () => {
    // All pairs of four yes/no attributes take five rows, though fractions of rows could do it with four.
    const attributes = attributesOf([2, 2, 2, 2]);
    const boundWith = (tools) => {
      const request = { threshold: 1, level: 2 };
      const { totalRows, lowerBound } = plan(tableFromCodes(attributes, []), plainReview(attributes), request, tools);
      return { totalRows, lowerBound };
    };
    expect(boundWith({})).toEqual({ totalRows: 5, lowerBound: 5 });
    expect(boundWith({ maxListed: 0, tick: 0.2 })).toEqual({ totalRows: 5, lowerBound: 4 });
  });
});

describe('planning', () => {
  const attributes = attributesOf([2, 3, 3, 2, 2]);
  const review = plainReview(attributes);

  test("takes an uncovered pattern's descendants as targets: seven at level 3 under XX01X", () => {
    const full = allPatterns(attributes).filter((row) => levelOf(row) === 5 && !(row[2] === 0 && row[3] === 1));
    const { targets } = plan(tableFromCodes(attributes, full), review, { threshold: 1, level: 3 });
    expect(targets[0].conditions).toEqual(conditionsOf([-1, -1, 0, 1, -1], attributes));
    expect(targets.map(({ conditions }) => conditions.length)).toEqual([2, 3, 3, 3, 3, 3, 3, 3]);
  });

  test('asks for more rows where that is cheaper', () => {
    // The rule makes a row that serves both gaps take the dear value.
    const three = attributesOf([2, 2, 2]);
    const rules = [rule(['a0', ['v1']], ['a1', ['v1']], ['a2', ['v0']])];
    const input = plainReview(three, { rules, runAttributes: [0, 1] });
    const table = tableFromCodes(three, [[0, 0, 0]], [5]);
    const request = { threshold: 5, level: 1 };
    expect(plan(table, input, request)).toMatchObject({ totalRows: 5, totalCost: 5 });
    const costs = [{ attribute: 'a2', value: 'v1', cost: 9 }];
    expect(plan(table, input, { ...request, costs })).toMatchObject({ totalRows: 10, totalCost: 10, lowerBound: 5 });
  });

  test('handles thresholds in the billions', () => {
    const result = plan(tableFromCodes(attributes, [[0, 0, 0, 0, 0]], [7]), review, { threshold: 5e9, level: 2 });
    expect(result).toMatchObject({ totalRows: 45e9 - 7, lowerBound: 45e9 - 7 });
  });

  test('reports progress that rises to 1', () => {
    const shares = [];
    plan(
      tableFromCodes(attributes, []),
      review,
      { threshold: 2, level: 3 },
      { onProgress: (share) => shares.push(share) },
    );
    expect(shares.length).toBeGreaterThan(3);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test('refuses too many targets, with advice', () => {
    expect(() => plan(tableFromCodes(attributes, []), review, { threshold: 1, level: 2, maxTargets: 20 })).toThrow(
      expect.objectContaining({ code: 'LIMIT_EXCEEDED', message: expect.stringMatching(/More than 20.*lower level/) }),
    );
  });
});
