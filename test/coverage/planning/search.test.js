import fc from 'fast-check';
import { naiveGreedy } from '../../../bench/planning/naive-greedy.js';
import { ANY, findPattern, generalises } from '../../../src/coverage/pattern.js';
import { balancedPlan } from '../../../src/coverage/planning/balanced-plan.js';
import { Climber } from '../../../src/coverage/planning/climber.js';
import { CombinationSearch } from '../../../src/coverage/planning/combination-search.js';
import { greedyPlan } from '../../../src/coverage/planning/greedy.js';
import { RowSpace } from '../../../src/coverage/planning/row-space.js';
import { RowSwaps } from '../../../src/coverage/planning/row-swaps.js';
import { membersOf, TargetIndex } from '../../../src/coverage/planning/target-index.js';
import { Oracle } from '../../../src/coverage/statuses/oracle.js';
import { allPatterns, arbitraryRules, attributesOf, validRows } from '../statuses/cases.js';

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function spaceOf(attributes, rules = [], costs = undefined) {
  const valueRows = attributes.map(({ values }) => values.map(() => 0));
  return new RowSpace(new Oracle(rules, attributes), valueRows, costs);
}

/** Feasible targets with deficits, and every valid combination with its cost. */
const arbitraryProblem = fc
  .array(fc.integer({ min: 2, max: 3 }), { minLength: 3, maxLength: 5 })
  .chain((sizes) => {
    const attributes = attributesOf(sizes);
    const costs = fc.tuple(
      ...sizes.map((size) => fc.array(fc.constantFrom(0, 0, 1, 2.5), { minLength: size, maxLength: size })),
    );
    return fc.record({
      attributes: fc.constant(attributes),
      rules: arbitraryRules(attributes, { maxRules: 4, minClauses: 2 }),
      costs: fc.option(costs, { freq: 2, nil: undefined }),
      patterns: fc.subarray(allPatterns(attributes), { minLength: 1, maxLength: 9 * sizes.length }),
      deficits: fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 50, maxLength: 50 }),
    });
  })
  .map(({ attributes, rules, costs, patterns, deficits }) => {
    const valid = validRows(attributes, rules).map((row) => findPattern(row, attributes));
    const targets = patterns.filter((pattern) => valid.some((row) => generalises(pattern, row)));
    const costOf = (row) => 1 + sum(row.map((code, at) => costs?.[at][code] ?? 0));
    const problem = { space: spaceOf(attributes, rules, costs), targets, deficits: deficits.slice(0, targets.length) };
    return { problem, valid, costOf };
  })
  .filter(({ problem }) => problem.targets.length > 0);

const weightOf = ({ targets, deficits }, row) => sum(deficits.filter((_, at) => generalises(targets[at], row)));

function expectComplete(plan, { problem, valid }) {
  for (const { combination } of plan) expect(valid).toContainEqual(combination);
  const supplied = (target) => sum(plan.map(({ combination, rows }) => (generalises(target, combination) ? rows : 0)));
  expect(problem.targets.filter((target, at) => supplied(target) < problem.deficits[at])).toEqual([]);
}

test('branch and bound finds the best valid combination, and its limit holds when it is cut short', () => {
  fc.assert(
    fc.property(arbitraryProblem, fc.constantFrom(0, 1, 3), ({ problem, valid, costOf }, price) => {
      const best = Math.max(...valid.map((row) => weightOf(problem, row) - price * costOf(row)));
      const search = new CombinationSearch(problem.space, problem.targets, problem.deficits);
      const visit = (pattern, worth) => {
        const row = problem.space.complete(pattern);
        expect(valid).toContainEqual(row);
        expect(worth).toBe(weightOf(problem, row) - price * costOf(row));
        return worth;
      };
      const limitAfter = (work) => search.explore({ price, floor: -1000, visit, exhausted: (spent) => spent > work });
      for (const work of [0, 200, 600]) expect(limitAfter(work)).toBeGreaterThanOrEqual(best);
      expect(limitAfter(Infinity)).toBe(best);
    }),
  );
});

