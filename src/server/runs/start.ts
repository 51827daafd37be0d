import { badInput } from '../../coverage/errors.js';
import { resolveRunSettings, type RunRequest } from '../../coverage/run-settings.js';
import type { Algorithm } from '../../coverage/search/types.js';
import { recordEvents } from '../audit/chain.js';
import { lockDataset, requireDataset, versions } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import type { Transaction } from '../db/client.js';
import type { DatasetVersion, Job } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { enqueue } from '../jobs/lifecycle.js';
import { lostAttributeOf, requestOf, standardProblemOf, standards } from '../standards/lookups.js';
import { isAlive, runById, runsOfDataset } from './lookups.js';

export interface RunStart extends RunRequest {
  readonly dataset: string;
  readonly version?: number;
  readonly algorithm: Algorithm;
}

const SETTINGS = ['attributes', 'threshold', 'thresholdRate', 'marginOfError', 'rareEventRate', 'maxLevel'] as const;

/** The dataset's standard, or else those of its latest run. */
async function defaultSettings(scope: Scope, version: DatasetVersion): Promise<RunRequest> {
  const standard = await standards.find(scope, version.datasetId);
  const problem = standard && standardProblemOf(version, standard);
  if (problem) throw badInput(problem);
  if (standard) return requestOf(standard);

  const latest = (await runsOfDataset(scope, version.datasetId)).find((entry) => isAlive(entry) && !entry.withdrawn);
  if (!latest) return {};
  const run = await runById(scope, latest.id);
  const lost = lostAttributeOf(version, run);
  if (lost !== undefined) {
    throw badInput(
      `The latest run used attribute ${JSON.stringify(lost)}, which version ${version.number} lacks. Give attributes or a threshold.`,
    );
  }
  return requestOf(run);
}

/** In a transaction that has locked the dataset. Gives the run's id. */
export async function queueRun(
  tx: Transaction,
  origin: Pick<Job, 'author' | 'datasetName'>,
  version: DatasetVersion,
  request: RunRequest,
  algorithm: Algorithm = 'AUTO',
): Promise<string> {
  const attributes = attributesOf(version);
  const { positions, threshold, maxLevel } = resolveRunSettings(attributes, Number(version.rowCount), request);
  const job = await enqueue(tx, 'RUN', origin);
  const run = await tx.run.create({
    data: {
      id: job.id,
      datasetId: version.datasetId,
      versionId: version.id,
      attributes: positions.map((position) => attributes[position].name),
      threshold,
      thresholdRate: request.thresholdRate,
      maxLevel,
      algorithm,
      levelCounts: [],
    },
  });
  await recordEvents(tx, 'RUN_STARTED', job, { ...run, job });
  return run.id;
}

/** Queues a run, and gives its id. */
export async function startRun(scope: Scope, author: string, input: RunStart): Promise<string> {
  const dataset = await requireDataset(scope, input.dataset);
  const version = await versions.require(scope, dataset.id, input.version);
  const request = SETTINGS.some((name) => input[name] !== undefined) ? input : await defaultSettings(scope, version);
  return scope.db.$transaction(async (tx) => {
    await lockDataset(tx, dataset.id);
    return queueRun(tx, { author, datasetName: dataset.name }, version, request, input.algorithm);
  });
}
