// What a plan draws on beside its own version: a pool and a population. Either may be another dataset.
import { badInput, LacunaError, notFound } from '../../coverage/errors.js';
import { requireAlike } from '../../coverage/planning/pool.js';
import type { PlanRequest } from '../../coverage/planning/types.js';
import { recodedAttributes } from '../../ingest/values/recoding.js';
import { tableOf } from '../datasets/counts.js';
import { allInReach, findVersion, requireDataset, requireStanding, versions } from '../datasets/lookups.js';
import { attributesOf, definitionsOf, inheritedBy, sourceOf, unitOf } from '../datasets/version.js';
import type { DatasetVersion, Plan } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { populationFor } from '../populations/in-force.js';
import { sourcesOfPopulation } from '../populations/lookups.js';
import { UNITS } from '../runs/gaps.js';
import { choicesOf } from './options.js';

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

/** The versions that it draws on. Even where a population is not the goal, the plan's examples are people from it. */
export async function borrowedByPlan(scope: Scope, plan: Plan): Promise<string[]> {
  const { poolVersionId, populationNumber } = choicesOf(plan);
  const ofPopulation = await sourcesOfPopulation(scope, plan.datasetId, populationNumber);
  return poolVersionId === undefined ? ofPopulation : [poolVersionId, ...ofPopulation];
}

/** Why its lists cannot be given: they would tell of a dataset that is gone, or hidden from the key. Null if they can. */
export async function whyWithheld(scope: Scope, plan: Plan): Promise<LacunaError | null> {
  if (await allInReach(scope, await borrowedByPlan(scope, plan))) return null;
  return scope.isLimited
    ? new LacunaError(
        'FORBIDDEN',
        'This plan draws on another dataset, which this key may not read, so it shows only its totals. Make a plan of your own.',
      )
    : notFound('This plan drew on a dataset that was erased, so only its totals are left. Make a new plan.');
}

export const sourceErased = (): Error =>
  notFound("The dataset of the plan's pool or population was erased before the plan was made. Plan again.");

export async function sourcesOf(
  scope: Scope,
  plan: Plan,
  version: DatasetVersion,
): Promise<Pick<PlanRequest, 'pool' | 'population'>> {
  if (await whyWithheld(scope, plan)) throw sourceErased();
  const pool = await poolOf(scope, plan);
  const inForce = await populationFor(scope, version, choicesOf(plan).populationNumber ?? 0);
  return { pool: pool ? await tableOf(scope, pool) : undefined, population: inForce?.population };
}
