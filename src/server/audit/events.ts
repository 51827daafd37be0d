import { badInput } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { Database } from '../db/client.js';
import type { AuditEvent } from '../db/generated/client.js';
import { FACTS } from './facts.js';

export interface EventFilter {
  readonly dataset?: string;
  readonly author?: string;
  readonly action?: string;
  readonly since?: Date;
  readonly until?: Date;
}

/** Up to `limit` events beyond sequence `from`, and a way to count all that pass the filter. */
export async function findEvents(
  db: Database,
  { dataset, author, action, since, until }: EventFilter,
  { from, newestFirst, limit }: { from?: number; newestFirst: boolean; limit: number },
): Promise<{ events: AuditEvent[]; count: () => Promise<number> }> {
  if (action !== undefined && !Object.hasOwn(FACTS, action)) {
    throw badInput(`There is no action ${JSON.stringify(action)}.${suggestNearest(action, Object.keys(FACTS))}`);
  }
  const where = { datasetName: dataset, author, action, createdAt: { gte: since, lt: until } };
  const events = await db.auditEvent.findMany({
    where: { ...where, sequence: newestFirst ? { lt: from } : { gt: from } },
    orderBy: { sequence: newestFirst ? 'desc' : 'asc' },
    take: limit,
  });
  return { events, count: () => db.auditEvent.count({ where }) };
}
