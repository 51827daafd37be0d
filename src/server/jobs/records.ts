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
      const jobs = await db.job.findMany({ where: { id: { in: ids } }, include: { [name]: true } });
      return jobs.flatMap((row) => {
        const { [name]: subject, ...job } = row as Job & Record<string, unknown>;
        return subject ? [{ ...subject, job } as unknown as WithJob<Subjects[Name]>] : [];
      });
    },
  );
}
