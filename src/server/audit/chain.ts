import { toJson, type Transaction } from '../db/client.js';
import type { AuditEvent } from '../db/generated/client.js';
import { digestOfJson } from '../../report/signing/digest.js';
import { type AuditAction, factsOf, type SubjectOf } from './facts.js';

export const GENESIS_HASH = '0'.repeat(64);

/** An advisory lock's number: "LACA" in ASCII. */
const CHAIN_LOCK = 0x4c414341;

export function hashOfEvent(event: Omit<AuditEvent, 'hash' | 'details' | 'erasedBy'> & { details: unknown }): string {
  const { sequence, action, author, datasetName, subjectId, details, previousHash, createdAt } = event;
  return digestOfJson('audit-event/1', {
    sequence,
    action,
    author,
    dataset: datasetName,
    subjectId,
    details,
    previousHash,
    createdAt: createdAt.toISOString(),
  });
}

export const matchesItsHash = (event: AuditEvent): boolean =>
  !Number.isNaN(event.createdAt.getTime()) && hashOfEvent(event) === event.hash;

export async function chainHead(tx: Transaction): Promise<{ sequence: number; hash: string }> {
  const last = await tx.auditEvent.findFirst({ orderBy: { sequence: 'desc' }, select: { sequence: true, hash: true } });
  return last ?? { sequence: 0, hash: GENESIS_HASH };
}

/**
 * The last link, which stays the last until the transaction ends. Every writer waits here, so take this lock late, and
 * after any other.
 */
export async function lockChainHead(tx: Transaction): Promise<{ sequence: number; hash: string }> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(${CHAIN_LOCK})`;
  return chainHead(tx);
}

const changedDatasets = new WeakMap<Transaction, Set<string>>();

/** The names under which a transaction has recorded events so far. */
export const datasetsChangedIn = (tx: Transaction): string[] => [...(changedDatasets.get(tx) ?? [])];

/** Appends one event for each subject, in the transaction that changed them. */
export async function recordEvents<Action extends AuditAction>(
  tx: Transaction,
  action: Action,
  origin: { author: string; datasetName: string | null },
  ...subjects: SubjectOf<Action>[]
): Promise<void> {
  let { sequence, hash } = await lockChainHead(tx);
  const createdAt = new Date();
  const data = subjects.map((subject) => {
    const event = {
      sequence: ++sequence,
      action,
      author: origin.author,
      datasetName: origin.datasetName,
      subjectId: subject.id,
      details: toJson(factsOf(action, subject)),
      previousHash: hash,
      createdAt,
    };
    hash = hashOfEvent(event);
    return { ...event, hash };
  });
  await tx.auditEvent.createMany({ data });
  if (origin.datasetName !== null) changedDatasets.set(tx, new Set([...datasetsChangedIn(tx), origin.datasetName]));
}
