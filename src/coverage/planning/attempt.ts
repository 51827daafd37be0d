import { BudgetSearch } from './budget.js';
import { cheapBounds } from './cheap-bound.js';
import type { Demands } from './goal.js';
import { type Means, shareOf, timeIsUp } from './means.js';
import { Menu } from './menu.js';
import { type Batch, costOfPlan, type CoverProblem, type Optimum, partOf } from './problem.js';
import type { RowSpace } from './row-space.js';
import type { Supply } from './supply.js';
import type { BudgetPoint } from './types.js';

const CURVE_POINTS = 12;
const CURVE_SECONDS = 4;

/** A plan for fixed demands. Its bounds are for the targets that it closes. */
export interface Attempt extends Optimum {
  readonly demands: Demands;
  /** By target, the most rows that there are for it. */
  readonly held: readonly number[];
  readonly closed: readonly boolean[];
  readonly closedBound: number;
  /** What other budgets close. */
  readonly drawCurve: (means: Means) => BudgetPoint[];
}

export function problemOf({ patterns, targets }: Demands, space: RowSpace): CoverProblem {
  return { space, targets: patterns, deficits: targets.map(({ deficit }) => deficit) };
}

/** The targets that the supply holds enough rows for. */
export function reachOf(
  problem: CoverProblem,
  supply: Supply,
): { held: number[]; reached: boolean[]; part: CoverProblem } {
  const held = supply.holds(problem);
  const reached = held.map((rows, target) => rows >= problem.deficits[target]);
  return { held, reached, part: partOf(problem, (target) => reached[target]) };
}

const countOf = (flags: readonly boolean[]): number => flags.filter(Boolean).length;

/** Round budgets from 0 up to what closing everything takes. */
function budgetsUpTo(most: number): number[] {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(most / CURVE_POINTS)));
  const step = unit * ([1, 2, 5].find((times) => most / (times * unit) <= CURVE_POINTS) ?? 10);
  return Array.from({ length: Math.ceil(most / step) }, (_, at) => at * step);
}

/** As material targets come first, more money can close fewer. Such points are left out, and the plan's own is kept. */
function rising(points: readonly BudgetPoint[], own: BudgetPoint): BudgetPoint[] {
  const others = points.filter(({ budget, targetsClosed }) =>
    budget < own.budget ? targetsClosed <= own.targetsClosed : budget > own.budget,
  );
  let most = 0;
  return [...others, own]
    .sort((a, b) => a.budget - b.budget)
    .filter(({ targetsClosed }) => targetsClosed === (most = Math.max(most, targetsClosed)));
}

/** Closes what the budget allows of a problem whose targets can all be closed. */
class BudgetedPlanning {
  private readonly worths: number[];
  private search?: BudgetSearch;

  constructor(
    private readonly problem: CoverProblem,
    material: readonly boolean[],
    private readonly supply: Supply,
    private readonly budget: number,
    /** Closes every target, at whatever cost. */
    private readonly complete: readonly Batch[],
  ) {
    // One material target is worth more than all the others together.
    const others = material.length - countOf(material);
    this.worths = material.map((isMaterial) => (isMaterial ? others + 1 : 1));
  }

  closeMost(means: Means): { optimum: Optimum; closed: boolean[]; closedBound: number } {
    const { problem, worths, budget } = this;
    const search = this.searchWithin(shareOf(means, 0.4));
    const { menu } = search;
    const first = search.spend(worths, budget, [menu.amountsOf(this.complete)], shareOf(means, 0.15, 2));
    const isMixed = worths.some((worth) => worth > 1);
    const best = search.persevere(first, worths, budget, shareOf(means, isMixed ? 0.6 : 0.85));
    const ones = worths.map(() => 1);
    const { bound } = isMixed ? search.spend(ones, budget, [best.amounts], shareOf(means, 0.5)) : best;
    const amounts =
      best.worth < best.bound ? best.amounts : search.cheapen(best, worths, budget, shareOf(means, 0.4, 3));
    const closed = search.closedBy(amounts);
    const part = partOf(problem, (target) => closed[target]);
    const plan = menu.batchesOf(amounts);
    const covered = this.supply.cover(part, means, plan);
    const isDearer = costOfPlan(covered.plan, problem.space) > menu.costOf(amounts) * (1 + 1e-13);
    return {
      optimum: isDearer ? { plan, ...cheapBounds(part) } : covered,
      closed,
      closedBound: Math.max(bound, countOf(closed)),
    };
  }

