import { ANY } from '../pattern.js';
import { type Batch, type CoverProblem, fixedAttributesOf, mergeBatches } from './problem.js';
import { surplusOf } from './surplus.js';

/**
 * Turns each combination of a complete plan into a pattern of which any valid row will do. A value is freed when all
 * targets that ask for it can do without the batch, so none of those left can be. Values that set the cost stay.
 * So do those of a target with `stuckRows`, which is why a batch may be in a waived group.
 */
export function widenPlan(problem: CoverProblem, plan: readonly Batch[], stuckRows: readonly number[] = []): Batch[] {
  const { space, targets } = problem;
  const fixed = targets.map(fixedAttributesOf);
  const sorted = plan.toSorted((a, b) => a.rows - b.rows);
  const { served, surplus } = surplusOf(problem, sorted);
  stuckRows.forEach((rows, target) => rows > 0 && (surplus[target] = -Infinity));
  const widened = sorted.flatMap(({ combination, rows }, batch) => {
    const needed = new Set<number>();
    for (const target of served[batch]) if (surplus[target] < rows) for (const at of fixed[target]) needed.add(at);
    const useful = served[batch].some((target) => surplus[target] < rows);
    const kept = (attribute: number): boolean => needed.has(attribute) || space.costed.includes(attribute);
    for (const target of served[batch]) if (!useful || !fixed[target].every(kept)) surplus[target] -= rows;
    return useful ? [{ combination: combination.map((code, attribute) => (kept(attribute) ? code : ANY)), rows }] : [];
  });
  return mergeBatches(widened).sort((a, b) => b.rows - a.rows);
}
