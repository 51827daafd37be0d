import type { PlanRequest, PlanResult } from '../../coverage/planning/types.js';
import type { PlanSummary } from '../../report/plan-summary.js';
import { fromJson } from '../db/client.js';
import type { Plan, PlanBlock } from '../db/generated/client.js';
import { existing, oneBy, type Scope } from '../db/scope.js';
import { entriesBy } from '../jobs/entries.js';
import { recordsOf, type WithJob } from '../jobs/records.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { settings } from '../runtime/settings.js';
import { choicesOf } from './options.js';
import type * as planBlock from './plan-block.js';
import { whyWithheld } from './sources.js';

const codec = offThreadFor<typeof planBlock>(new URL('plan-block.js', import.meta.url));

export type PlanRecord = WithJob<Plan>;

export const findPlan = recordsOf('plan');

export const planById = (scope: Scope, id: string): Promise<PlanRecord> => existing(findPlan(scope, id));

export const plansOfDataset = entriesBy('plans', 'dataset_id');
export const plansOfRun = entriesBy('plans', 'run_id');

const findBlock = oneBy(
  (block: PlanBlock) => block.planId,
  (db, ids) => db.planBlock.findMany({ where: { planId: { in: ids } } }),
);

export function summaryOf(plan: PlanRecord): PlanSummary | null {
  return plan.job.status === 'SUCCEEDED' ? fromJson(plan.summary) : null;
}

/** Of a plan that succeeded. */
export async function resultOf(scope: Scope, plan: Plan): Promise<PlanResult> {
  const refusal = await whyWithheld(scope, plan);
  if (refusal) throw refusal;
  const { id } = plan;
  return remember(`plan:${id}`, async () => codec(plan).decodePlan((await existing(findBlock(scope, id))).data));
}

/** All but its pool and population. */
export function requestOf(
  plan: Pick<Plan, 'method' | 'level' | 'minValueCount' | 'timeLimitSeconds'> & { costs: unknown; options: unknown },
  view: RunView,
): PlanRequest {
  const { poolVersionId, populationNumber, ...choices } = choicesOf(plan);
  return {
    ...choices,
    threshold: view.threshold,
    thresholdRate: view.run.thresholdRate ?? undefined,
    maxLevel: view.maxLevel,
    level: plan.level ?? undefined,
    minValueCount: plan.minValueCount === null ? undefined : BigInt(plan.minValueCount),
    method: plan.method,
    costs: plan.costs as PlanRequest['costs'],
    timeLimitSeconds: plan.timeLimitSeconds,
    maxTargets: settings().maxPlanTargets,
  };
}
