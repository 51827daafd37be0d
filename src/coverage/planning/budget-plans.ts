import { Climber } from './climber.js';
import { type Means, timeIsUp } from './means.js';
import type { Batch, CoverProblem } from './problem.js';
import { TargetIndex } from './target-index.js';

/** Each plan has batches of about one size: the most that a target lacks and the budget allows, divided by these. */
const DIVISORS = [1, 2, 5, 15];
/** For one plan, in batches times targets. */
const MOST_WORK = 3e6;
const MOST_BATCHES = 1000;
const MOVES = 30;

/** A few plans that close much within a budget, coarsest first. Each batch is chosen for what the ones before it leave open. */
export function* budgetPlans(
  problem: CoverProblem,
  worths: readonly number[],
  budget: number,
  means: Means,
): Generator<Batch[]> {
  const { space, targets, deficits } = problem;
  const mostRows = Math.floor(budget / space.baseCost);
  const neediest = deficits.reduce((most, deficit) => (deficit <= mostRows ? Math.max(most, deficit) : most), 0);
  if (neediest === 0 || timeIsUp(means)) return;
  const [index, climber] = [new TargetIndex(targets), new Climber(problem)];
  const sizes = new Set(DIVISORS.map((divisor) => Math.ceil(neediest / divisor)));
  for (const size of sizes) {
    const lacking = Float64Array.from(deficits);
    const plan: Batch[] = [];
    for (let left = budget; plan.length < Math.min(MOST_BATCHES, MOST_WORK / targets.length) && !timeIsUp(means);) {
      const affordable = Math.floor(left / space.baseCost);
      const weights = lacking.map((lack, at) =>
        lack > 0 && lack <= affordable ? worths[at] * Math.min(1, size / lack) ** 2 : 0,
      );
      const heaviest = weights.reduce((best, weight, at) => (weight > weights[best] ? at : best), 0);
      if (weights[heaviest] === 0) break;
      const { combination } = climber.climb(space.complete(targets[heaviest]), weights, MOVES);
      const served = index.servedBy(combination);
      const useful = served.reduce((most, target) => (weights[target] > 0 ? Math.max(most, lacking[target]) : most), 0);
      const rows = Math.min(size, useful, Math.floor(left / space.costOf(combination)));
      if (rows === 0) break;
      for (const target of served) lacking[target] -= rows;
      plan.push({ combination, rows });
      left -= rows * space.costOf(combination);
    }
    yield plan;
  }
}
