import { badInput, type LacunaError, limitExceeded } from '../errors.js';
import { type Attempt, attempt, problemOf, reachOf, type Task } from './attempt.js';
import type { Demands, Goal } from './goal.js';
import { canSearch, entriesWithin, MAX_INTEGER_COST, type Means, shareOf, solveWhole, timeIsUp } from './means.js';
import { Menu } from './menu.js';
import { type Batch, costOfPlan, type Optimum, rowsOfPlan } from './problem.js';
import { remainderAfter } from './surplus.js';

const MOST_ROUNDS = 300;
/** A plan that is cheapest is given up once it needs this many times the fewest rows. */
const COSTED_GROWTH = 100;
/** Past this many targets, no integer program with the total as a variable would be solved. */
const MOST_WHOLE_TARGETS = 5000;
const MOST_ROWS = 2 ** 50;

function neverCatchesUp({ threshold }: Demands, proved: boolean): LacunaError {
  const [goal, remedy] =
    threshold === null
      ? ["reaches the population's floor", "the population's floor"]
      : ['holds at this rate', 'the rate'];
  const advice = `Lower ${remedy} or the level, or give a budget`;
  return proved
    ? badInput(
        `No plan ${goal}: each row that is added raises what the groups need by more than it gives them. ${advice}.`,
      )
    : limitExceeded(`No plan was found that ${goal}, as added rows kept raising what the groups need. ${advice}.`);
}

/**
 * A proved least number of rows. At prices that make no row worth more than 1, a plan of T rows must pay for all that
 * T rows make the targets lack. That is a straight line in T, so the search jumps to where it meets T.
 */
function leastRows(goal: Goal, { space, supply }: Task, means: Means): number {
  let least = 0;
  for (let round = 0; round < MOST_ROUNDS && canSearch(means); round++) {
    const demands = goal.after(least);
    const { reached, part } = reachOf(problemOf(demands, space), supply);
    if (part.targets.length === 0) break;
    const prices = supply.rowPrices(part, means);
    let [owed, slope, offset] = [0, 0, 0];
    demands.growth
      .filter((_, target) => reached[target])
      .forEach((growth, target) => {
        owed += prices[target] * part.deficits[target];
        slope += prices[target] * growth.slope;
        offset += prices[target] * growth.offset;
      });
    const outruns = slope > 1 - 1e-9;
    if (outruns && slope * least + offset > least + 1e-6 * (1 + least)) throw neverCatchesUp(demands, true);
    const next = Math.ceil(Math.max(owed, outruns ? 0 : offset / (1 - slope)) * (1 - 1e-9) - 1e-6);
    if (next <= least) break;
    if (next > MOST_ROWS) throw neverCatchesUp(demands, false);
    if (goal.after((least = next)) === demands) break;
  }
  return least;
}

/** Whether the plan gives every target within reach what the plan's own rows make it lack. */
function holds(plan: readonly Batch[], goal: Goal, { space, supply }: Task): boolean {
  const { part } = reachOf(problemOf(goal.after(rowsOfPlan(plan)), space), supply);
  return remainderAfter(part, plan).targets.length === 0;
}

/** One integer program in which the total is a variable. It settles what the rounds leave unproved, as with costs. */
function improveWhole(start: Optimum, goal: Goal, task: Task, means: Means): Optimum {
  const { space, supply } = task;
  const [cost, rows] = [costOfPlan(start.plan, space), rowsOfPlan(start.plan)];
  if (space.meets(cost, start.costBound) || cost > MAX_INTEGER_COST || !canSearch(means)) return start;
  if (goal.after(rows).targets.length > MOST_WHOLE_TARGETS) return start;
  const mostRows = Math.min(Math.floor(cost / space.baseCost + 1e-9), 2 * rows + 100);
  const demands = goal.after(mostRows);
  const { reached, part } = reachOf(problemOf(demands, space), supply);
  const offers = supply.offers(part, shareOf(means, 0.3));
  if (!offers || offers.some(({ waived }) => waived)) return start;
  const menu = Menu.within(part, [...offers, ...start.plan], entriesWithin(means), means);
  if (!menu) return start;
  const total = menu.options.length;
  const withTotal = (variables: readonly number[], factor: number): { variables: number[]; factors: number[] } => ({
    variables: [...variables, total],
    factors: [...variables.map(() => 1), factor],
  });
  const limits = demands.growth
    .filter((_, target) => reached[target])
    .map(({ slope, offset }, target) => ({ least: offset, ...withTotal(menu.servers[target], -slope) }));
  const program = {
    variables: [...menu.options, { cost: 0, most: mostRows }],
    limits: [
      ...limits,
      { most: 0, ...withTotal([...menu.options.keys()], -1) },
      { least: start.rowBound, variables: [total] },
    ],
  };
  const solution = solveWhole(
    program,
    { start: [...menu.amountsOf(start.plan), rows], gap: 0.99 * space.costStep },
    means,
  );
  if (!solution) return start;
  const found = menu.batchesOf(solution.amounts);
  const plan = costOfPlan(found, space) < cost && holds(found, goal, task) ? found : start.plan;
  const bound = Math.min(solution.bound - 1e-6, (mostRows + 1) * space.baseCost, costOfPlan(plan, space));
  const costBound = Math.max(start.costBound, space.roundUp(bound));
  return {
    plan,
    costBound,
    rowBound: space.costed.length > 0 ? start.rowBound : Math.round(costBound / space.baseCost),
  };
}

