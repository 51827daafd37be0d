import { ANY, type Pattern } from '../pattern.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { RowSpace } from './row-space.js';

/** Find rows such that each target is matched by as many as it lacks. Patterns are over the version's attributes. */
export interface CoverProblem {
  readonly space: RowSpace;
  readonly targets: readonly Pattern[];
  readonly deficits: readonly number[];
}

/** Equal rows of a plan. The combination is feasible, and sets every attribute that a target or a cost names. */
export interface Batch {
  readonly combination: Pattern;
  readonly rows: number;
}

/** A complete plan, and what is proved of all plans. */
export interface Optimum {
  readonly plan: readonly Batch[];
  readonly costBound: number;
  readonly rowBound: number;
}

export function fixedAttributesOf(pattern: Pattern): number[] {
  const fixed: number[] = [];
  for (let attribute = 0; attribute < pattern.length; attribute++)
    if (pattern[attribute] !== ANY) fixed.push(attribute);
  return fixed;
}

export function costOfPlan(plan: readonly Batch[], space: RowSpace): number {
  return plan.reduce((sum, { combination, rows }) => sum + rows * space.costOf(combination), 0);
}

export function rowsOfPlan(plan: readonly { readonly rows: number }[]): number {
  return plan.reduce((sum, { rows }) => sum + rows, 0);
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

/** The problem with only the targets that pass. */
export function partOf(problem: CoverProblem, passes: (target: number) => boolean): CoverProblem {
  return remainderOf(
    problem,
    problem.deficits.map((deficit, target) => (passes(target) ? deficit : 0)),
  );
}

/** What each target lacks, or 0 where it is served whenever one of its children is. */
export function unimpliedDeficits({ targets, deficits }: CoverProblem): number[] {
  const positions = new PatternTrie<number>();
  targets.forEach((target, position) => positions.set(target, position));
  const lacking = [...deficits];
  targets.forEach((target, child) => {
    for (const above of positions.allAbove(target)) {
      if (above !== child && deficits[above] <= deficits[child]) lacking[above] = 0;
    }
  });
  return lacking;
}

export const withoutImpliedTargets = (problem: CoverProblem): CoverProblem =>
  remainderOf(problem, unimpliedDeficits(problem));

/** The targets by the attributes that they set. No row matches two of one family. */
export function familiesOf(targets: readonly Pattern[]): number[][] {
  const families = new Map<string, number[]>();
  targets.forEach((pattern, target) => {
    const key = fixedAttributesOf(pattern).join();
    if (!families.get(key)?.push(target)) families.set(key, [target]);
  });
  return [...families.values()];
}
