import { recordEvents } from '../audit/chain.js';
import { limitExceeded } from '../../coverage/errors.js';
import { checkPlanRequest } from '../../coverage/planning/request.js';
import type { PlanChoices, PlanMethod, ValueCost } from '../../coverage/planning/types.js';
import { attributesOf } from '../datasets/version.js';
import { toJson } from '../db/client.js';
import type { Scope } from '../db/scope.js';
import { enqueue } from '../jobs/lifecycle.js';
import { populationFor } from '../populations/in-force.js';
import { reviewInputOf, reviewStateOf } from '../review/state.js';
import { requireSucceededRun } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { describeLimit, settings } from '../runtime/settings.js';
import { requestOf } from './lookups.js';
import { optionsOf } from './options.js';
import { choosePool, type PoolChoice } from './sources.js';

export interface PlanStart extends PlanChoices {
  readonly run: string;
  readonly level?: number;
  readonly minValueCount?: bigint;
  readonly pool?: PoolChoice;
  readonly method: PlanMethod;
  readonly costs?: readonly ValueCost[];
  readonly timeLimitSeconds: number;
}

/** Queues a plan, pinned to the decisions, oracle and population in force now, and gives its id. */
export async function startPlan(scope: Scope, author: string, input: PlanStart): Promise<string> {
  const run = await requireSucceededRun(scope, input.run);
  const [view, state] = await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)]);
  const pool = input.pool && (await choosePool(scope, input.pool, view.version));
  const inForce = await populationFor(scope, view.version);
  const options = optionsOf({ ...input, poolVersionId: pool?.id, populationNumber: inForce?.record.number });
  const goal = {
    options: options && toJson(options),
    method: input.method,
    level: input.level ?? null,
    minValueCount: input.minValueCount?.toString() ?? null,
    costs: toJson(input.costs ?? []),
    timeLimitSeconds: input.timeLimitSeconds,
  };
  const sources = { pool: pool && { attributes: attributesOf(pool) }, population: inForce?.population };
  checkPlanRequest({ ...requestOf(goal, view), ...sources }, reviewInputOf(view, state));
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
