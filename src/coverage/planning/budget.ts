import { seededRandom } from '../random.js';
import { Annealing } from './annealing.js';
import { canSearch, MAX_INTEGER_COST, type Means, shareOf, solveWhole, timeIsUp } from './means.js';
import { keepsTo, trimAmounts } from './menu-cover.js';
import type { Menu } from './menu.js';
import { familiesOf } from './problem.js';
import type { Limit } from './solver.js';

/** A first annealing makes this many moves for each pair of an option and a target, up to a fixed amount of work. */
const MOVES_A_PAIR = 10;
const MOST_WORK = 3e6;
/** Later ones are this many times as long. */
const LATER_LENGTH = 3;
const MOST_TRIES = 100;

export interface Spending {
  readonly amounts: readonly number[];
  /** Of the targets that they close. */
  readonly worth: number;
  /** Proved: no plan within the budget is worth more. */
  readonly bound: number;
}

/** Chooses from a menu the rows that close the most within a budget. Each target is worth a whole number. */
export class BudgetSearch {
  /** Here a waived row serves only stuck targets, so that no quick method takes one for any other. */
  private readonly strict: Menu;
  /** By target, the least that closing it alone costs. */
  private readonly needs: number[];
  private readonly families: number[][];
  private readonly random = seededRandom(1);

  constructor(
    readonly menu: Menu,
    /** Whether the menu has every row that a plan could use. */
    private readonly exhaustive: boolean,
    /** By target, whether it cannot be closed without rows in waived groups. */
    stuck: readonly boolean[],
  ) {
    const { space, targets, deficits } = menu.problem;
    this.strict = stuck.includes(true) ? menu.serving(({ waived }, target) => !waived || stuck[target]) : menu;
    this.needs = targets.map((target, at) => deficits[at] * space.costOf(target));
    this.families = familiesOf(targets).map((family) => family.sort((a, b) => this.needs[a] - this.needs[b]));
  }

  closedBy(amounts: readonly number[]): boolean[] {
    return this.menu.lackingAfter(amounts).map((rows) => rows <= 0);
  }

  /** The quick methods, from each of the starts, and then the integer program for as long as `means` allows. */
  spend(worths: readonly number[], budget: number, starts: readonly (readonly number[])[], means: Means): Spending {
    const none = this.menu.options.map(() => 0);
    let best: Spending = { amounts: none, worth: 0, bound: this.familyBound(worths, budget) };
    for (const start of starts) best = this.better(best, this.cutDown(start, budget), worths, budget);
    const isOver = (): boolean => timeIsUp(means);
    best = this.better(
      best,
      new Annealing(this.strict, worths, budget, none).fill(isOver).run(0, 0, this.random, isOver),
      worths,
      budget,
    );
    return this.solve(this.anneal(best, worths, budget, 1, means), worths, budget, means);
  }

  /** For a result of `spend` that is not proved the best: more annealing, and then the integer program again. */
  persevere(begun: Spending, worths: readonly number[], budget: number, means: Means): Spending {
    const annealing = shareOf(means, 0.5);
    let best = begun;
    // Many short tries from nothing find the best plan more often than a few long ones.
    for (let tries = 1; best.worth < best.bound && canSearch(annealing) && tries <= MOST_TRIES; tries++) {
      best = this.anneal(best, worths, budget, LATER_LENGTH, annealing, tries % 4 !== 0);
    }
    return this.solve(best, worths, budget, means);
  }

  /** Of the plans that are worth as much, the cheapest that the integer program finds. */
  cheapen({ amounts, worth }: Spending, worths: readonly number[], budget: number, means: Means): readonly number[] {
    const { menu } = this;
    const closing = worths.map((_, target) => menu.options.length + target);
    const enough = { least: worth, variables: closing, factors: worths };
    const costs = [...menu.options.map(({ cost }) => cost), ...worths.map(() => 0)];
    const found = this.solveFor(costs, amounts, budget, 0.99 * menu.problem.space.costStep, means, enough)?.amounts;
    return found && menu.costOf(found) < menu.costOf(amounts) ? found : amounts;
  }

  /** No row serves two targets of one family, so a budget closes at most its cheapest few of each. */
  private familyBound(worths: readonly number[], budget: number): number {
    const most = worths.reduce((a, b) => Math.max(a, b), 1);
    const closable = (family: readonly number[]): number => {
      let left = budget * (1 + 1e-12);
      return family.filter((target) => (left -= this.needs[target]) >= 0).length;
    };
    const weighty = (family: readonly number[]): number[] => family.filter((target) => worths[target] > 1);
    return this.families.reduce((sum, family) => sum + closable(family) + (most - 1) * closable(weighty(family)), 0);
  }