/** Plans again and again, each time for the total that the last plan came to. Undefined if that total runs away. */
function chase(goal: Goal, task: Task, least: number, means: Means): Optimum | undefined {
  const { space } = task;
  const mostRows = space.costed.length > 0 ? COSTED_GROWTH * (least + 10) : MOST_ROWS;
  let [assumed, rowBound, costBound, plan] = [least, least, 0, [] as readonly Batch[]];
  let last: { assumed: number; rows: number } | undefined;
  for (let round = 0; round < MOST_ROUNDS && assumed <= mostRows; round++) {
    const demands = goal.after(assumed);
    const step = shareOf(means, 0.2);
    const tried = attempt(demands, task, step, plan);
    const rows = rowsOfPlan((plan = tried.plan));
    // Bounds hold for all plans only if every plan has the rows that were assumed.
    if (assumed <= rowBound) {
      rowBound = Math.max(rowBound, tried.rowBound);
      costBound = Math.max(costBound, tried.costBound, rowBound * space.baseCost);
    }
    const wasCutShort = timeIsUp(step);
    if (holds(plan, goal, task)) return { plan, costBound, rowBound };
    let next = rows;
    if (wasCutShort) {
      // There is time for only a few rounds, so this one aims a little past where the last two lead.
      const slope = last ? (rows - last.rows) / (assumed - last.assumed) : 0;
      next = Math.ceil(assumed + (1.1 * (rows - assumed)) / (1 - Math.min(0.8, Math.max(0, slope))));
    } else if (rowBound > assumed && goal.after(rowBound) !== demands) next = rowBound;
    [last, assumed] = [{ assumed, rows }, next];
    means.persist(0.5);
  }
  return undefined;
}

/** Closes every target at the total that the plan itself brings about, where rows are not limited. */
export function catchUp(goal: Goal, task: Task, means: Means): Attempt {
  const { space } = task;
  const least = leastRows(goal, task, shareOf(means, 0.1));
  // The cheapest rows may be too many ever to catch up with their own total, where the fewest are not.
  const chased =
    chase(goal, task, least, means) ??
    (space.costed.length > 0 && chase(goal, { ...task, space: space.withoutCosts() }, least, means));
  if (!chased) throw neverCatchesUp(goal.after(0), false);
  const { costBound, rowBound } = chased;
  let { plan } = chased;
  if (!space.meets(costOfPlan(plan, space), costBound) && canSearch(means)) {
    const again = attempt(goal.after(rowsOfPlan(plan)), task, shareOf(means, 0.7), plan).plan;
    if (costOfPlan(again, space) < costOfPlan(plan, space) && holds(again, goal, task)) plan = again;
  }
  const optimum = improveWhole({ plan, costBound, rowBound }, goal, task, means);
  const demands = goal.after(rowsOfPlan(optimum.plan));
  const { held, reached, part } = reachOf(problemOf(demands, space), task.supply);
  return { ...optimum, demands, held, closed: reached, closedBound: part.targets.length, drawCurve: () => [] };
}

/**
 * With a budget or a pool, which targets can be closed depends on the total. This raises the total that it allows for
 * until the plan is within it. Bounds are then for the demands at that total.
 */
export function allowForGrowth(goal: Goal, task: Task, means: Means): Attempt {
  const { space, supply, budget } = task;
  const mostRows =
    budget !== undefined && space.costed.length === 0 ? Math.floor(budget / space.baseCost + 1e-9) : undefined;
  let plan: readonly Batch[] | undefined;
  for (let [round, assumed] = [0, 0]; ; round++) {
    const demands = goal.after(assumed);
    if (mostRows !== undefined && assumed < mostRows) {
      // While a plan that closes everything fits, the budget has no say.
      plan = attempt(demands, { space, supply }, shareOf(means, 0.1), plan).plan;
      const rows = rowsOfPlan(plan);
      if (rows > mostRows || (rows > assumed && goal.after(rows) !== demands)) {
        assumed = round < MOST_ROUNDS ? Math.min(rows, mostRows) : mostRows;
        continue;
      }
    }
    const tried = attempt(demands, task, shareOf(means, mostRows === undefined ? 0.4 : 1), plan);
    const rows = rowsOfPlan((plan = tried.plan));
    if (rows <= assumed || goal.after(rows) === demands) return tried;
    assumed = rows;
    means.persist(0.5);
  }
}
