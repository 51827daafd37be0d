import { EventEmitter } from 'node:events';
import pg from 'pg';
import { log } from '../runtime/log.js';
import type { Transaction } from './client.js';
import { prepareSession } from './session.js';
import { clientConfigOf } from './url.js';

const CHANNEL = 'lacuna';
const RETRY_MILLISECONDS = 500;

/**
 * `queue`: a job was queued or cancelled. `keys`: a key was revoked. `erasure`: a dataset was erased.
 * `job:ID`: that job changed.
 */
export type Topic = 'queue' | 'keys' | 'erasure' | `job:${string}`;

/** Postgres delivers these to every process when the transaction commits. */
export async function notify(tx: Transaction, ...topics: Topic[]): Promise<void> {
  await tx.$executeRaw`SELECT pg_notify(${CHANNEL}, topic) FROM unnest(${topics}::text[]) AS topic`;
}

/** A notification only says "look again": listeners read the truth from the tables. */
export class Notifications {
  private readonly topics = new EventEmitter().setMaxListeners(0);
  private client?: pg.Client;
  private retry?: NodeJS.Timeout;

  constructor(private readonly url: string) {
    void this.listen();
  }

  /** Returns the function that unsubscribes. */
  on(topic: Topic, listener: () => void): () => void {
    this.topics.on(topic, listener);
    return () => this.topics.off(topic, listener);
  }

  async close(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    clearTimeout(this.retry);
    await client?.end();
  }

  private async listen(): Promise<void> {
    const client = new pg.Client({ ...clientConfigOf(this.url), connectionTimeoutMillis: 5000 });
    this.client = client;
    const reconnect = (error: unknown): void => {
      if (this.client !== client) return;
      log.debug({ error }, 'Notifications are interrupted');
      this.client = undefined;
      void client.end();
      this.retry = setTimeout(() => void this.listen(), RETRY_MILLISECONDS);
    };
    client.on('error', reconnect).on('notification', ({ payload }) => this.topics.emit(String(payload)));
    try {
      await client.connect();
      await prepareSession(client, this.url);
      await client.query(`LISTEN ${CHANNEL}`);
      // Anything may have been missed while there was no connection.
      for (const topic of this.topics.eventNames()) this.topics.emit(topic);
    } catch (error) {
      reconnect(error);
    }
  }
}