  drawCurve(own: BudgetPoint, plan: readonly Batch[], whole: Means): BudgetPoint[] {
    const { space, targets } = this.problem;
    const means = shareOf(whole, 1, CURVE_SECONDS);
    const cost = costOfPlan(own.targetsClosed === targets.length ? plan : this.complete, space);
    const points = [{ budget: Number(cost.toPrecision(14)), targetsClosed: targets.length }];
    if (cost > 0) points.push({ budget: 0, targetsClosed: 0 });
    const budgets = budgetsUpTo(cost).filter((budget) => budget > 0 && budget !== own.budget);
    let last: readonly number[] | undefined;
    for (const [at, budget] of budgets.entries()) {
      if (timeIsUp(means)) break;
      const search = this.searchWithin(shareOf(means, 0.3));
      const starts = [search.menu.amountsOf(this.complete), search.menu.amountsOf(plan), ...(last ? [last] : [])];
      last = search.spend(this.worths, budget, starts, shareOf(means, 1 / (budgets.length - at))).amounts;
      points.push({ budget, targetsClosed: countOf(search.closedBy(last)) });
    }
    return rising(points, own);
  }

  private searchWithin(means: Means): BudgetSearch {
    if (this.search) return this.search;
    const { problem, supply, complete } = this;
    const listed = supply.offers(problem, shareOf(means, 0.3));
    const offers = listed ?? supply.someOffers(problem, complete, this.worths, this.budget, means);
    const stuck = supply.stuckRows(problem).map((rows) => rows > 0);
    return (this.search = new BudgetSearch(Menu.of(problem, offers, means), listed !== undefined, stuck));
  }
}

export interface Task {
  readonly space: RowSpace;
  readonly supply: Supply;
  readonly budget?: number;
}

/** Closes every target that the supply can, or as many of them as the budget allows. */
export function attempt(
  demands: Demands,
  { space, supply, budget }: Task,
  means: Means,
  begun?: readonly Batch[],
): Attempt {
  const { held, reached, part } = reachOf(problemOf(demands, space), supply);
  const all = { demands, held, closed: reached, closedBound: part.targets.length };
  if (budget === undefined) return { ...all, ...supply.cover(part, means, begun), drawCurve: () => [] };

  const fits = ({ plan }: Optimum): boolean => costOfPlan(plan, space) <= budget * (1 + 1e-13);
  let complete = supply.cover(part, shareOf(means, 0.25), begun);
  if (complete.costBound <= budget && !space.meets(costOfPlan(complete.plan, space), complete.costBound)) {
    const again = supply.cover(part, shareOf(means, fits(complete) ? 1 : 0.5), complete.plan);
    const costBound = Math.max(again.costBound, complete.costBound);
    if (costOfPlan(again.plan, space) <= costOfPlan(complete.plan, space)) complete = { ...again, costBound };
  }
  const material = demands.material.filter((_, target) => reached[target]);
  const planning = new BudgetedPlanning(part, material, supply, budget, complete.plan);
  const { optimum, closed, closedBound } = fits(complete)
    ? { optimum: complete, closed: material.map(() => true), closedBound: material.length }
    : planning.closeMost(means);
  let position = 0;
  return {
    ...all,
    ...optimum,
    closed: reached.map((isReached) => isReached && closed[position++]),
    closedBound: Math.min(closedBound, material.length - Number(complete.costBound > budget * (1 + 1e-9))),
    drawCurve: (drawing) => planning.drawCurve({ budget, targetsClosed: countOf(closed) }, optimum.plan, drawing),
  };
}
