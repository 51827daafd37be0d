import type { JobStatus } from '../db/generated/client.js';
import { Prisma } from '../db/generated/client.js';
import { allBy, type Scope } from '../db/scope.js';

/** Enough of a run, plan or study to list it; the rows of one page are then looked up by id. */
export interface JobEntry {
  readonly id: string;
  readonly sequence: number;
  readonly status: JobStatus;
  readonly parent: string;
  /** Whether it is a run or study on a version that was withdrawn. */
  readonly withdrawn: boolean;
}

/** A batched look-up of one parent's runs, plans or studies, newest first. */
export function entriesBy(
  table: 'runs' | 'plans' | 'impacts',
  column: 'dataset_id' | 'version_id' | 'run_id',
): (scope: Scope, parentId: string) => Promise<JobEntry[]> {
  const withdrawn = table === 'plans' ? 'false' : 'version_id IN (SELECT version_id FROM withdrawals)';
  return allBy(
    (entry: JobEntry) => entry.parent,
    (db, ids) => db.$queryRaw`
      SELECT id, sequence, status::text, ${Prisma.raw(column)} AS parent, ${Prisma.raw(withdrawn)} AS withdrawn
      FROM ${Prisma.raw(table)} JOIN jobs USING (id)
      WHERE ${Prisma.raw(column)} = ANY(${ids}::text[]) ORDER BY sequence DESC`,
  );
}
