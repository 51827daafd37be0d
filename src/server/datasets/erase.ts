import { eraseEvents } from '../audit/erasure.js';
import type { Transaction } from '../db/client.js';
import type { AuditEvent } from '../db/generated/client.js';
import { notify } from '../db/notifications.js';
import { causesOf } from '../db/outage.js';
import type { Scope } from '../db/scope.js';
import { eraseReceipts } from '../receipts/store.js';
import { type Loans, takeBackLoans, warningsOfLoans } from './borrowers.js';
import { noticeErasure } from './forgetting.js';
import { erasedMeanwhile, holdersOf, noSuchDataset } from './lookups.js';
import { checkReason } from './reason.js';

const DEADLOCK = '40P01';
const MAX_TRIES = 5;

interface Request {
  readonly dataset: string;
  readonly reason: string;
}

/** Waits for those who are adding to the dataset, and keeps out any more. */
async function lockRecords(tx: Transaction, id: string): Promise<void> {
  if ((await tx.$executeRaw`SELECT FROM datasets WHERE id = ${id} FOR UPDATE`) === 0) throw erasedMeanwhile();
  await tx.$executeRaw`SELECT FROM dataset_versions WHERE dataset_id = ${id} FOR UPDATE`;
  await tx.$executeRaw`SELECT FROM runs WHERE dataset_id = ${id} FOR UPDATE`;
  await tx.$executeRaw`SELECT FROM plans WHERE dataset_id = ${id} FOR UPDATE`;
}

/** Each table comes before those that it refers to. A job that is under way loses its lease, which ends its process. */
async function deleteRecords(tx: Transaction, datasetId: string, names: string[]): Promise<void> {
  const where = { datasetId };
  const jobsOfDataset = { datasetName: { in: names } };
  const live = await tx.job.findMany({ where: { ...jobsOfDataset, status: { in: ['QUEUED', 'RUNNING'] } } });
  await tx.report.deleteMany({ where });
  await tx.planBlock.deleteMany({ where: { plan: where } });
  await tx.plan.deleteMany({ where });
  await tx.mupBlock.deleteMany({ where: { run: where } });
  await tx.run.deleteMany({ where });
  await tx.impact.deleteMany({ where: { version: where } });
  await tx.job.deleteMany({ where: jobsOfDataset });
  await tx.decision.deleteMany({ where });
  await tx.oracle.deleteMany({ where });
  await tx.standard.deleteMany({ where });
  await tx.populationBlock.deleteMany({ where: { population: where } });
  await tx.population.deleteMany({ where });
  await tx.withdrawal.deleteMany({ where });
  await tx.countBlock.deleteMany({ where: { version: where } });
  await tx.datasetVersion.deleteMany({ where });
  await tx.rename.deleteMany({ where });
  await tx.dataset.delete({ where: { id: datasetId } });
  await notify(tx, 'erasure', 'queue', ...live.map(({ id }) => `job:${id}` as const));
}

class NoSuchDataset extends Error {}

/** The dataset is looked up in here, since a repeat of the request would no longer find it. */
async function erase(
  tx: Transaction,
  scope: Scope,
  author: string,
  { dataset: name, reason }: Request,
): Promise<{ event: AuditEvent; loans: Loans }> {
  const [found] = await holdersOf(tx, [name]);
  if (!found || !scope.mayRead(found.id)) throw new NoSuchDataset();
  await lockRecords(tx, found.id);
  const { renames, ...dataset } = await tx.dataset.findUniqueOrThrow({
    where: { id: found.id },
    include: { renames: true },
  });
  const names = [dataset.name, ...renames.map(({ oldName }) => oldName)];
  await tx.$executeRaw`SET LOCAL lacuna.erasing = 'on'`;
  const loans = await takeBackLoans(tx, dataset.id);
  await deleteRecords(tx, dataset.id, names);
  await eraseReceipts(tx, names);
  return { event: await eraseEvents(tx, dataset, names, { author, reason }), loans };
}

async function eraseInsistently(scope: Scope, author: string, request: Request): ReturnType<typeof erase> {
  for (let tries = 1; ; tries++) {
    try {
      return await scope.db.$transaction((tx) => erase(tx, scope, author, request));
    } catch (error) {
      if (error instanceof NoSuchDataset) throw await noSuchDataset(scope, request.dataset);
      // A job that is saving its result takes its locks in another order.
      const deadlocked = causesOf(error).some(({ originalCode }) => originalCode === DEADLOCK);
      if (!deadlocked || tries === MAX_TRIES) throw error;
    }
  }
}

/** Removes a dataset with all that was made from it, in one transaction. */
export async function eraseDataset(
  scope: Scope,
  author: string,
  request: Request,
): Promise<{ event: AuditEvent; warnings: string[] }> {
  checkReason(request.reason);
  const { event, loans } = await eraseInsistently(scope, author, request);
  noticeErasure(event.sequence);
  return { event, warnings: await warningsOfLoans(scope.fork(), loans) };
}
