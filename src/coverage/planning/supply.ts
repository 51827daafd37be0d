import { generalises, type Pattern } from '../pattern.js';
import { budgetOffers } from './budget-offers.js';
import { cheapBounds } from './cheap-bound.js';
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

  rowPrices(problem: CoverProblem, means: Means): Float64Array | undefined {
    return this.stuckRows(problem).some((rows) => rows > 0) ? undefined : this.main.rowPrices(problem, means);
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

  /** Where there are too many to list, some that promise much within a budget, and those of a complete plan. */
  someOffers(
    problem: CoverProblem,
    complete: readonly Batch[],
    worths: readonly number[],
    budget: number,
    means: Means,
  ): Offer[] {
    const { oracle } = this.main;
    const stuck = this.stuckRows(problem);
    const isFree = (target: number): boolean => stuck[target] === 0;
    const free = { ...partOf(problem, isFree), space: problem.space.under(oracle ?? problem.space.oracle) };
    const promising = budgetOffers(
      free,
      worths.filter((_, target) => isFree(target)),
      budget,
      means,
    );
    return [...complete.map(({ combination }) => combination), ...promising].map((combination) => ({
      combination,
      waived: !oracle?.allows(combination),
    }));
  }
}
