import { ANY } from '../pattern.js';
import { type Batch, type CoverProblem, fixedAttributesOf, mergeBatches } from './problem.js';
import { surplusOf } from './surplus.js';

/**
 * Turns each combination of a complete plan into a pattern of which any valid row will do. A value is freed when all
 * targets that ask for it can do without the batch, so none of those left can be. Values that set the cost stay.
 */
export function widenPlan(problem: CoverProblem, plan: readonly Batch[]): Batch[] {
  const { space, targets } = problem;
  const fixed = targets.map(fixedAttributesOf);
  const sorted = plan.toSorted((a, b) => a.rows - b.rows);
  const { served, surplus } = surplusOf(problem, sorted);
  const widened = sorted.flatMap(({ combination, rows }, batch) => {
    const needed = new Set(served[batch].flatMap((target) => (surplus[target] < rows ? fixed[target] : [])));
    const useful = served[batch].some((target) => surplus[target] < rows);
    const kept = (attribute: number): boolean => needed.has(attribute) || space.costed.includes(attribute);
    for (const target of served[batch]) if (!useful || !fixed[target].every(kept)) surplus[target] -= rows;
    return useful ? [{ combination: combination.map((code, attribute) => (kept(attribute) ? code : ANY)), rows }] : [];
  });
  return mergeBatches(widened).sort((a, b) => b.rows - a.rows);
}
