import { badInput } from '../../coverage/errors.js';
import type * as measuring from '../../coverage/planning/fulfilment.js';
import { tableOf } from '../datasets/counts.js';
import { versions } from '../datasets/lookups.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { incomparableAttributes } from '../history/settings.js';
import { runById } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { type PlanRecord, resultOf } from './lookups.js';
import { whyWithheld } from './sources.js';

const thread = offThreadFor<typeof measuring>(new URL('../../coverage/planning/fulfilment.js', import.meta.url));

export interface Fulfilment extends ReturnType<typeof measuring.planFulfilment> {
  readonly version: DatasetVersion;
  readonly share: number;
  readonly targetCount: number;
}

/** Against the version of that number, by default the latest. Null until there is a plan and a later version. */
export async function fulfilmentOf(scope: Scope, plan: PlanRecord, number?: number): Promise<Fulfilment | null> {
  const view = await viewOf(scope, await runById(scope, plan.runId));
  const version = await versions.require(scope, plan.datasetId, number);
  if (number !== undefined && number <= view.version.number) {
    throw badInput(`The plan was made on version ${view.version.number}. Name a later version.`);
  }
  if (plan.job.status !== 'SUCCEEDED' || version.number <= view.version.number || (await whyWithheld(scope, plan)))
    return null;
  const [changed] = incomparableAttributes(view, version);
  if (changed !== undefined) {
    if (number === undefined) return null;
    throw badInput(
      `Version ${number} lacks attribute ${JSON.stringify(changed)}, or bins or groups it differently. Make a new plan.`,
    );
  }
  const result = await resultOf(scope, plan);
  const measured = await remember(`fulfilment:${plan.id}:${version.id}`, async () =>
    thread(plan).planFulfilment(result, await tableOf(scope, view.version), await tableOf(scope, version)),
  );
  const share = result.totalRows === 0 ? 1 : measured.rowsFulfilled / result.totalRows;
  return { ...measured, version, share, targetCount: result.targets.length };
}
