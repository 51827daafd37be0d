// Which run stands for a version or a dataset when nobody names one.
import { badInput } from '../../coverage/errors.js';
import { versionById } from '../datasets/lookups.js';
import type { DatasetVersion, Standard } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import type { JobEntry } from '../jobs/entries.js';
import { followsStandard, standards } from '../standards/lookups.js';
import { isAlive, requireSucceededRun, runById, type RunRecord, runsOfDataset, runsOfVersion } from './lookups.js';

const succeeded = ({ status }: JobEntry): boolean => status === 'SUCCEEDED';

/** The dataset's runs that succeeded on a version that is not withdrawn, newest first. */
export async function standingRuns(scope: Scope, datasetId: string): Promise<JobEntry[]> {
  return (await runsOfDataset(scope, datasetId)).filter((entry) => succeeded(entry) && !entry.withdrawn);
}

async function newestOf(scope: Scope, entries: readonly JobEntry[]): Promise<RunRecord | null> {
  return entries.length > 0 ? runById(scope, entries[0].id) : null;
}

/** Of the runs that follow the standard, the newest on the latest version. */
async function standardAmong(
  scope: Scope,
  entries: readonly JobEntry[],
  standard: Standard,
): Promise<RunRecord | null> {
  const runs = await Promise.all(
    entries.map(async ({ id }) => {
      const run = await runById(scope, id);
      return { run, version: await versionById(scope, run.versionId) };
    }),
  );
  runs.sort((a, b) => b.version.number - a.version.number);
  return runs.find((one) => followsStandard(one, standard))?.run ?? null;
}

async function preferredAmong(scope: Scope, datasetId: string, found: Promise<JobEntry[]>): Promise<RunRecord | null> {
  const [standard, all] = await Promise.all([standards.find(scope, datasetId), found]);
  const entries = all.filter(succeeded);
  return (standard && (await standardAmong(scope, entries, standard))) ?? newestOf(scope, entries);
}

/** The latest that succeeded. One that follows the standard comes before any exploration. */
export function latestRunOf(scope: Scope, { id, datasetId }: DatasetVersion): Promise<RunRecord | null> {
  return preferredAmong(scope, datasetId, runsOfVersion(scope, id));
}

/** It may still be queued or running. */
export async function standardRunOf(scope: Scope, { id, datasetId }: DatasetVersion): Promise<RunRecord | null> {
  const standard = await standards.find(scope, datasetId);
  return standard && standardAmong(scope, (await runsOfVersion(scope, id)).filter(isAlive), standard);
}

/** The dataset's run that was named, or else its latest that succeeded, the standard's first. */
export async function chosenRun(scope: Scope, datasetId: string, id?: string): Promise<RunRecord | null> {
  if (id === undefined) return preferredAmong(scope, datasetId, standingRuns(scope, datasetId));
  const run = await requireSucceededRun(scope, id);
  if (run.datasetId !== datasetId) throw badInput(`The run ${id} belongs to another dataset.`);
  return run;
}

export async function isExploratory(scope: Scope, run: RunRecord): Promise<boolean> {
  const standard = await standards.find(scope, run.datasetId);
  return standard !== null && !followsStandard({ run, version: await versionById(scope, run.versionId) }, standard);
}
