import { recordEvents } from '../audit/chain.js';
import { limitExceeded } from '../../coverage/errors.js';
import { checkPlanRequest } from '../../coverage/planning/request.js';
import type { PlanMethod, ValueCost } from '../../coverage/planning/types.js';
import { toJson } from '../db/client.js';
import type { Scope } from '../db/scope.js';
import { enqueue } from '../jobs/lifecycle.js';
import { reviewInputOf, reviewStateOf } from '../review/state.js';
import { requireSucceededRun } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { describeLimit, settings } from '../runtime/settings.js';
import { requestOf } from './lookups.js';

export interface PlanStart {
  readonly run: string;
  readonly level?: number;
  readonly minValueCount?: bigint;
  readonly method: PlanMethod;
  readonly costs?: readonly ValueCost[];
  readonly timeLimitSeconds: number;
}

/** Queues a plan, pinned to the decisions and oracle in force now, and gives its id. */
export async function startPlan(scope: Scope, author: string, input: PlanStart): Promise<string> {
  const run = await requireSucceededRun(scope, input.run);
  const [view, state] = await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)]);
  const goal = {
    method: input.method,
    level: input.level ?? null,
    minValueCount: input.minValueCount?.toString() ?? null,
    costs: toJson(input.costs ?? []),
    timeLimitSeconds: input.timeLimitSeconds,
  };
  checkPlanRequest(requestOf(goal, view), reviewInputOf(view, state));
  if (input.timeLimitSeconds >= settings().maxJobSeconds) {
    throw limitExceeded(`timeLimitSeconds must be below the limit on any job, ${describeLimit('maxJobSeconds')}.`);
  }
  return scope.db.$transaction(async (tx) => {
    const job = await enqueue(tx, 'PLAN', { author, datasetName: run.job.datasetName });
    const { oracleNumber, decisionNumber } = state;
    const plan = await tx.plan.create({
      data: { id: job.id, datasetId: run.datasetId, runId: run.id, oracleNumber, decisionNumber, ...goal },
    });
    await recordEvents(tx, 'PLAN_STARTED', job, { ...plan, job });
    return plan.id;
  });
}
