import type { PlanResult } from '../coverage/planning/types.js';
import { digestOfJson } from './signing/digest.js';

/** The figures that are kept beside a stored plan, so that a list of plans need not open each. */
export interface PlanSummary extends Pick<PlanResult, 'totalRows' | 'lowerBound' | 'totalCost' | 'costLowerBound'> {
  readonly resultDigest: string;
}

export function summaryOfPlan(result: PlanResult): PlanSummary {
  const { totalRows, lowerBound, totalCost, costLowerBound } = result;
  return { totalRows, lowerBound, totalCost, costLowerBound, resultDigest: digestOfJson('plan/1', result) };
}
