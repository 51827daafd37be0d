import type { Run } from '../db/generated/client.js';
import { existing, keptOnceFinal, type Scope } from '../db/scope.js';
import { entriesBy, type JobEntry } from '../jobs/entries.js';
import { hasEnded, requireSucceeded } from '../jobs/lifecycle.js';
import { recordsOf, type WithJob } from '../jobs/records.js';
import { badInput } from '../../coverage/errors.js';

export type RunRecord = WithJob<Run>;

export const findRun = keptOnceFinal('run', recordsOf('run'), ({ job }) => hasEnded(job.status));

export const runById = (scope: Scope, id: string): Promise<RunRecord> => existing(findRun(scope, id));

export async function requireSucceededRun(scope: Scope, id: string): Promise<RunRecord> {
  return requireSucceeded('RUN', id, await findRun(scope, id));
}

export const runsOfDataset = entriesBy('runs', 'dataset_id');
export const runsOfVersion = entriesBy('runs', 'version_id');

export const hasSucceeded = (run: RunRecord): boolean => run.job.status === 'SUCCEEDED';

export function mupCountOf(run: RunRecord): number | null {
  return hasSucceeded(run) ? run.levelCounts.reduce((sum, count) => sum + count, 0) : null;
}

export async function latestSucceeded(scope: Scope, entries: Promise<JobEntry[]>): Promise<RunRecord | null> {
  const latest = (await entries).find(({ status }) => status === 'SUCCEEDED');
  return latest ? runById(scope, latest.id) : null;
}

/** The dataset's run that was named, or else its latest that succeeded. */
export async function chosenRun(scope: Scope, datasetId: string, id?: string): Promise<RunRecord | null> {
  if (id === undefined) return latestSucceeded(scope, runsOfDataset(scope, datasetId));
  const run = await requireSucceededRun(scope, id);
  if (run.datasetId !== datasetId) throw badInput(`The run ${id} belongs to another dataset.`);
  return run;
}
