import type { CountTable } from '../count-table.js';
import { limitExceeded } from '../errors.js';
import { patternAt } from '../mup-list.js';
import {
  ANY,
  type Attribute,
  type Condition,
  domainSizesOf,
  findPattern,
  levelOf,
  type Pattern,
  valueCountOf,
} from '../pattern.js';
import { CoverageIndex } from '../search/coverage-index.js';
import { findMups } from '../search/find-mups.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { ReviewInput } from '../statuses/types.js';
import { goalDepth } from './request.js';
import { DEFAULT_MAX_TARGETS, type PlanRequest } from './types.js';

/** A pattern over the run's attributes that has too few rows. */
export interface Shortage {
  readonly pattern: Pattern;
  readonly coverage: number;
  readonly deficit: number;
}

const PATTERNS_BETWEEN_CHECKS = 8192;

/** The MUPs within the goal, of a table over the run's attributes. */
export function* mupsWithinGoal(
  table: CountTable,
  request: PlanRequest,
  onProgress?: (share: number) => void,
): Generator<Pattern> {
  const sizes = domainSizesOf(table.attributes);
  const { mups } = findMups(table, { threshold: request.threshold, maxLevel: goalDepth(request, sizes), onProgress });
  for (let index = 0; index < mups.coverages.length; index++) {
    const pattern = patternAt(mups, index);
    if (isWithinGoal(pattern, sizes, request)) yield pattern;
  }
}

export function isWithinGoal(pattern: Pattern, sizes: readonly number[], request: PlanRequest): boolean {
  const { level, minValueCount = 1n } = request;
  return level == null ? valueCountOf(pattern, sizes) >= minValueCount : levelOf(pattern) <= level;
}

/** The patterns over these attributes, the run's, that have a decision of their own with this verdict. */
export function decidedPatterns(
  { decisions }: ReviewInput,
  verdict: 'MATERIAL' | 'IMMATERIAL',
  attributes: readonly Attribute[],
): Pattern[] {
  return decisions.flatMap((decision) => {
    const pattern = decision.verdict === verdict && findPattern(decision.conditions, attributes);
    return pattern ? [pattern] : [];
  });
}

export function checkTargetCount(count: number, request: PlanRequest): void {
  const { maxTargets = DEFAULT_MAX_TARGETS } = request;
  if (count <= maxTargets) return;
  throw limitExceeded(
    `More than ${maxTargets} uncovered patterns lie within the plan's goal. ` +
      `Choose a ${request.minValueCount == null ? 'lower level' : 'larger minValueCount'}, or run with fewer attributes or a lower threshold.`,
  );
}

/** Every uncovered pattern within the goal, maximal or not. */
function uncoveredPatterns(table: CountTable, request: PlanRequest, onProgress: (share: number) => void): Pattern[] {
  const sizes = domainSizesOf(table.attributes);
  const seen = new PatternTrie<true>();
  const uncovered: Pattern[] = [];
  const add = (pattern: Pattern): void => {
    if (seen.get(pattern)) return;
    const kept = [...pattern];
    seen.set(kept, true);
    checkTargetCount(uncovered.push(kept), request);
    if (uncovered.length % PATTERNS_BETWEEN_CHECKS === 0) onProgress(0.5);
  };
  let checked = 0;
  const onSearch = (share: number): void => {
    if (share < 1 && share > checked + 0.02) onProgress((checked = share) / 2);
  };
  for (const mup of mupsWithinGoal(table, request, onSearch)) add(mup);
  for (const pattern of uncovered) {
    if (levelOf(pattern) === request.level) continue;
    const child = [...pattern];
    sizes.forEach((size, attribute) => {
      if (pattern[attribute] !== ANY) return;
      child[attribute] = 0;
      if (isWithinGoal(child, sizes, request)) for (; child[attribute] < size; child[attribute]++) add(child);
      child[attribute] = ANY;
    });
  }
  return uncovered;
}

/** The goal's patterns that are below the threshold, in a table over the run's attributes. */
export function shortOfThreshold(
  table: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  onProgress: (share: number) => void,
): Shortage[] {
  const sizes = domainSizesOf(table.attributes);
  const patterns = request.materialOnly
    ? decidedPatterns(input, 'MATERIAL', table.attributes).filter((one) => isWithinGoal(one, sizes, request))
    : uncoveredPatterns(table, request, onProgress);
  const index = new CoverageIndex(table);
  return patterns.sort(comparePatterns).flatMap((pattern) => {
    const coverage = index.coverage(pattern);
    return coverage < request.threshold ? { pattern, coverage, deficit: request.threshold - coverage } : [];
  });
}

function comparePatterns(a: Pattern, b: Pattern): number {
  let attribute = 0;
  while (attribute < a.length - 1 && a[attribute] === b[attribute]) attribute++;
  return a[attribute] - b[attribute];
}

/** As `conditionsOf`, with one object for each value, which saves much where patterns are many. */
export function conditionsReader(attributes: readonly Attribute[]): (pattern: Pattern) => Condition[] {
  const conditions = attributes.map(({ name, values }) => values.map((value) => ({ attribute: name, value })));
  return (pattern) => {
    const set = [];
    for (let at = 0; at < pattern.length; at++) if (pattern[at] !== ANY) set.push(conditions[at][pattern[at]]);
    return set;
  };
}
