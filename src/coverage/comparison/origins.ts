import { patternAt } from '../mup-list.js';
import type { Pattern } from '../pattern.js';
import { CHANGE_KINDS, type Changes, type ComparedRun } from './changes.js';
import { translator } from './union.js';

/** An origin's position here is its code in packed arrays. */
export const GAP_ORIGINS = ['LOST_COVERAGE', 'CAME_INTO_VIEW', 'THRESHOLD_ROSE', 'NEW_VALUE'] as const;
export type GapOrigin = (typeof GAP_ORIGINS)[number];

/** The code of a pattern that is not new. */
export const NO_ORIGIN = 255;

/**
 * Why each new MUP is one. A pattern that was uncovered already lay under a more general gap, and came into view when
 * that closed. Each coverage function takes a pattern in the codes of its own run.
 */
export function originsOf(
  { union, kinds }: Changes,
  before: ComparedRun,
  after: ComparedRun,
  coverageBefore: (pattern: Pattern) => number,
  coverageAfter: (pattern: Pattern) => number,
): Uint8Array {
  const [toBefore, toAfter] = [before, after].map(({ attributes }) => translator(union.attributes, attributes));
  const originOf = (pattern: Pattern): GapOrigin => {
    const earlier = toBefore(pattern);
    if (!earlier) return 'NEW_VALUE';
    if (coverageBefore(earlier) < before.threshold) return 'CAME_INTO_VIEW';
    return coverageAfter(toAfter(pattern) as Pattern) < before.threshold ? 'LOST_COVERAGE' : 'THRESHOLD_ROSE';
  };
  return kinds.map((kind, index) =>
    CHANGE_KINDS[kind] === 'NEW' ? GAP_ORIGINS.indexOf(originOf(patternAt(union, index))) : NO_ORIGIN,
  );
}