  /** Takes rows away evenly until the rest are within the budget. */
  private cutDown(amounts: readonly number[], budget: number): number[] {
    const share = Math.min(1, budget / this.menu.costOf(amounts));
    let credit = 0;
    return amounts.map((rows, option) => {
      const { cost } = this.menu.options[option];
      credit += share * rows * cost;
      const kept = Math.min(rows, Math.floor(credit / cost + 1e-9));
      credit -= kept * cost;
      return kept;
    });
  }

  private worthOf(amounts: readonly number[], worths: readonly number[]): number {
    return this.closedBy(amounts).reduce((sum, closed, target) => sum + (closed ? worths[target] : 0), 0);
  }

  private better(best: Spending, found: readonly number[], worths: readonly number[], budget: number): Spending {
    const amounts = trimAmounts(this.strict, [...found]);
    const worth = this.worthOf(amounts, worths);
    return worth > best.worth && keepsTo(amounts, this.menu.costLimit(budget)) ? { ...best, amounts, worth } : best;
  }

  private anneal(
    best: Spending,
    worths: readonly number[],
    budget: number,
    length: number,
    means: Means,
    afresh = false,
  ): Spending {
    if (best.worth >= best.bound) return best;
    const { options, servers, entries } = this.strict;
    const moves =
      length * Math.min(MOVES_A_PAIR * options.length * servers.length, (MOST_WORK * options.length) / entries);
    const isOver = (): boolean => timeIsUp(means);
    const begun = afresh ? options.map(() => 0) : best.amounts;
    const annealing = new Annealing(this.strict, worths, budget, begun).fill(isOver);
    return this.better(best, annealing.run(Math.ceil(moves), best.bound, this.random, isOver), worths, budget);
  }

  private solve(best: Spending, worths: readonly number[], budget: number, means: Means): Spending {
    if (best.worth >= best.bound) return best;
    const costs = [...this.menu.options.map(() => 0), ...worths.map((worth) => -worth)];
    const solution = this.solveFor(costs, best.amounts, budget, 0.99, means);
    if (!solution) return best;
    const found = this.worthOf(solution.amounts, worths);
    const { amounts, worth } = found > best.worth ? { amounts: solution.amounts, worth: found } : best;
    const bound = this.exhaustive ? Math.min(best.bound, Math.floor(1e-4 - solution.bound)) : best.bound;
    return { amounts, worth, bound: Math.max(worth, bound) };
  }

  /** The variables are the options' amounts, and then for each target 1 if it is closed. */
  private solveFor(
    costs: readonly number[],
    begun: readonly number[],
    budget: number,
    gap: number,
    means: Means,
    ...others: Limit[]
  ): { amounts: number[]; bound: number } | undefined {
    if (!canSearch(means) || budget > MAX_INTEGER_COST) return undefined;
    const { options, servers, problem } = this.menu;
    const mosts = [
      ...options.map(({ most }) => most),
      ...this.needs.map((need) => Number(need <= budget * (1 + 1e-12))),
    ];
    const limits = [
      ...servers.map((some, target) => ({
        least: 0,
        variables: [...some, options.length + target],
        factors: [...some.map(() => 1), -problem.deficits[target]],
      })),
      this.menu.costLimit(budget),
      ...this.waivedLimits(),
      ...others,
    ];
    const variables = costs.map((cost, at) => ({ cost, most: mosts[at] }));
    const start = [...begun, ...this.closedBy(begun).map(Number)];
    const solution = solveWhole({ variables, limits }, { start, gap }, means);
    if (!solution || !limits.every((limit) => keepsTo(solution.amounts, limit))) return undefined;
    return { amounts: trimAmounts(this.menu, solution.amounts.slice(0, options.length)), bound: solution.bound };
  }

  /** Waived rows, of each option and in all, are at most what the stuck targets that get closed lack. */
  private waivedLimits(): Limit[] {
    const { options, problem } = this.menu;
    const waived = [...options.keys()].filter((option) => options[option].waived);
    if (waived.length === 0) return [];
    return [waived, ...waived.map((option) => [option])].map((some) => {
      const stuck = [...new Set(some.flatMap((option) => this.strict.options[option].serves))];
      return {
        most: 0,
        variables: [...some, ...stuck.map((target) => options.length + target)],
        factors: [...some.map(() => 1), ...stuck.map((target) => -problem.deficits[target])],
      };
    });
  }
}
