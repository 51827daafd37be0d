import type { Transaction } from '../db/client.js';
import type { DatasetVersion, Job } from '../db/generated/client.js';
import { queueRun } from '../runs/start.js';
import { requestOf, standardProblemOf } from './lookups.js';

/**
 * Queues a new version's run with its dataset's standard, in the import's transaction, which has locked the dataset.
 * A version that the standard does not fit is still imported, and says so in `standardProblem`.
 */
export async function runWithStandard(
  tx: Transaction,
  origin: Pick<Job, 'author' | 'datasetName'>,
  version: DatasetVersion,
): Promise<void> {
  const standard = await tx.standard.findFirst({
    where: { datasetId: version.datasetId },
    orderBy: { number: 'desc' },
  });
  if (standard && !standardProblemOf(version, standard)) await queueRun(tx, origin, version, requestOf(standard));
}
