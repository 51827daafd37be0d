import { canSearch, MAX_INTEGER_COST, type Means, secondsLeft, shareOf, solveWhole } from './means.js';
import type { Menu } from './menu.js';
import type { Optimum } from './problem.js';
import type { Prices } from './relaxation.js';
import type { Limit } from './solver.js';

/** Takes away the rows that no target needs, the dearest first. */
export function trimAmounts(menu: Menu, amounts: number[], lacking = menu.lackingAfter(amounts)): number[] {
  const { options } = menu;
  const used = [...amounts.keys()].filter((option) => amounts[option] > 0);
  for (const option of used.sort((a, b) => options[b].cost - options[a].cost || amounts[a] - amounts[b])) {
    const { serves } = options[option];
    // A target that stays short has no claim on any row.
    const spare = serves.reduce(
      (least, at) => (lacking[at] > 0 ? least : Math.min(least, -lacking[at])),
      amounts[option],
    );
    for (const target of serves) lacking[target] += spare;
    amounts[option] -= spare;
  }
  return amounts;
}

/** Serves the targets with the least choice first, each from the options that serve the most others for their cost. */
export function completeAmounts(menu: Menu, begun: readonly number[]): number[] {
  const { options, servers } = menu;
  const amounts = [...begun];
  const lacking = menu.lackingAfter(amounts);
  const gains = options.map(({ serves }) => serves.reduce((sum, target) => sum + Number(lacking[target] > 0), 0));
  const slack = servers.map((some, target) => some.reduce((sum, at) => sum + options[at].most, 0) / lacking[target]);
  const short = [...lacking.keys()].filter((target) => lacking[target] > 0).sort((a, b) => slack[a] - slack[b]);
  for (const target of short) {
    while (lacking[target] > 0) {
      let [best, bestYield] = [-1, 0];
      for (const option of servers[target]) {
        const { cost, most } = options[option];
        if (amounts[option] < most && gains[option] / cost > bestYield)
          [best, bestYield] = [option, gains[option] / cost];
      }
      const { serves, most } = options[best];
      const rows = serves.reduce(
        (least, at) => (lacking[at] > 0 ? Math.min(least, lacking[at]) : least),
        most - amounts[best],
      );
      amounts[best] += rows;
      for (const served of serves) {
        if ((lacking[served] -= rows) === 0) for (const option of servers[served]) gains[option]--;
      }
    }
  }
  return trimAmounts(menu, amounts, lacking);
}

/**
 * The relaxation over a menu, in cost or in rows. Its bound is worked out here from the dual prices, so it does not
 * rest on the solver: an option that is worth more than it costs lowers it by as much as all its rows can.
 */
export function relaxMenu(
  menu: Menu,
  unit: 'cost' | 'rows',
  means: Means,
): (Prices & { amounts: number[] }) | undefined {
  if (!canSearch(means) || menu.options.length === 0) return undefined;
  const variables = menu.options.map(({ cost, most }) => ({ cost: unit === 'cost' ? cost : 1, most }));
  const solved = means.solver.solveReal({ ...menu.coverProgram(), variables }, secondsLeft(means));
  if (!solved) return undefined;
  const prices = solved.prices.map((price) => Math.max(0, price));
  let bound = prices.reduce((sum, price, target) => sum + price * menu.problem.deficits[target], 0);
  menu.options.forEach(({ serves, most }, option) => {
    bound -= most * Math.max(0, serves.reduce((sum, target) => sum + prices[target], 0) - variables[option].cost);
  });
  return { prices, bound, amounts: Array.from(solved.amounts, (amount) => Math.max(0, Math.floor(amount + 1e-5))) };
}

export function keepsTo(
  amounts: readonly number[],
  { least = -Infinity, most = Infinity, variables, factors }: Limit,
): boolean {
  const sum = variables.reduce((total, variable, at) => total + amounts[variable] * (factors?.[at] ?? 1), 0);
  return sum >= least && sum <= most * (1 + 1e-12);
}

/** Improves a complete plan by the integer program. The menu must have every row that a cheaper plan could use. */
export function improveOnMenu(menu: Menu, start: Optimum, means: Means, ...others: Limit[]): Optimum {
  const { space } = menu.problem;
  const begun = menu.amountsOf(start.plan);
  const cost = menu.costOf(begun);
  if (space.meets(cost, start.costBound) || cost > MAX_INTEGER_COST) return start;
  const program = menu.coverProgram(...others);
  const search = { start: begun, gap: 0.99 * space.costStep, goodEnough: start.costBound + space.costStep / 2 };
  const solution = solveWhole(program, search, means);
  if (!solution || !program.limits.every((limit) => keepsTo(solution.amounts, limit))) return start;
  const amounts = trimAmounts(menu, [...solution.amounts]);
  const costBound = Math.max(start.costBound, space.roundUp(Math.min(solution.bound - 1e-6, menu.costOf(amounts))));
  return {
    plan: menu.costOf(amounts) < cost ? menu.batchesOf(amounts) : start.plan,
    costBound,
    rowBound: space.costed.length > 0 ? start.rowBound : Math.round(costBound / space.baseCost),
  };
}

/** The cheapest plan from a menu that has all the rows there are, and enough for each target. */
export function coverFromMenu(menu: Menu, begun: Optimum, means: Means): Optimum {
  const { space } = menu.problem;
  let amounts = completeAmounts(menu, menu.amountsOf(begun.plan));
  let { costBound, rowBound } = begun;
  const relaxed = space.meets(menu.costOf(amounts), costBound)
    ? undefined
    : relaxMenu(menu, 'cost', shareOf(means, 0.7));
  if (relaxed) {
    const rounded = completeAmounts(menu, relaxed.amounts);
    if (menu.costOf(rounded) < menu.costOf(amounts)) amounts = rounded;
    costBound = Math.max(costBound, space.roundUp(relaxed.bound));
  }
  const rows =
    space.costed.length > 0
      ? relaxMenu(menu, 'rows', shareOf(means, 0.2))?.bound
      : Math.round(costBound / space.baseCost);
  rowBound = Math.max(rowBound, space.withoutCosts().roundUp(rows ?? 0));
  return improveOnMenu(menu, { plan: menu.batchesOf(amounts), costBound, rowBound }, means);
}
