import { rowCountOf } from '../count-table.js';
import { limitExceeded } from '../errors.js';
import { conditionsOf, type Condition, MISSING } from '../pattern.js';
import { thresholdFromRate } from '../search/threshold.js';
import { materialGaps } from '../statuses/max-covered-level.js';
import type { ReviewInput } from '../statuses/types.js';
import { type Attempt, problemOf } from './attempt.js';
import { thresholdGoal } from './goal.js';
import type { Ground } from './ground.js';
import type { KnownPeople } from './known-people.js';
import { type Batch, mergeBatches, partOf, rowsOfPlan } from './problem.js';
import { surplusOf } from './surplus.js';
import type { BudgetPoint, NewPlanResult, PlanItem, PlanTarget } from './types.js';
import { widenPlan } from './widen.js';

/** Fourteen digits hide the noise of adding up decimal fractions. */
const tidy = (cost: number): number => (Number.isInteger(cost) ? cost : Number(cost.toPrecision(14)));

const asksForMissing = ({ conditions }: PlanItem): boolean => conditions.some(({ value }) => value === MISSING);

function itemsOf(plan: readonly Batch[], served: readonly number[][], ground: Ground, people: KnownPeople): PlanItem[] {
  const { attributes, space, waivers } = ground;
  const patterns = plan.map(({ combination }) => combination);
  const [examples, rarities] = [people.examplesOf(patterns), people.raritiesOf(patterns)];
  return plan.map(({ combination: pattern, rows }, at) => ({
    conditions: conditionsOf(pattern, attributes),
    example: conditionsOf(examples[at], attributes),
    rows,
    cost: tidy(rows * space.costOf(pattern)),
    targets: served[at],
    rarity: rarities[at],
    waived: waivers.include(examples[at]),
  }));
}

function targetsOf({ demands, held, closed }: Attempt, { pool }: Ground): PlanTarget[] {
  return demands.targets.map((target, at) => {
    if (closed[at] && !pool) return target;
    const lacks = pool ? 'POOL' : 'POPULATION';
    const obstacle = held[at] >= target.deficit ? 'BUDGET' : lacks;
    return { ...target, ...(!closed[at] && { obstacle }), ...(pool && { poolRows: held[at] }) };
  });
}

function materialLeftOpen(
  items: readonly PlanItem[],
  threshold: number,
  { table }: Ground,
  input: ReviewInput,
): PlanTarget[] {
  const values = items.map(({ conditions }) => new Map(conditions.map(({ attribute, value }) => [attribute, value])));
  const rowsFor = (conditions: readonly Condition[]): number =>
    rowsOfPlan(
      items.filter((_, at) => conditions.every(({ attribute, value }) => values[at].get(attribute) === value)),
    );
  return materialGaps(input, table, threshold)
    .filter(({ conditions, coverage }) => coverage + rowsFor(conditions) < threshold)
    .map(({ conditions, coverage }) => ({ conditions, coverage, deficit: threshold - coverage }));
}

/** The threshold that the rate gives once the plan's rows are in, if a group that the plan sees to is then short. */
function missedThreshold(
  plan: readonly Batch[],
  tried: Attempt,
  surplus: readonly number[],
  ground: Ground,
  input: ReviewInput,
): number | null {
  const { table, request, space } = ground;
  const planned = tried.demands.threshold;
  if (request.thresholdRate === undefined || planned === null) return null;
  const risen = thresholdFromRate(request.thresholdRate, rowCountOf(table) + rowsOfPlan(plan));
  if (risen <= planned) return null;
  if (surplus.some((rows, target) => tried.closed[target] && rows < risen - planned)) return risen;
  const later = thresholdGoal(
    table,
    input,
    { ...request, threshold: risen, maxTargets: Infinity },
    () => undefined,
  ).after(0);
  const short = surplusOf(problemOf(later, space), plan).surplus.filter((rows) => rows < 0);
  return short.length > tried.closed.filter((closed) => !closed).length ? risen : null;
}

/** Widens a plan's batches to items, and says in text and figures what they do. */
export function describePlan(
  tried: Attempt,
  budgetCurve: readonly BudgetPoint[],
  ground: Ground,
  people: KnownPeople,
  input: ReviewInput,
): NewPlanResult {
  const { space, table, request, pool } = ground;
  const { demands, closed } = tried;
  const problem = problemOf(demands, space);
  const part = partOf(problem, (target) => closed[target]);
  // An item of a pool stays one combination, so that it asks for no more than the pool has of it.
  const plan = pool
    ? mergeBatches(tried.plan).sort((a, b) => b.rows - a.rows)
    : widenPlan(part, tried.plan, ground.supply.stuckRows(part));
  const totalRows = rowsOfPlan(plan);
  if (!Number.isSafeInteger(totalRows + rowCountOf(table))) {
    throw limitExceeded('The plan would take the dataset past 2^53 rows. Run with a lower threshold.');
  }
  const { served, surplus } = surplusOf(problem, plan);
  const items = itemsOf(
    plan,
    served.map((some) => some.filter((target) => closed[target])),
    ground,
    people,
  );
  const targets = targetsOf(tried, ground);
  const leftOpen = materialLeftOpen(items, demands.threshold ?? request.threshold, ground, input);
  const totalCost = tidy(items.reduce((sum, { cost }) => sum + cost, 0));
  const proved = space.meets(totalCost, tried.costBound) && space.meets(tried.costBound, totalCost);
  return {
    items,
    targets,
    excluded: demands.excluded,
    totalRows,
    lowerBound: tried.rowBound,
    totalCost,
    costLowerBound: proved ? totalCost : tidy(tried.costBound),
    materialLeftOpen: leftOpen,
    outcome: {
      threshold: demands.threshold,
      floor: (request.representative && request.population?.floor) || null,
      targetCount: targets.length,
      targetsClosed: closed.filter(Boolean).length,
      targetsClosedBound: tried.closedBound,
      targetsOutOfReach: targets.filter(({ obstacle = 'BUDGET' }) => obstacle !== 'BUDGET').length,
      materialGapsLeftOpen: leftOpen.length,
      rowsInWaivedGroups: rowsOfPlan(items.filter(({ waived }) => waived)),
      unseenRows: rowsOfPlan(items.filter(({ rarity }) => !rarity)),
      rowsWithMissingValues: pool ? 0 : rowsOfPlan(items.filter(asksForMissing)),
      budgetCurve,
      missedThreshold: missedThreshold(plan, tried, surplus, ground, input),
      impossiblePoolRows: pool?.impossibleRows ?? 0,
      rowsWithNewValues:
        pool && !request.representative
          ? rowsOfPlan(plan.filter(({ combination }) => ground.hasNewValue(combination)))
          : 0,
    },
  };
}
