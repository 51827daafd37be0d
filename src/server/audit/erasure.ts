// An erased event has lost what its hash was computed from, so its hash no longer binds it to the event before. The
// signing key takes over that job: the erasure's own event holds a signed digest of all that is left of them.
import type { ChainHead } from '../../report/content.js';
import { digestOfJson } from '../../report/signing/digest.js';
import { seal } from '../../report/signing/envelope.js';
import type { Transaction } from '../db/client.js';
import type { AuditEvent, Dataset } from '../db/generated/client.js';
import { GENESIS_HASH, lockChainHead, matchesItsHash, recordEvents } from './chain.js';
import { loadKeyring } from './keyring.js';

const EVENTS_PER_READ = 500;

export interface ErasedLinks {
  readonly eventCount: number;
  readonly digest: string;
}

/** The content of a checkpoint that also vouches for an erasure. */
export interface Voucher {
  readonly audit: ChainHead;
  readonly createdAt: string;
  readonly erasure: ErasedLinks & {
    readonly datasetId: string;
    readonly name: string;
    readonly reason: string;
    readonly author: string;
    /** The first of the events that did not match its hash even before. Erasing must not hide that. */
    readonly firstAltered: number | null;
  };
}

export const NO_LINKS: ErasedLinks = { eventCount: 0, digest: GENESIS_HASH };

export function withLink({ eventCount, digest }: ErasedLinks, event: AuditEvent): ErasedLinks {
  const { sequence, action, author, subjectId, previousHash, hash } = event;
  const link = { sequence, action, author, subjectId, previousHash, hash, createdAt: event.createdAt.toJSON() };
  return { eventCount: eventCount + 1, digest: digestOfJson('erased-link/1', { ...link, before: digest }) };
}

/** The sequence of the last erasure's event, or 0. */
export async function latestErasure(tx: Transaction): Promise<number> {
  const { _max } = await tx.auditEvent.aggregate({ where: { action: 'DATASET_ERASED' }, _max: { sequence: true } });
  return _max.sequence ?? 0;
}

async function surveyEvents(tx: Transaction, names: string[]): Promise<ErasedLinks & { firstAltered: number | null }> {
  let links = NO_LINKS;
  let firstAltered: number | null = null;
  for (let last: number | undefined; ;) {
    const events: AuditEvent[] = await tx.auditEvent.findMany({
      where: { datasetName: { in: names }, sequence: { gt: last } },
      orderBy: { sequence: 'asc' },
      take: EVENTS_PER_READ,
    });
    if (events.length === 0) return { ...links, firstAltered };
    for (const event of events) {
      if (!matchesItsHash(event)) firstAltered ??= event.sequence;
      links = withLink(links, event);
      last = event.sequence;
    }
  }
}

/** Empties the events under a dataset's names, and records that. Its records must be gone, so that it gets no more. */
export async function eraseEvents(
  tx: Transaction,
  { id, name }: Dataset,
  names: string[],
  { author, reason }: { author: string; reason: string },
): Promise<AuditEvent> {
  const survey = await surveyEvents(tx, names);
  const audit = await lockChainHead(tx);
  const sequence = audit.sequence + 1;
  const content: Voucher = {
    audit,
    createdAt: new Date().toISOString(),
    erasure: { ...survey, datasetId: id, name, reason, author },
  };
  const voucher = seal('lacuna-checkpoint', content, loadKeyring().privateKey);
  await tx.auditEvent.updateMany({
    where: { datasetName: { in: names } },
    data: { datasetName: null, details: {}, erasedBy: sequence },
  });
  const erasure = { id, name, reason, eventCount: survey.eventCount, voucher };
  await recordEvents(tx, 'DATASET_ERASED', { author, datasetName: null }, erasure);
  return tx.auditEvent.findUniqueOrThrow({ where: { sequence } });
}
