import { findingsOfPlan, type PlanFindings, type PlanGoal } from '../../coverage/planning/findings.js';
import type { ValueCost } from '../../coverage/planning/types.js';
import type { Unit } from '../../coverage/wording.js';
import { versionById } from '../datasets/lookups.js';
import { unitOf } from '../datasets/version.js';
import { fromJson } from '../db/client.js';
import type { Plan } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { UNITS } from '../runs/gaps.js';
import { runById } from '../runs/lookups.js';
import { resultOf } from './lookups.js';
import { choicesOf } from './options.js';

export function goalOf(plan: Plan): PlanGoal {
  const { poolVersionId, populationNumber, ...choices } = choicesOf(plan);
  const { level, minValueCount } = plan;
  const hasCosts = fromJson<ValueCost[]>(plan.costs).length > 0;
  return { ...choices, level, minValueCount, hasCosts, hasPool: poolVersionId !== undefined };
}

export async function unitOfPlan(scope: Scope, plan: Plan): Promise<Unit> {
  return UNITS[unitOf(await versionById(scope, (await runById(scope, plan.runId)).versionId))];
}

/** Of a plan that succeeded. */
export async function planFindingsOf(scope: Scope, plan: Plan): Promise<PlanFindings> {
  const [result, run, unit] = await Promise.all([
    resultOf(scope, plan),
    runById(scope, plan.runId),
    unitOfPlan(scope, plan),
  ]);
  return findingsOfPlan(result, goalOf(plan), Number(run.threshold), unit);
}
