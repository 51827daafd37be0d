import type { Run } from '../db/generated/client.js';
import { existing, keptOnceFinal, type Scope } from '../db/scope.js';
import { entriesBy, type JobEntry } from '../jobs/entries.js';
import { hasEnded, requireSucceeded } from '../jobs/lifecycle.js';
import { recordsOf, type WithJob } from '../jobs/records.js';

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

/** A run that failed or was cancelled is no example to follow. */
export const isAlive = ({ status }: JobEntry): boolean => status !== 'FAILED' && status !== 'CANCELLED';
