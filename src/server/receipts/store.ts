import { latestErasure } from '../audit/erasure.js';
import type { Database, Transaction } from '../db/client.js';
import type { Receipt } from '../db/generated/client.js';

/** The step under which a request's whole answer is kept. */
export const ANSWER = '';

const KEPT_FOR = '7 days';

/** An advisory lock's number: "LACE" in ASCII. */
const ERASURE_LOCK = 0x4c414345;

/** Makes repeats of one request take turns, in whichever process they are. It comes before any other lock. */
export async function lockReceipts(tx: Transaction, request: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${request}, 0))`;
}

/** Gives the answer that came first. One that was made before an erasure may quote what was erased, and is not kept. */
export function keepAnswer(db: Database, answer: Receipt, erasureAtStart: number): Promise<Receipt | null> {
  return db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(${ERASURE_LOCK})`;
    if ((await latestErasure(tx)) !== erasureAtStart) return null;
    const { count } = await tx.receipt.createMany({ data: answer, skipDuplicates: true });
    return count > 0 ? answer : tx.receipt.findFirst({ where: { request: answer.request, step: ANSWER } });
  });
}

/**
 * Empties the receipts of requests that changed a dataset, but keeps their rows, so that a late repeat cannot bring its
 * data back. Any answer may quote the dataset, so all go: a repeat makes its answer again from the other receipts.
 */
export async function eraseReceipts(tx: Transaction, datasetNames: readonly string[]): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(${ERASURE_LOCK})`;
  await tx.receipt.deleteMany({ where: { step: ANSWER } });
  await tx.$executeRaw`
    UPDATE receipts SET content = NULL, sealed = NULL, dataset_names = '{}'
    WHERE request IN (SELECT request FROM receipts WHERE dataset_names && ${datasetNames}::text[])`;
}

export async function dropOldReceipts(db: Database): Promise<void> {
  await db.$executeRaw`
    DELETE FROM receipts WHERE request IN (SELECT request FROM receipts WHERE created_at < now() - ${KEPT_FOR}::interval)`;
}
