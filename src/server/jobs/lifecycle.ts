import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { badInput, notFound } from '../../coverage/errors.js';
import type { Database, Transaction } from '../db/client.js';
import type { Job, JobKind, JobStatus } from '../db/generated/client.js';
import { notify } from '../db/notifications.js';

const NOUNS: Record<JobKind, string> = { RUN: 'run', PLAN: 'plan', IMPACT: 'impact study' };

/** One worker's hold on a job. */
export interface Attempt {
  readonly id: string;
  readonly kind: JobKind;
  readonly lease: string;
}

/** Does a job's work, and gives the function that saves its result inside `succeed`. */
export type JobHandler = (db: Database, id: string, onProgress: (share: number) => void) => Promise<SaveResult>;

/** Writes the result, calls `claim`, and then records the event. */
export type SaveResult = (tx: Transaction, claim: () => Promise<Job>) => Promise<void>;

export class LeaseLost extends Error {}

export const hasEnded = (status: JobStatus): boolean => status !== 'QUEUED' && status !== 'RUNNING';

export const noSuchJob = (kind: JobKind, id: string): Error =>
  notFound(`There is no ${NOUNS[kind]} with id ${JSON.stringify(id)}.`);

export function requireSucceeded<Row extends { job: Job }>(kind: JobKind, id: string, row: Row | null): Row {
  if (!row) throw noSuchJob(kind, id);
  const { status } = row.job;
  if (status === 'SUCCEEDED') return row;
  throw badInput(
    `The ${NOUNS[kind]} ${id} is ${status}, so it has no result. ${hasEnded(status) ? 'Start another.' : 'Wait until it has succeeded.'}`,
  );
}

/** In the transaction that makes the job's run, plan or study. */
export async function enqueue(
  tx: Transaction,
  kind: JobKind,
  origin: Pick<Job, 'author' | 'datasetName'>,
): Promise<Job> {
  await notify(tx, 'queue');
  return tx.job.create({ data: { id: randomUUID(), kind, ...origin, createdAt: new Date() } });
}

/** Saves a result exactly once: all of it is rolled back unless this attempt still holds the job. */
export function succeed(db: Database, { id, lease }: Attempt, save: SaveResult): Promise<void> {
  return db.$transaction((tx) =>
    save(tx, async () => {
      const [job] = await tx.job.updateManyAndReturn({
        where: { id, lease, status: 'RUNNING' },
        data: { status: 'SUCCEEDED', progress: 1, finishedAt: new Date() },
      });
      if (!job) throw new LeaseLost();
      await notify(tx, `job:${id}`);
      return job;
    }),
  );
}

export async function fail(tx: Transaction, { id, lease }: Attempt, errorCode: string, error: string): Promise<void> {
  const [job] = await tx.job.updateManyAndReturn({
    where: { id, lease, status: 'RUNNING' },
    data: { status: 'FAILED', error, errorCode, finishedAt: new Date() },
  });
  if (!job) return;
  await notify(tx, `job:${id}`);
  await recordEvents(tx, `${job.kind}_FAILED`, job, job);
}

export function cancel(db: Database, author: string, kind: JobKind, id: string): Promise<void> {
  return db.$transaction(async (tx) => {
    const [job] = await tx.job.updateManyAndReturn({
      where: { id, kind, status: { in: ['QUEUED', 'RUNNING'] } },
      data: { status: 'CANCELLED', finishedAt: new Date() },
    });
    if (job) {
      await notify(tx, `job:${id}`, 'queue');
      await recordEvents(tx, `${kind}_CANCELLED`, { author, datasetName: job.datasetName }, job);
    } else if ((await tx.job.count({ where: { id, kind } })) === 0) {
      throw noSuchJob(kind, id);
    }
  });
}
