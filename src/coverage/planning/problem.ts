import { ANY, type Pattern } from '../pattern.js';
import type { RowSpace } from './row-space.js';

/** Find rows such that each target is matched by as many as it lacks. Patterns are over the version's attributes. */
export interface CoverProblem {
  readonly space: RowSpace;
  readonly targets: readonly Pattern[];
  readonly deficits: readonly number[];
}

/** Equal rows of a plan. The combination is valid and has every attribute set. */
export interface Batch {
  readonly combination: Pattern;
  readonly rows: number;
}

/** Seconds since any fixed moment. */
export type Clock = () => number;

export function fixedAttributesOf(pattern: Pattern): number[] {
  const fixed: number[] = [];
  for (let attribute = 0; attribute < pattern.length; attribute++)
    if (pattern[attribute] !== ANY) fixed.push(attribute);
  return fixed;
}

export function costOfPlan(plan: readonly Batch[], space: RowSpace): number {
  return plan.reduce((sum, { combination, rows }) => sum + rows * space.costOf(combination), 0);
}

/** Joins batches of one combination, and drops empty ones. */
export function mergeBatches(plan: readonly Batch[]): Batch[] {
  const merged = new Map<string, Batch>();
  for (const { combination, rows } of plan) {
    const key = combination.join();
    if (rows > 0) merged.set(key, { combination, rows: rows + (merged.get(key)?.rows ?? 0) });
  }
  return [...merged.values()];
}

/** The problem with only the targets for which `lacking` is above 0, each lacking that much. */
export function remainderOf({ space, targets }: CoverProblem, lacking: ArrayLike<number>): CoverProblem {
  return {
    space,
    targets: targets.filter((_, target) => lacking[target] > 0),
    deficits: Array.from(lacking).filter((rows) => rows > 0),
  };
}

/** The same problem without the targets that are served whenever one of their children is. */
export function withoutImpliedTargets(problem: CoverProblem): CoverProblem {
  const positions = new Map(problem.targets.map((target, position) => [target.join(), position]));
  const lacking = [...problem.deficits];
  problem.targets.forEach((target, child) => {
    for (const attribute of fixedAttributesOf(target)) {
      const parent = positions.get(target.with(attribute, ANY).join());
      if (parent !== undefined && problem.deficits[parent] <= problem.deficits[child]) lacking[parent] = 0;
    }
  });
  return remainderOf(problem, lacking);
}
