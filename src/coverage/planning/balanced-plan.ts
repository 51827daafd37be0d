import { Climber } from './climber.js';
import { greedyPlan } from './greedy.js';
import { type Batch, type CoverProblem, mergeBatches, remainderOf } from './problem.js';
import { TargetIndex } from './target-index.js';

const MOVES = 40;
/** A target that lacks this many batches more than another weighs e times as much. */
const TEMPERATURE = 2;
/** Targets that lack this many temperatures less than the neediest are not weighed. */
const HORIZON = 9;

/**
 * Builds a plan in small batches, weighing each target exponentially by what it still lacks, so that all targets
 * near their threshold together. Smaller batches come closer to the optimum and take longer. Once `exhausted` says so,
 * the rest is planned without any search.
 */
export function balancedPlan(problem: CoverProblem, batchRows: number, exhausted: () => boolean): Batch[] {
  const { space, targets, deficits } = problem;
  const index = new TargetIndex(targets);
  const climber = new Climber(problem);
  const lacking = Float64Array.from(deficits);
  const weights = new Float64Array(targets.length);
  const temperature = TEMPERATURE * batchRows;
  const plan: Batch[] = [];
  for (;;) {
    let neediest = 0;
    for (let target = 1; target < lacking.length; target++) if (lacking[target] > lacking[neediest]) neediest = target;
    if (!(lacking[neediest] > 0)) return mergeBatches(plan);
    if (exhausted()) return mergeBatches([...plan, ...greedyPlan(remainderOf(problem, lacking), { work: 0 })]);
    for (let target = 0; target < lacking.length; target++) {
      const behind = (lacking[neediest] - lacking[target]) / temperature;
      weights[target] = lacking[target] > 0 && behind < HORIZON ? Math.exp(-behind) : 0;
    }
    const { combination } = climber.climb(space.complete(targets[neediest]), weights, MOVES);
    const served = index.servedBy(combination);
    const rows = Math.min(
      batchRows,
      served.reduce((most, target) => Math.max(most, lacking[target]), 0),
    );
    for (const target of served) lacking[target] -= rows;
    plan.push({ combination, rows });
  }
}
