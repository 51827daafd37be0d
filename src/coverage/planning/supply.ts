import { generalises, type Pattern } from '../pattern.js';
import { budgetPlans } from './budget-plans.js';
import { cheapBounds, exclusiveTargets } from './cheap-bound.js';
import { canSearch, entriesWithin, type Means, shareOf } from './means.js';
import { improveOnMenu } from './menu-cover.js';
import { Menu, type Offer } from './menu.js';
import { type Batch, type CoverProblem, type Optimum, partOf, remainderOf, rowsOfPlan } from './problem.js';
import type { Source } from './sources.js';
import { remainderAfter, trimPlan } from './surplus.js';

/**
 * The rows that a plan may take. Where it avoids waived groups, `main` has none of their rows. A target that `main`
 * cannot close is then stuck, and gets what it must from `lastResort`.
 */
export class Supply {
  constructor(
    private readonly main: Source,
    private readonly lastResort?: (stuck: readonly Pattern[]) => Source,
  ) {}

  /** The most rows that there are for each target. */
  holds({ targets }: CoverProblem): number[] {
    const held = this.main.holds(targets);
    const limited = [...targets.keys()].filter((target) => held[target] < Infinity);
    if (!this.lastResort || limited.length === 0) return held;
    const patterns = limited.map((target) => targets[target]);
    this.lastResort(patterns)
      .holds(patterns)
      .forEach((rows, at) => (held[limited[at]] += rows));
    return held;
  }

  /** For each target, the rows that must come from waived groups. */
  stuckRows({ targets, deficits }: CoverProblem): number[] {
    if (!this.lastResort) return deficits.map(() => 0);
    return this.main.holds(targets).map((rows, target) => Math.max(0, deficits[target] - rows));
  }

  /** The cheapest plan, for targets that it holds enough of. It has no more waived rows than stuck targets take alone. */
  cover(problem: CoverProblem, means: Means, begun?: readonly Batch[]): Optimum {
    if (problem.targets.length === 0) return { plan: [], costBound: 0, rowBound: 0 };
    const stuck = remainderOf(problem, this.stuckRows(problem));
    if (!this.lastResort || stuck.targets.length === 0) return this.main.cover(problem, means, begun);
    const forced = this.lastResort(stuck.targets).cover(stuck, shareOf(means, 0.2)).plan;
    const rest = this.main.cover(remainderAfter(problem, forced), shareOf(means, 0.7)).plan;
    const start = { plan: trimPlan(problem, [...forced, ...rest]), ...cheapBounds(problem) };
    const offers = canSearch(means) && this.offers(problem, shareOf(means, 0.3));
    if (!offers) return start;
    const own = [...forced.map(({ combination }) => ({ combination, waived: true })), ...rest];
    const menu = Menu.within(problem, [...offers, ...own], entriesWithin(means), means);
    if (!menu) return start;
    return improveOnMenu(
      menu,
      start,
      means,
      menu.rowLimit(rowsOfPlan(forced), ({ waived }) => waived),
    );
  }

  /** For each target, a price at which no row is worth more than 1: those that put the most on what is lacking. */
  rowPrices(problem: CoverProblem, means: Means): Float64Array {
    const exclusive = new Float64Array(problem.targets.length);
    for (const target of exclusiveTargets({ ...problem, space: problem.space.withoutCosts() })) exclusive[target] = 1;
    const dual = this.stuckRows(problem).some((rows) => rows > 0) ? undefined : this.main.rowPrices(problem, means);
    const owed = (prices: Float64Array): number =>
      prices.reduce((sum, price, at) => sum + price * problem.deficits[at], 0);
    return dual && owed(dual) > owed(exclusive) ? dual : exclusive;
  }

  /** All that a plan could have use for, or undefined if that is too much to list. */
  offers(problem: CoverProblem, means: Means): readonly Offer[] | undefined {
    const main = this.main.offers(problem, means);
    const stuck = remainderOf(problem, this.stuckRows(problem)).targets;
    if (!main || !this.lastResort || stuck.length === 0) return main;
    const waived = this.lastResort(stuck)
      .offers(problem, means)
      ?.filter(({ combination }) => stuck.some((target) => generalises(target, combination)));
    return waived && [...main, ...waived.map((offer) => ({ ...offer, waived: true }))];
  }

  /** Where there are too many to list, a few plans that promise much within a budget. A deficit may be 0 or less. */
  plansWithin(problem: CoverProblem, worths: readonly number[], budget: number, means: Means): Iterable<Batch[]> {
    const { oracle } = this.main;
    if (!oracle) return [];
    const isOpen = problem.targets.map((target, at) => problem.deficits[at] > 0 && oracle.allows(target));
    const open = { ...partOf(problem, (target) => isOpen[target]), space: problem.space.under(oracle) };
    return budgetPlans(
      open,
      worths.filter((_, target) => isOpen[target]),
      budget,
      means,
    );
  }

  /** For a row of a plan, where there are too many to list. */
  offerOf(combination: Pattern): Offer {
    return { combination, waived: !this.main.oracle?.allows(combination) };
  }
}
