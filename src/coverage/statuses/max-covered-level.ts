import type { CountTable } from '../count-table.js';
import { type Condition, conditionsOf, findPattern } from '../pattern.js';
import { coverageCounter } from './coverage-counter.js';
import { reviewOf } from './review.js';
import { type ReviewInput, runAttributesOf } from './types.js';

export interface MaterialGap {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly decisionId: string;
}

/** The uncovered, feasible patterns with a MATERIAL decision of their own, MUPs or not, by level and then coverage. */
export function materialGaps(
  review: ReviewInput,
  table: CountTable,
  threshold: number,
  maxLevel = Infinity,
): MaterialGap[] {
  const candidates = review.decisions.filter(
    ({ verdict, conditions }) => verdict === 'MATERIAL' && conditions.length <= maxLevel,
  );
  if (candidates.length === 0) return [];
  const attributes = runAttributesOf(review);
  const judged = reviewOf(review);
  const coverageOf = coverageCounter(table, candidates.length);
  return candidates
    .flatMap(({ id, conditions }) => {
      const pattern = findPattern(conditions, attributes);
      if (!pattern || judged.judge(pattern).decisionId !== id) return [];
      const coverage = coverageOf(conditions);
      return coverage < threshold ? [{ conditions: conditionsOf(pattern, attributes), coverage, decisionId: id }] : [];
    })
    .sort((a, b) => a.conditions.length - b.conditions.length || a.coverage - b.coverage);
}

/**
 * The largest level up to which no pattern is open, or -1. An open pattern either lies under an open MUP or has a
 * MATERIAL decision of its own, so only those two kinds need a look.
 */
export function maxCoveredLevel(args: {
  readonly review: ReviewInput;
  /** The version's, with all of its attributes. */
  readonly table: CountTable;
  readonly threshold: number;
  readonly maxLevel?: number;
  /** Undefined if no MUP is open. */
  readonly lowestOpenMupLevel?: number;
}): number {
  const { review, table, threshold, maxLevel, lowestOpenMupLevel } = args;
  const ceiling = Math.min(review.runAttributes.length, maxLevel ?? Infinity, (lowestOpenMupLevel ?? Infinity) - 1);
  const lowestGap = materialGaps(review, table, threshold, ceiling).at(0);
  return lowestGap ? lowestGap.conditions.length - 1 : ceiling;
}
