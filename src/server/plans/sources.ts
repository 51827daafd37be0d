// What a plan draws on beside its own version: a pool and a population. Either may be another dataset.
import { badInput, notFound } from '../../coverage/errors.js';
import { requireAlike } from '../../coverage/planning/pool.js';
import type { PlanRequest } from '../../coverage/planning/types.js';
import { recodedAttributes } from '../../ingest/values/recoding.js';
import { tableOf } from '../datasets/counts.js';
import { findVersion, requireDataset, requireStanding, versionById, versions } from '../datasets/lookups.js';
import { attributesOf, definitionsOf, inheritedBy, sourceOf, unitOf } from '../datasets/version.js';
import type { DatasetVersion, Plan } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { populationFor } from '../populations/in-force.js';
import { UNITS } from '../runs/gaps.js';
import { runById } from '../runs/lookups.js';
import { choicesOf } from './options.js';

export const WITHHELD = 'This plan draws on another dataset, which this key may not read.';

export interface PoolChoice {
  readonly dataset: string;
  readonly version?: number;
}

export async function choosePool(scope: Scope, choice: PoolChoice, own: DatasetVersion): Promise<DatasetVersion> {
  const { id } = await requireDataset(scope, choice.dataset);
  if (id === own.datasetId)
    throw badInput('A dataset cannot be its own pool. Import the candidates as another dataset.');
  const pool = await versions.require(scope, id, choice.version);
  await requireStanding(scope, pool);
  requireAlike(recodedAttributes(definitionsOf(own), definitionsOf(pool)), UNITS[unitOf(own)], UNITS[unitOf(pool)]);
  return pool;
}

/** Null if it has none, or that was erased or is not the key's to read. */
export async function poolOf(scope: Scope, plan: Plan): Promise<DatasetVersion | null> {
  const { poolVersionId } = choicesOf(plan);
  return poolVersionId === undefined ? null : findVersion(scope, poolVersionId);
}

export async function poolReadingOf(scope: Scope, plan: Plan): Promise<string | null> {
  const pool = await poolOf(scope, plan);
  if (!pool) return null;
  const { options, columns } = sourceOf(pool);
  const definitions = definitionsOf(pool).map((definition, at) => ({ ...definition, column: columns[at] }));
  return JSON.stringify({
    options,
    attributes: attributesOf(pool),
    definitions,
    missingValues: pool.missingValues,
    ...inheritedBy(pool),
  });
}

/** Whether the plan's population is counted from a dataset that the key may not read. */
export async function hidesPopulation(scope: Scope, plan: Plan): Promise<boolean> {
  const { populationNumber } = choicesOf(plan);
  if (!scope.isLimited || populationNumber === undefined) return false;
  const version = await versionById(scope, (await runById(scope, plan.runId)).versionId);
  return (await populationFor(scope, version, populationNumber)) === null;
}

/** Whether the plan's items and targets would tell the key of a dataset that it may not read. */
export async function isWithheld(scope: Scope, plan: Plan): Promise<boolean> {
  const { poolVersionId, representative = false } = choicesOf(plan);
  if (!scope.isLimited) return false;
  if (poolVersionId !== undefined && (await poolOf(scope, plan)) === null) return true;
  return representative && hidesPopulation(scope, plan);
}

export async function sourcesOf(
  scope: Scope,
  plan: Plan,
  version: DatasetVersion,
): Promise<Pick<PlanRequest, 'pool' | 'population'>> {
  const { poolVersionId, populationNumber, representative } = choicesOf(plan);
  const pool = await poolOf(scope, plan);
  if (poolVersionId !== undefined && !pool) throw notFound("The plan's pool was erased before the plan was made.");
  const inForce = populationNumber === undefined ? null : await populationFor(scope, version, populationNumber);
  if (representative && !inForce) throw notFound("The population's dataset was erased before the plan was made.");
  return { pool: pool ? await tableOf(scope, pool) : undefined, population: inForce?.population };
}
