import type { Attribute, Pattern } from '../pattern.js';
import { CoverageIndex } from '../search/coverage-index.js';
import type { Oracle } from '../statuses/oracle.js';
import { cheapBounds } from './cheap-bound.js';
import { fewestRows, rowPricesOf } from './fewest-rows.js';
import { listCombinations } from './list-combinations.js';
import type { Means } from './means.js';
import { coverFromMenu, relaxMenu } from './menu-cover.js';
import { Menu, type Offer } from './menu.js';
import { type Batch, type CoverProblem, type Optimum, withoutImpliedTargets } from './problem.js';

/** Where a plan's rows can come from. */
export interface Source {
  /** The most rows that it has for each target. */
  holds(targets: readonly Pattern[]): number[];
  /** The cheapest plan, for targets that it holds enough of. `begun` has rows of its own to start from. */
  cover(problem: CoverProblem, means: Means, begun?: readonly Batch[]): Optimum;
  /** For each target, a price at which none of its rows is worth more than 1. Undefined if the time is too short. */
  rowPrices(problem: CoverProblem, means: Means): Float64Array | undefined;
  /** All that a plan could have use for, or undefined if that is too much to list. */
  offers(problem: CoverProblem, means: Means): readonly Offer[] | undefined;
  /** Where any number of any row can be had, what says which rows are valid. */
  readonly oracle?: Oracle;
}

/** Any number of every combination that the oracle allows. */
export function anyRows(oracle: Oracle): Source {
  const own = (problem: CoverProblem): CoverProblem => ({ ...problem, space: problem.space.under(oracle) });
  return {
    oracle,
    holds: (targets) => targets.map((target) => (oracle.allows(target) ? Infinity : 0)),
    cover: (problem, means, begun) => fewestRows(own(problem), means, begun),
    rowPrices: (problem, means) => rowPricesOf(own(problem), means).prices,
    offers: (problem, means) => listCombinations(own(problem), means)?.map((combination) => ({ combination })),
  };
}

/** Listed combinations. Each sets exactly the attributes at `positions`, which include all that a target can name. */
export function listedRows(
  offers: readonly Offer[],
  positions: readonly number[],
  attributes: readonly Attribute[],
): Source {
  const unlimited = offers.some(({ most }) => most === undefined);
  let index: CoverageIndex | undefined;
  return {
    holds(targets) {
      index ??= new CoverageIndex({
        attributes: positions.map((at) => attributes[at]),
        columns: positions.map((at) => Uint32Array.from(offers, ({ combination }) => combination[at])),
        counts: Float64Array.from(offers, ({ most = 1 }) => most),
      });
      return targets.map((target) => {
        const rows = (index as CoverageIndex).coverage(positions.map((at) => target[at]));
        return unlimited && rows > 0 ? Infinity : rows;
      });
    },
    cover(whole, means, begun = []) {
      const problem = withoutImpliedTargets(whole);
      return coverFromMenu(Menu.of(problem, offers, means), { plan: begun, ...cheapBounds(problem) }, means);
    },
    rowPrices(problem, means) {
      const menu = Menu.of(problem, offers, means);
      const prices = relaxMenu(menu, 'rows', means)?.prices;
      if (!prices) return undefined;
      const worths = menu.options.map(({ serves }) => serves.reduce((sum, target) => sum + prices[target], 0));
      const most = worths.reduce((a, b) => Math.max(a, b), 1);
      return prices.map((price) => price / most);
    },
    offers: () => offers,
  };
}
