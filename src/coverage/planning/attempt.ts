import { BudgetedPlanning } from './budgeted-planning.js';
import type { Demands } from './goal.js';
import { type Means, shareOf } from './means.js';
import { type Batch, costOfPlan, type CoverProblem, type Optimum, partOf } from './problem.js';
import type { RowSpace } from './row-space.js';
import type { Supply } from './supply.js';
import type { BudgetPoint } from './types.js';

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
    drawCurve: (drawing) =>
      planning.drawCurve({ budget, targetsClosed: closed.filter(Boolean).length }, optimum.plan, drawing),
  };
}
