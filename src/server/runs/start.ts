import { recordEvents } from '../audit/chain.js';
import { badInput } from '../../coverage/errors.js';
import { resolveRunSettings, type RunRequest } from '../../coverage/run-settings.js';
import type { Algorithm } from '../../coverage/search/types.js';
import { requireDataset, versions } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { enqueue } from '../jobs/lifecycle.js';
import { runById, runsOfDataset } from './lookups.js';

export interface RunStart extends RunRequest {
  readonly dataset: string;
  readonly version?: number;
  readonly algorithm: Algorithm;
}

/** Those of the dataset's latest run. One that failed or was cancelled is no example to follow. */
async function inheritedSettings(scope: Scope, version: DatasetVersion): Promise<RunRequest> {
  const latest = (await runsOfDataset(scope, version.datasetId)).find(
    ({ status }) => status !== 'FAILED' && status !== 'CANCELLED',
  );
  if (!latest) return {};
  const { attributes, threshold, thresholdRate, maxLevel } = await runById(scope, latest.id);
  const names = attributesOf(version).map(({ name }) => name);
  const lost = attributes.find((name) => !names.includes(name));
  if (lost !== undefined) {
    throw badInput(
      `The latest run used attribute ${JSON.stringify(lost)}, which version ${version.number} lacks. Give attributes or a threshold.`,
    );
  }
  return {
    attributes,
    maxLevel: maxLevel ?? undefined,
    ...(thresholdRate === null ? { threshold: Number(threshold) } : { thresholdRate }),
  };
}

/** Queues a run, and gives its id. */
export async function startRun(scope: Scope, author: string, input: RunStart): Promise<string> {
  const dataset = await requireDataset(scope, input.dataset);
  const version = await versions.require(scope, dataset.id, input.version);
  const givesSettings = [input.attributes, input.threshold, input.thresholdRate, input.maxLevel].some(
    (given) => given !== undefined,
  );
  const request = givesSettings ? input : await inheritedSettings(scope, version);
  const attributes = attributesOf(version);
  const { positions, threshold, maxLevel } = resolveRunSettings(attributes, Number(version.rowCount), request);
  return scope.db.$transaction(async (tx) => {
    const job = await enqueue(tx, 'RUN', { author, datasetName: dataset.name });
    const run = await tx.run.create({
      data: {
        id: job.id,
        datasetId: dataset.id,
        versionId: version.id,
        attributes: positions.map((position) => attributes[position].name),
        threshold,
        thresholdRate: request.thresholdRate,
        maxLevel,
        algorithm: input.algorithm,
        levelCounts: [],
      },
    });
    await recordEvents(tx, 'RUN_STARTED', job, { ...run, job });
    return run.id;
  });
}
