import { type Batch, type CoverProblem, remainderOf } from './problem.js';
import { TargetIndex } from './target-index.js';

/** The targets that each batch matches, and how many rows each target gets beyond what it lacks. */
export function surplusOf(
  { targets, deficits }: CoverProblem,
  plan: readonly Batch[],
): { served: number[][]; surplus: number[] } {
  const index = new TargetIndex(targets);
  const served = plan.map(({ combination }) => index.servedBy(combination));
  const surplus = deficits.map((deficit) => -deficit);
  plan.forEach(({ rows }, batch) => {
    for (const target of served[batch]) surplus[target] += rows;
  });
  return { served, surplus };
}

/** What is left of a problem once these rows are in. */
export function remainderAfter(problem: CoverProblem, plan: readonly Batch[]): CoverProblem {
  if (plan.length === 0) return problem;
  return remainderOf(
    problem,
    surplusOf(problem, plan).surplus.map((rows) => -rows),
  );
}

/** A complete plan without the rows that no target needs. Small batches go first, so that fewer items are left. */
export function trimPlan(problem: CoverProblem, plan: readonly Batch[]): Batch[] {
  const { space } = problem;
  const sorted = plan.toSorted((a, b) => space.costOf(b.combination) - space.costOf(a.combination) || a.rows - b.rows);
  const { served, surplus } = surplusOf(problem, sorted);
  return sorted.flatMap(({ combination, rows }, batch) => {
    const spare = served[batch].reduce((least, target) => Math.min(least, surplus[target]), rows);
    for (const target of served[batch]) surplus[target] -= spare;
    return spare < rows ? [{ combination, rows: rows - spare }] : [];
  });
}
