import type { Pattern } from '../pattern.js';
import { Climber } from './climber.js';
import { type Means, timeIsUp } from './means.js';
import type { CoverProblem } from './problem.js';
import { TargetIndex } from './target-index.js';

/** The budget is spent several times over, in this many equal batches. */
const BATCH_COUNTS = [1, 3, 8, 24, 64];
const MOVES = 30;

/** Combinations that close much of a problem within a budget, each chosen for what the ones before it leave open. */
export function budgetOffers(
  problem: CoverProblem,
  worths: readonly number[],
  budget: number,
  means: Means,
): Pattern[] {
  const { space, targets, deficits } = problem;
  const rows = Math.floor(budget / space.baseCost);
  if (targets.length === 0) return [];
  const [index, climber] = [new TargetIndex(targets), new Climber(problem)];
  const offers: Pattern[] = [];
  for (const batchRows of new Set(BATCH_COUNTS.map((count) => Math.ceil(rows / count)))) {
    const lacking = Float64Array.from(deficits);
    for (let left = rows; left > 0 && !timeIsUp(means); left -= batchRows) {
      const weights = lacking.map((lack, at) =>
        lack > 0 && lack <= left ? worths[at] * Math.min(1, batchRows / lack) ** 2 : 0,
      );
      const heaviest = weights.reduce((best, weight, at) => (weight > weights[best] ? at : best), 0);
      if (weights[heaviest] === 0) break;
      const { combination } = climber.climb(space.complete(targets[heaviest]), weights, MOVES);
      for (const target of index.servedBy(combination)) lacking[target] -= batchRows;
      offers.push(combination);
    }
  }
  return offers;
}
