import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { log } from '../runtime/log.js';
import { type Prisma, PrismaClient } from './generated/client.js';
import { prepareSession } from './session.js';
import { clientConfigOf, schemaOf } from './url.js';

export type Database = PrismaClient;
export type Transaction = Prisma.TransactionClient;

/** Frees the locks of a process that froze in mid-transaction, the audit trail's among them. */
const SESSION = { idle_in_transaction_session_timeout: '60s' };

export function connect(url: string, connections: number): Database {
  const pool = new pg.Pool({
    ...clientConfigOf(url),
    max: connections,
    connectionTimeoutMillis: 30_000,
    idleTimeoutMillis: 60_000,
    onConnect: (client) => prepareSession(client, url, SESSION),
  });
  // A connection that breaks while it is checked out reports to no one else, and an unheard error ends the process.
  pool.on('connect', (client) => client.on('error', (error) => log.debug({ error }, 'A database connection broke')));
  return new PrismaClient({
    adapter: new PrismaPg(pool, { schema: schemaOf(url), disposeExternalPool: true }),
    transactionOptions: { maxWait: 60_000, timeout: 30 * 60_000 },
  });
}

/** For a Json column, whose shape the column's comment in the Prisma schema names. */
export function toJson(value: object): Prisma.InputJsonValue {
  return value as Prisma.InputJsonValue;
}

export function fromJson<T>(value: Prisma.JsonValue): T {
  return value as T;
}
