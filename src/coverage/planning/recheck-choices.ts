// The parts of the re-check that follow from what a plan was asked for. Like the rest, they read only the plan's text.
import { type CountTable, rowCountOf } from '../count-table.js';
import { type Attribute, type Condition, conditionsOf, findPattern, patternKey, patternText } from '../pattern.js';
import { Representation } from '../representation/representation.js';
import { thresholdFromRate } from '../search/threshold.js';
import { coverageCounter } from '../statuses/coverage-counter.js';
import { Oracle } from '../statuses/oracle.js';
import { isOpen, type ReviewInput } from '../statuses/types.js';
import type { NewPlanResult, PlanRequest } from './types.js';

export function ensure(holds: boolean, fault: () => string): asserts holds {
  if (!holds) throw new Error(`The plan failed its re-check: ${fault()}.`);
}

const includes = (row: readonly Condition[], some: readonly Condition[]): boolean =>
  some.every((one) => row.some(({ attribute, value }) => attribute === one.attribute && value === one.value));

export function recheckCost({ items, totalCost, outcome }: NewPlanResult, { costs = [], budget }: PlanRequest): void {
  const composed = (text: string): string => text.normalize('NFC');
  const priced = new Map(costs.map(({ attribute, value, cost }) => [composed(`${attribute}\0${value}`), cost]));
  const costOf = (row: readonly Condition[]): number =>
    row.reduce((sum, { attribute, value }) => sum + (priced.get(composed(`${attribute}\0${value}`)) ?? 0), 1);
  const cost = items.reduce((sum, { example, rows }) => sum + rows * costOf(example), 0);
  ensure(Math.abs(cost - totalCost) <= 1e-12 * cost, () => `it costs ${cost}, and not ${totalCost}`);
  ensure(budget == null || cost <= budget * (1 + 1e-12), () => 'it is over its budget');
  ensure(outcome.targetsClosed <= outcome.targetsClosedBound, () => 'it closes more than its bound allows');
}

export function recheckPool({ items, targets }: NewPlanResult, pool: CountTable): void {
  const inPool = coverageCounter(pool, items.length);
  const shapes = new Set(items.map(({ conditions }) => JSON.stringify(conditions.map(({ attribute }) => attribute))));
  const combinations = new Set(items.map(({ conditions }) => patternKey(conditions)));
  ensure(shapes.size <= 1 && combinations.size === items.length, () => 'two items ask for the same rows of the pool');
  for (const { conditions, rows } of items) {
    ensure(rows <= inPool(conditions), () => `item ${patternText(conditions)} takes more than the pool has`);
  }
  for (const { conditions, obstacle, poolRows = 0, deficit } of targets) {
    ensure(
      (obstacle === 'POOL') === poolRows < deficit,
      () => `it is wrong about the pool's rows of ${patternText(conditions)}`,
    );
  }
}

/** `input` has every value that the plan may name. */
export function recheckWaived(plan: NewPlanResult, input: ReviewInput, request: PlanRequest): void {
  const attributes: readonly Attribute[] = input.versionAttributes;
  const inRun = input.runAttributes.map((at) => attributes[at]);
  const waivers = input.decisions.filter(
    ({ verdict, conditions }) => verdict === 'IMMATERIAL' && findPattern(conditions, inRun),
  );
  const waived = plan.items.filter(({ example }) => waivers.some(({ conditions }) => includes(example, conditions)));
  const rows = waived.reduce((sum, item) => sum + item.rows, 0);
  ensure(rows === plan.outcome.rowsInWaivedGroups, () => `it has ${rows} rows in waived groups`);
  // A pool or a population can lack the other rows too, which the rules cannot tell.
  if (!request.avoidWaived || waived.length === 0 || request.pool || request.representative) return;

  const setAside = new Set(new Oracle(input.rules, attributes).rulesSetAside);
  const forbidding = waivers.map(({ conditions }) => ({
    clauses: conditions.map(({ attribute, value }) => ({ attribute, values: [value] })),
  }));
  const outside = new Oracle([...input.rules.filter((_, at) => !setAside.has(at)), ...forbidding], attributes);
  const isStuck = (target: number): boolean =>
    outside.rulesSetAside.length > 0 || !outside.allows(findPattern(plan.targets[target].conditions, attributes) ?? []);
  for (const { conditions, targets } of waived) {
    ensure(targets.some(isStuck), () => `item ${patternText(conditions)} is in a waived group without need`);
  }
}

export function recheckRate({ outcome }: NewPlanResult, after: CountTable, { thresholdRate }: PlanRequest): void {
  const risen = thresholdFromRate(thresholdRate as number, rowCountOf(after));
  ensure((outcome.threshold ?? 0) >= risen, () => `its rows raise the threshold to ${risen}`);
}

/** Compares the data with the population again, with the examples added. */
export function recheckFloor(
  after: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  isLeftOpen: (conditions: readonly Condition[]) => boolean,
): void {
  const { population, level, materialOnly, threshold } = request;
  ensure(population !== undefined, () => 'it has no population');
  const representation = new Representation({ table: after, review: input, threshold, population });
  const groups = materialOnly
    ? input.decisions.flatMap(({ verdict, conditions }) => {
        const pattern =
          verdict === 'MATERIAL' &&
          conditions.length <= (level ?? Infinity) &&
          findPattern(conditions, representation.attributes);
        const share = pattern && representation.shareOf(conditions);
        return pattern && share ? { ...share, pattern } : [];
      })
    : representation.comparable(level as number);
  for (const { pattern, coverage, comparedRows, populationShare } of groups) {
    if (coverage >= population.floor * populationShare * comparedRows * (1 - 1e-12)) continue;
    const conditions = conditionsOf(pattern, representation.attributes);
    const isExcused = !isOpen(representation.review.judge(pattern).status) || isLeftOpen(conditions);
    ensure(isExcused, () => `${patternText(conditions)} stays below the floor`);
  }
}
