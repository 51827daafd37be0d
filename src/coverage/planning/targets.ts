import type { CountTable } from '../count-table.js';
import { limitExceeded } from '../errors.js';
import { patternAt } from '../mup-list.js';
import { ANY, conditionsOf, domainSizesOf, levelOf, type Pattern, valueCountOf } from '../pattern.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { Review } from '../statuses/review.js';
import { CoverageIndex } from '../search/coverage-index.js';
import { findMups } from '../search/find-mups.js';
import { goalDepth } from './request.js';
import { DEFAULT_MAX_TARGETS, type ExcludedTarget, type PlanRequest, type PlanTarget } from './types.js';

export interface Targets {
  readonly targets: PlanTarget[];
  /** One for each target, over the run's attributes. */
  readonly patterns: Pattern[];
  readonly excluded: ExcludedTarget[];
}

/** The MUPs within the goal, of a table over the run's attributes. */
export function* mupsWithinGoal(table: CountTable, request: PlanRequest): Generator<Pattern> {
  const sizes = domainSizesOf(table.attributes);
  const { mups } = findMups(table, { threshold: request.threshold, maxLevel: goalDepth(request, sizes) });
  for (let index = 0; index < mups.coverages.length; index++) {
    const pattern = patternAt(mups, index);
    if (isWithinGoal(pattern, sizes, request)) yield pattern;
  }
}

export function isWithinGoal(pattern: Pattern, sizes: readonly number[], request: PlanRequest): boolean {
  const { level, minValueCount = 1n } = request;
  return level == null ? valueCountOf(pattern, sizes) >= minValueCount : levelOf(pattern) <= level;
}

/** Every uncovered pattern within the goal, maximal or not: by level, then coverage, then pattern. */
export function listTargets(table: CountTable, review: Review, request: PlanRequest): Targets {
  const { threshold, maxTargets = DEFAULT_MAX_TARGETS } = request;
  const sizes = domainSizesOf(table.attributes);
  const seen = new PatternTrie<true>();
  const uncovered: Pattern[] = [];
  const add = (pattern: Pattern): void => {
    if (seen.get(pattern)) return;
    seen.set(pattern, true);
    if (uncovered.push(pattern) <= maxTargets) return;
    throw limitExceeded(
      `More than ${maxTargets} uncovered patterns lie within the plan's goal. ` +
        `Choose a ${request.level == null ? 'larger minValueCount' : 'lower level'}, or run with fewer attributes or a lower threshold.`,
    );
  };
  for (const mup of mupsWithinGoal(table, request)) add(mup);
  for (const pattern of uncovered) {
    if (levelOf(pattern) === request.level) continue;
    sizes.forEach((size, attribute) => {
      if (pattern[attribute] !== ANY || !isWithinGoal(pattern.with(attribute, 0), sizes, request)) return;
      for (let code = 0; code < size; code++) add(pattern.with(attribute, code));
    });
  }

  const listed: Targets = { targets: [], patterns: [], excluded: [] };
  const index = new CoverageIndex(table);
  const counted = uncovered
    .sort(comparePatterns)
    .map((pattern) => ({ pattern, level: levelOf(pattern), coverage: index.coverage(pattern) }))
    .sort((a, b) => a.level - b.level || a.coverage - b.coverage);
  for (const { pattern, coverage } of counted) {
    const target = { conditions: conditionsOf(pattern, table.attributes), coverage, deficit: threshold - coverage };
    const { status, ...decision } = review.judge(pattern);
    if (status === 'INFEASIBLE' || status === 'IMMATERIAL') listed.excluded.push({ ...target, status, ...decision });
    else {
      listed.targets.push(target);
      listed.patterns.push(pattern);
    }
  }
  return listed;
}

function comparePatterns(a: Pattern, b: Pattern): number {
  let attribute = 0;
  while (attribute < a.length - 1 && a[attribute] === b[attribute]) attribute++;
  return a[attribute] - b[attribute];
}
