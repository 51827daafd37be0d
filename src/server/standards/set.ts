import { randomUUID } from 'node:crypto';
import { resolveRunSettings, type RunRequest } from '../../coverage/run-settings.js';
import { recordEvents } from '../audit/chain.js';
import { latestStandingNumbers, lockDataset, requireDataset } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import type { Standard } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { checkReason, nextNumber } from '../review/records.js';
import { queueRun } from '../runs/start.js';
import { followsStandard, requestOf } from './lookups.js';

export interface StandardRequest extends RunRequest {
  readonly dataset: string;
  readonly rationale: string;
  readonly supersedes?: number;
}

/** Saves the standard, and gives with it the latest version's run, which is queued unless there is one already. */
export async function setStandard(
  scope: Scope,
  author: string,
  request: StandardRequest,
): Promise<{ standard: Standard; runId: string }> {
  const { rationale, thresholdRate, maxLevel } = request;
  checkReason('rationale', rationale);
  const { id: datasetId, name } = await requireDataset(scope, request.dataset);
  const origin = { author, datasetName: name };
  return scope.db.$transaction(async (tx) => {
    // Under the lock, a version either is the latest here or finds this standard when it is imported.
    await lockDataset(tx, datasetId);
    const [latest] = await latestStandingNumbers(tx, [datasetId]);
    const version = await tx.datasetVersion.findFirstOrThrow({ where: { datasetId, number: latest } });
    const attributes = attributesOf(version);
    const { positions, threshold } = resolveRunSettings(attributes, Number(version.rowCount), request);
    const standard = await tx.standard.create({
      data: {
        id: randomUUID(),
        datasetId,
        number: nextNumber('standard', await tx.standard.count({ where: { datasetId } }), request.supersedes),
        attributes: request.attributes ? positions.map((position) => attributes[position].name) : [],
        threshold: thresholdRate === undefined ? threshold : null,
        thresholdRate,
        maxLevel,
        rationale,
        author,
        createdAt: new Date(),
      },
    });
    const runs = await tx.run.findMany({
      where: { versionId: version.id, job: { status: { notIn: ['FAILED', 'CANCELLED'] } } },
      orderBy: { job: { sequence: 'desc' } },
    });
    await recordEvents(tx, 'STANDARD_SET', origin, standard);
    const known = runs.find((run) => followsStandard({ run, version }, standard));
    return { standard, runId: known?.id ?? (await queueRun(tx, origin, version, requestOf(standard))) };
  });
}
