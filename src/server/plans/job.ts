import { recordEvents } from '../audit/chain.js';
import { tableOf } from '../datasets/counts.js';
import { holdVersions } from '../datasets/lookups.js';
import { toJson } from '../db/client.js';
import { Scope } from '../db/scope.js';
import type { JobHandler } from '../jobs/lifecycle.js';
import { reviewInputOf, reviewStateOf } from '../review/state.js';
import { runById } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { planById, requestOf } from './lookups.js';
import { makePlan } from '../../compute/make-plan.js';
import { encodePlan } from './plan-block.js';
import { borrowedByPlan, sourceErased, sourcesOf } from './sources.js';
import { summaryOfPlan } from '../../report/plan-summary.js';

export const performPlan: JobHandler = async (db, id, onProgress) => {
  const scope = new Scope(db);
  const plan = await planById(scope, id);
  const view = await viewOf(scope, await runById(scope, plan.runId));
  const review = reviewInputOf(view, await reviewStateOf(scope, plan.datasetId, plan));
  const request = { ...requestOf(plan, view), ...(await sourcesOf(scope, plan, view.version)) };
  const result = await makePlan(await tableOf(scope, view.version), review, request, onProgress);
  const data = encodePlan(result);
  const summary = toJson(summaryOfPlan(result));
  const borrowed = await borrowedByPlan(scope, plan);

  return async (tx, claim) => {
    if (!(await holdVersions(tx, borrowed))) throw sourceErased();
    const job = await claim();
    await tx.planBlock.createMany({ data: { planId: id, data } });
    const saved = await tx.plan.update({ where: { id }, data: { summary } });
    await recordEvents(tx, 'PLAN_SUCCEEDED', job, { ...saved, job });
  };
};
