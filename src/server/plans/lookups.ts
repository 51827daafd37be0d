import type { PlanRequest, PlanResult } from '../../coverage/planning/types.js';
import type { PlanSummary } from '../../report/plan-summary.js';
import { fromJson } from '../db/client.js';
import type { Plan, PlanBlock } from '../db/generated/client.js';
import { existing, oneBy, type Scope } from '../db/scope.js';
import { entriesBy } from '../jobs/entries.js';
import { recordsOf, type WithJob } from '../jobs/records.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThread } from '../runtime/off-thread.js';
import { settings } from '../runtime/settings.js';
import type * as planBlock from './plan-block.js';

const codec = offThread<typeof planBlock>(new URL('plan-block.js', import.meta.url));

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
export function resultOf(scope: Scope, { id }: Plan): Promise<PlanResult> {
  return remember(`plan:${id}`, async () => codec.decodePlan((await existing(findBlock(scope, id))).data));
}

export function requestOf(
  plan: Pick<Plan, 'method' | 'level' | 'minValueCount' | 'timeLimitSeconds'> & { costs: unknown },
  view: RunView,
): PlanRequest {
  return {
    threshold: view.threshold,
    maxLevel: view.maxLevel,
    level: plan.level ?? undefined,
    minValueCount: plan.minValueCount === null ? undefined : BigInt(plan.minValueCount),
    method: plan.method,
    costs: plan.costs as PlanRequest['costs'],
    timeLimitSeconds: plan.timeLimitSeconds,
    maxTargets: settings().maxPlanTargets,
  };
}
