// A worker holds a job by a lease that it renews every second. All times are the database's, so clocks need not agree.
import { randomUUID } from 'node:crypto';
import type { Database, Transaction } from '../db/client.js';
import type { Job } from '../db/generated/client.js';
import { notify } from '../db/notifications.js';
import { type Attempt, fail } from './lifecycle.js';

const LEASE = '8 seconds';

/** Each is counted for a job, which fails when it has met one too often. */
const SETBACKS = {
  crashes: {
    counter: 'crashes',
    limit: 3,
    code: 'LIMIT_EXCEEDED',
    describe: (times: number) =>
      `Its worker died ${times} times, perhaps for lack of memory. Set maxLevel, choose fewer attributes, or give the worker more memory.`,
  },
  abandonments: {
    counter: 'crashes',
    limit: 3,
    code: 'UNAVAILABLE',
    describe: (times: number) =>
      `The server or worker that ran it was stopped or killed ${times} times before it could finish. Start it again.`,
  },
  interruptions: {
    counter: 'interruptions',
    limit: 10,
    code: 'UNAVAILABLE',
    describe: (times: number) =>
      `It lost its database, or found no process to run in, ${times} times. See the worker's log, and start it again.`,
  },
} as const;

type Setback = keyof typeof SETBACKS;

/** The oldest waiting job. The express lane passes over those that are known to be slow. */
export async function claim(db: Database, express: boolean): Promise<Attempt | undefined> {
  const [attempt] = await db.$queryRaw<Attempt[]>`
    UPDATE jobs SET status = 'RUNNING', lease = ${randomUUID()}, lease_expires_at = now() + ${LEASE}::interval
    WHERE id = (
      SELECT id FROM jobs WHERE status = 'QUEUED' AND NOT (slow AND ${express})
      ORDER BY sequence LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED
    )
    RETURNING id, kind::text, lease, pg_notify('lacuna', 'job:' || id)::text AS notified`;
  return attempt;
}

/** Renews leases, and says which of them are still good: the others were cancelled or given to another worker. */
export async function renew(db: Database, attempts: readonly Attempt[]): Promise<Set<string>> {
  const ids = attempts.map(({ id }) => id);
  const leases = attempts.map(({ lease }) => lease);
  // A row is locked only while its job is ending, and waiting for that would hold up the other leases.
  const held = await db.$queryRaw<{ lease: string }[]>`
    WITH renewed AS (
      UPDATE jobs SET lease_expires_at = now() + ${LEASE}::interval
      WHERE id IN (
        SELECT id FROM jobs WHERE id = ANY(${ids}::text[]) AND lease = ANY(${leases}::text[]) AND status = 'RUNNING'
        FOR NO KEY UPDATE SKIP LOCKED
      )
    )
    SELECT lease FROM jobs
    WHERE id = ANY(${ids}::text[]) AND lease = ANY(${leases}::text[]) AND status IN ('RUNNING', 'SUCCEEDED')`;
  return new Set(held.map(({ lease }) => lease));
}

export async function reportProgress(db: Database, { id, lease }: Attempt, progress: number): Promise<void> {
  await db.$executeRaw`
    UPDATE jobs SET progress = greatest(progress, ${progress})
    WHERE id = (SELECT id FROM jobs WHERE id = ${id} AND lease = ${lease} AND status = 'RUNNING' FOR NO KEY UPDATE SKIP LOCKED)`;
  await notify(db, `job:${id}`);
}

/** Gives a job back to the queue. */
export async function release(
  tx: Transaction,
  { id, lease }: Attempt,
  change: Partial<Pick<Job, 'slow' | 'crashes' | 'interruptions'>> = {},
): Promise<void> {
  await tx.job.updateMany({
    where: { id, lease, status: 'RUNNING' },
    data: { status: 'QUEUED', progress: 0, lease: null, leaseExpiresAt: null, ...change },
  });
  await notify(tx, `job:${id}`, 'queue');
}

export async function recordSetback(tx: Transaction, attempt: Attempt, setback: Setback): Promise<void> {
  const { counter, limit, code, describe } = SETBACKS[setback];
  const job = await tx.job.findUnique({ where: { id: attempt.id } });
  // Its dataset was erased.
  if (!job) return;
  const times = job[counter] + 1;
  return times < limit ? release(tx, attempt, { [counter]: times }) : fail(tx, attempt, code, describe(times));
}

/** Takes back the jobs of dead workers. After Postgres restarts, live ones first get a lease's time to renew. */
export function recoverAbandoned(db: Database): Promise<Attempt[]> {
  return db.$transaction(async (tx) => {
    // A locked job is one that is being saved.
    const abandoned = await tx.$queryRaw<Attempt[]>`
      SELECT id, kind::text, lease FROM jobs
      WHERE status = 'RUNNING' AND lease_expires_at < now() AND pg_postmaster_start_time() + ${LEASE}::interval < now()
      FOR NO KEY UPDATE SKIP LOCKED`;
    for (const attempt of abandoned) await recordSetback(tx, attempt, 'abandonments');
    return abandoned;
  });
}
