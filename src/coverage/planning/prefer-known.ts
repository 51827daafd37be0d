import { ANY } from '../pattern.js';
import type { Ground } from './ground.js';
import type { KnownPeople } from './known-people.js';
import { canSearch, entriesWithin, MAX_INTEGER_COST, type Means, solveWhole } from './means.js';
import { keepsTo } from './menu-cover.js';
import { Menu } from './menu.js';
import {
  type Batch,
  costOfPlan,
  type CoverProblem,
  mergeBatches,
  rowsOfPlan,
  withoutImpliedTargets,
} from './problem.js';
import { remainderAfter } from './surplus.js';
import { widenPlan } from './widen.js';

/** A row of a known kind counts the logarithm of how rare it is, up to this. */
const RAREST = 20;
const MOST_NODES = 200;

/**
 * Of the plans that are no larger and no dearer, one with as few rows as can be found of kinds that nobody has seen,
 * or that are waived. The rows that take their place are as common as can be.
 */
export function preferKnown(
  whole: CoverProblem,
  plan: readonly Batch[],
  ground: Ground,
  people: KnownPeople,
  means: Means,
): readonly Batch[] {
  const { space, waivers, request, cellAttributes } = ground;
  // A representative plan takes only rows that the population has.
  if (request.representative || !canSearch(means) || costOfPlan(plan, space) > MAX_INTEGER_COST) return plan;
  const widened = request.pool ? plan : widenPlan(whole, plan, ground.supply.stuckRows(whole));
  const examples = people.examplesOf(widened.map(({ combination }) => combination));
  const cells = mergeBatches(
    widened.map(({ rows }, at) => ({
      combination: examples[at].map((code, attribute) => (cellAttributes.includes(attribute) ? code : ANY)),
      rows,
    })),
  );
  // Rows in waived groups that could not be avoided stay as they are.
  const kept = cells.filter(({ combination }) => request.avoidWaived && waivers.include(combination));
  const free = cells.filter((batch) => !kept.includes(batch));
  const offers = people.offers();
  const known = new Set(offers.flatMap(({ combination, share }) => (share ? combination.join() : [])));
  if (free.every(({ combination }) => known.has(combination.join()))) return cells;

  const own = free.map(({ combination, rows }) => ({ combination, ...(request.pool && { most: rows }) }));
  const problem = withoutImpliedTargets(remainderAfter(whole, kept));
  const menu = Menu.within(problem, [...offers, ...own], entriesWithin(means), means);
  if (!menu) return cells;
  const rows = rowsOfPlan(free);
  const { limits } = menu.coverProgram(
    menu.rowLimit(rows),
    ...(space.costed.length > 0 ? [menu.costLimit(costOfPlan(free, space))] : []),
  );
  const unknownCost = Math.min(RAREST * (rows + 1), 1e6);
  const variables = menu.options.map(({ share, most }) => ({
    cost: share > 0 ? Math.min(RAREST, 1 + Math.max(0, -Math.log(share))) : unknownCost,
    most,
  }));
  const search = { start: menu.amountsOf(free), gap: rows / 10, maxNodes: MOST_NODES };
  const amounts = solveWhole({ variables, limits }, search, means)?.amounts;
  return amounts && limits.every((limit) => keepsTo(amounts, limit)) ? [...kept, ...menu.batchesOf(amounts)] : cells;
}
