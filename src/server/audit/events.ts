import { badInput } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import { allDatasets, datasetByName, namesOf } from '../datasets/lookups.js';
import type { AuditEvent, Dataset, Prisma } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { FACTS } from './facts.js';

export interface EventFilter {
  readonly dataset?: string;
  readonly author?: string;
  readonly action?: string;
  readonly since?: Date;
  readonly until?: Date;
}

async function eventsOf(scope: Scope, datasets: readonly Dataset[]): Promise<Prisma.AuditEventWhereInput> {
  return { datasetName: { in: (await Promise.all(datasets.map((dataset) => namesOf(scope, dataset)))).flat() } };
}

/** The events that the scope may see, of one dataset or of all. */
async function visibleEvents(scope: Scope, name?: string): Promise<Prisma.AuditEventWhereInput> {
  if (name === undefined) return scope.isLimited ? eventsOf(scope, await allDatasets(scope)) : {};
  const dataset = await datasetByName(scope, name);
  const own = await eventsOf(scope, dataset ? [dataset] : []);
  return scope.isLimited ? own : { OR: [own, { action: 'DATASET_ERASED', details: { path: ['name'], equals: name } }] };
}

/** Up to `limit` events beyond sequence `from`, and a way to count all that pass the filter. */
export async function findEvents(
  scope: Scope,
  { dataset, author, action, since, until }: EventFilter,
  { from, newestFirst, limit }: { from?: number; newestFirst: boolean; limit: number },
): Promise<{ events: AuditEvent[]; count: () => Promise<number> }> {
  if (action !== undefined && !Object.hasOwn(FACTS, action)) {
    throw badInput(`There is no action ${JSON.stringify(action)}.${suggestNearest(action, Object.keys(FACTS))}`);
  }
  const { db } = scope;
  const where = { ...(await visibleEvents(scope, dataset)), author, action, createdAt: { gte: since, lt: until } };
  const events = await db.auditEvent.findMany({
    where: { ...where, sequence: newestFirst ? { lt: from } : { gt: from } },
    orderBy: { sequence: newestFirst ? 'desc' : 'asc' },
    take: limit,
  });
  return { events, count: () => db.auditEvent.count({ where }) };
}
