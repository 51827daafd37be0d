import { BudgetSearch, type Spending } from './budget.js';
import { cheapBounds } from './cheap-bound.js';
import { canSearch, type Means, shareOf, timeIsUp } from './means.js';
import { Menu, type Offer } from './menu.js';
import { type Batch, costOfPlan, type CoverProblem, type Optimum, partOf } from './problem.js';
import type { Supply } from './supply.js';
import { surplusOf } from './surplus.js';
import type { BudgetPoint } from './types.js';

const CURVE_POINTS = 12;
const CURVE_SECONDS = 4;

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
export class BudgetedPlanning {
  private readonly worths: number[];
  private search?: BudgetSearch;
  /** Where the rows are too many to list, the plans whose rows make up the menu. */
  private readonly samples: (readonly Batch[])[] = [];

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
    const { worths, budget } = this;
    this.searchWithin(shareOf(means, 0.3));
    const first = this.spend([this.complete, ...this.samples.slice(1)], shareOf(means, 0.15, 2));
    const isMixed = worths.some((worth) => worth > 1);
    const refined = this.refine(first, shareOf(means, 0.5));
    const long = this.searchWithin(means).persevere(refined, worths, budget, shareOf(means, isMixed ? 0.55 : 0.75));
    const best = long.worth > refined.worth ? this.refine(long, shareOf(means, 0.5)) : long;
    const search = this.searchWithin(means);
    const ones = worths.map(() => 1);
    const { bound } = isMixed ? search.spend(ones, budget, [best.amounts], shareOf(means, 0.5)) : best;
    const amounts =
      best.worth < best.bound ? best.amounts : search.cheapen(best, worths, budget, shareOf(means, 0.4, 3));
    const closed = search.closedBy(amounts);
    return { optimum: this.coverClosed(amounts, means), closed, closedBound: Math.max(bound, countOf(closed)) };
  }

  drawCurve(own: BudgetPoint, plan: readonly Batch[], whole: Means): BudgetPoint[] {
    const { space, targets } = this.problem;
    const means = shareOf(whole, 1, CURVE_SECONDS);
    const cost = costOfPlan(own.targetsClosed === targets.length ? plan : this.complete, space);
    const points = [{ budget: Number(cost.toPrecision(14)), targetsClosed: targets.length }];
    if (cost > 0) points.push({ budget: 0, targetsClosed: 0 });
    const budgets = budgetsUpTo(cost).filter((budget) => budget > 0 && budget !== own.budget);
    const sweep = budgets.length > 0 && !timeIsUp(means) ? this.sweep(cost, shareOf(means, 0.4)) : [];
    let last: readonly number[] | undefined;
    for (const [at, budget] of budgets.entries()) {
      if (timeIsUp(means)) break;
      const search = this.searchWithin(shareOf(means, 0.3));
      let left = budget;
      const begun = sweep.filter(({ combination, rows }) => (left -= rows * space.costOf(combination)) >= 0);
      const starts = [
        ...[this.complete, plan, begun].map((one) => search.menu.amountsOf(one)),
        ...(last ? [last] : []),
      ];
      last = search.spend(this.worths, budget, starts, shareOf(means, 1 / (budgets.length - at))).amounts;
      points.push({ budget, targetsClosed: countOf(search.closedBy(last)) });
    }
    return rising(points, own);
  }

  /** With a sampled menu: adds to it a plan for this cost, whose first batches are a good plan for any smaller one. */
  private sweep(cost: number, means: Means): readonly Batch[] {
    if (this.samples.length === 0) this.searchWithin(shareOf(means, 0.5));
    if (this.samples.length === 0) return [];
    const [plan = []] = this.supply.plansWithin(this.problem, this.worths, cost, means);
    this.samples.push(plan);
    this.search = undefined;
    return plan;
  }

  private spend(plans: readonly (readonly Batch[])[], means: Means): Spending {
    const search = this.searchWithin(means);
    return search.spend(
      this.worths,
      this.budget,
      plans.map((plan) => search.menu.amountsOf(plan)),
      means,
    );
  }

  /** Closes the same targets for less, and spends what that saves, while this gains. */
  private refine(begun: Spending, means: Means): Spending {
    let best = begun;
    for (let gained = true; gained && best.worth < best.bound && canSearch(means);) {
      const { plan } = this.coverClosed(best.amounts, shareOf(means, 0.25));
      const before = this.searchWithin(means).menu.batchesOf(best.amounts);
      const longer = this.extend(plan, shareOf(means, 0.3));
      const next = this.spend([plan, before, ...longer], shareOf(means, 0.25, 1));
      gained = next.worth > best.worth;
      const kept = gained ? next : { ...best, amounts: this.searchWithin(means).menu.amountsOf(before) };
      best = { ...kept, bound: Math.min(next.bound, best.bound) };
    }
    return best;
  }

  /** With a sampled menu: adds to it a plan, and some ways to spend what that leaves of the budget. */
  private extend(plan: readonly Batch[], means: Means): Batch[][] {
    if (this.samples.length === 0) return [];
    const { problem, supply, worths } = this;
    const deficits = surplusOf(problem, plan).surplus.map((rows) => -rows);
    const left = this.budget - costOfPlan(plan, problem.space);
    const more = [...supply.plansWithin({ ...problem, deficits }, worths, left, means)];
    this.samples.push(plan, ...more);
    this.search = undefined;
    return more.map((rest) => [...plan, ...rest]);
  }

  /** The cheapest plan that is found for the targets that these amounts close. */
  private coverClosed(amounts: readonly number[], means: Means): Optimum {
    const search = this.searchWithin(means);
    const closed = search.closedBy(amounts);
    const part = partOf(this.problem, (target) => closed[target]);
    const plan = search.menu.batchesOf(amounts);
    const covered = this.supply.cover(part, means, plan);
    // It can be dearer only by having fewer rows in waived groups.
    const isDearer = costOfPlan(covered.plan, part.space) > search.menu.costOf(amounts) * (1 + 1e-13);
    return isDearer ? { plan, ...cheapBounds(part) } : covered;
  }

  private searchWithin(means: Means): BudgetSearch {
    if (this.search) return this.search;
    const { problem, supply, samples } = this;
    const listed = samples.length === 0 ? supply.offers(problem, shareOf(means, 0.3)) : undefined;
    if (!listed && samples.length === 0) {
      samples.push(this.complete, ...supply.plansWithin(problem, this.worths, this.budget, means));
    }
    const offers: readonly Offer[] = listed ?? samples.flat().map(({ combination }) => supply.offerOf(combination));
    const stuck = supply.stuckRows(problem).map((rows) => rows > 0);
    return (this.search = new BudgetSearch(Menu.of(problem, offers, means), listed !== undefined, stuck));
  }
}
