import type { PlanTarget } from '../coverage/planning/types.js';
import { patternFrom } from './patterns.js';
import type { TargetGap } from './plan-types.js';

export function targetGapFrom({ conditions, coverage, deficit, obstacle, poolRows }: PlanTarget): TargetGap {
  return {
    pattern: patternFrom(conditions),
    level: conditions.length,
    coverage,
    deficit,
    ...(obstacle !== undefined && { obstacle }),
    ...(poolRows !== undefined && { poolRows }),
  };
}
