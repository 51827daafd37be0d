import type { Impact, Job, Plan, Run } from '../db/generated/client.js';
import { oneBy, type Scope } from '../db/scope.js';

interface Subjects {
  run: Run;
  plan: Plan;
  impact: Impact;
}

export type WithJob<Row> = Row & { job: Job };

/**
 * A batched look-up of a run, plan or study with its job. The job is read first: a result is saved with its status,
 * so a job seen to have succeeded has its result.
 */
export function recordsOf<Name extends keyof Subjects>(
  name: Name,
): (scope: Scope, id: string) => Promise<WithJob<Subjects[Name]> | null> {
  return oneBy(
    (record: WithJob<Subjects[Name]>) => record.id,
    async (db, ids) => {
      // A study names no dataset, and a scope needs one to tell whether its key may see it.
      const included = name === 'impact' ? { include: { version: { select: { datasetId: true } } } } : true;
      const jobs = await db.job.findMany({ where: { id: { in: ids } }, include: { [name]: included } });
      return jobs.flatMap((row) => {
        const { [name]: found, ...job } = row as Job & Record<string, unknown>;
        if (!found) return [];
        const { version, ...subject } = found as { version?: { datasetId: string } };
        return [{ ...subject, ...version, job } as unknown as WithJob<Subjects[Name]>];
      });
    },
  );
}