describe('the greedy plan', () => {
  test('takes at each step the most targets for the cost, with the most rows that they lack', () => {
    fc.assert(
      fc.property(arbitraryProblem, ({ problem, valid, costOf }) => {
        let unhit = [...problem.targets.keys()];
        const hitsOf = (row) => unhit.filter((at) => generalises(problem.targets[at], row));
        const yieldOf = (row) => hitsOf(row).length / costOf(row);
        for (const { combination, rows } of greedyPlan(problem)) {
          expect(yieldOf(combination)).toBeCloseTo(Math.max(...valid.map(yieldOf)), 9);
          const hits = hitsOf(combination);
          expect(rows).toBe(Math.max(...hits.map((at) => problem.deficits[at])));
          unhit = unhit.filter((at) => !hits.includes(at));
        }
        expect(unhit).toEqual([]);
      }),
    );
  });

  test('is complete even with no work allowed', () => {
    fc.assert(
      fc.property(arbitraryProblem, (one) => expectComplete(greedyPlan(one.problem, { work: 0 }), one)),
      { numRuns: 40 },
    );
  });

  test("hits the paper's six patterns with three combinations, none of which hits more than three", () => {
    const sizes = [2, 3, 3, 2, 2];
    const targets = ['XX01X', '1X20X', 'XXXX1', '02XXX', 'XX11X', '111XX'].map((text) =>
      [...text].map((digit) => (digit === 'X' ? ANY : Number(digit))),
    );
    const problem = { space: spaceOf(attributesOf(sizes)), targets, deficits: targets.map(() => 1) };
    for (const plan of [greedyPlan(problem), naiveGreedy(sizes, targets, problem.deficits)]) {
      expect(plan).toHaveLength(3);
      expect(weightOf(problem, plan[0].combination)).toBe(3);
    }
  });
});

test('the climber reports the true ratio of a valid combination that is no worse than its start', () => {
  fc.assert(
    fc.property(arbitraryProblem, ({ problem, valid, costOf }) => {
      const { combination, ratio } = new Climber(problem).climb(valid[0], Float64Array.from(problem.deficits), 20);
      expect(valid).toContainEqual(combination);
      expect(ratio).toBeCloseTo(weightOf(problem, combination) / costOf(combination), 9);
      expect(ratio).toBeGreaterThanOrEqual(weightOf(problem, valid[0]) / costOf(valid[0]));
    }),
  );
});

test('balancing and swapping give complete plans, and swapping cheaper ones', () => {
  fc.assert(
    fc.property(arbitraryProblem, fc.integer({ min: 1, max: 4 }), (one, batchRows) => {
      const balanced = balancedPlan(one.problem, batchRows, () => false);
      expectComplete(balanced, one);
      let batches = 0;
      expectComplete(
        balancedPlan(one.problem, batchRows, () => batches++ > 2),
        one,
      );
      const costOf = (plan) => sum(plan.map(({ combination, rows }) => rows * one.costOf(combination)));
      const doubled = balanced.map((batch) => ({ ...batch, rows: 2 * batch.rows }));
      const swaps = new RowSwaps(one.problem, doubled);
      let cheaper = swaps.findCheaper(costOf(doubled), (steps) => steps > 100);
      expect(cheaper).toBeDefined();
      for (let toBeat = costOf(doubled), round = 0; cheaper && round < 3; round++) {
        expectComplete(cheaper, one);
        expect(costOf(cheaper)).toBeLessThan(toBeat);
        toBeat = Math.min(costOf(cheaper), costOf(balanced));
        cheaper = swaps.findCheaper(toBeat, (steps) => steps > 300);
      }
    }),
    { numRuns: 40 },
  );
});

test('the index matches rare values, which have no bit vector, like common ones', () => {
  const targets = allPatterns(attributesOf([500, 2]));
  const index = new TargetIndex(targets);
  for (const pattern of [
    [7, 1],
    [499, ANY],
    [ANY, 0],
  ]) {
    expect(membersOf(index.matchedBy(pattern))).toEqual(
      [...targets.keys()].filter((at) => generalises(targets[at], pattern)),
    );
  }
});
