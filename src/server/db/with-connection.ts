import pg from 'pg';
import { badInput, conflict } from '../../coverage/errors.js';
import { prepareSession } from './session.js';
import { tlsAdvice } from './tls.js';
import { clientConfigOf } from './url.js';

const CONNECT_TIMEOUT_MS = 15_000;

/**
 * Lends one connection for maintenance. Closing it releases its locks and undoes whatever was not committed.
 * `failure` opens the message of any error from Postgres.
 */
export async function withConnection<T>(
  databaseUrl: string,
  failure: string,
  use: (client: pg.Client) => Promise<T>,
): Promise<T> {
  const client = await connect(databaseUrl);
  let lost = false;
  client.on('error', () => (lost = true));
  try {
    await prepareSession(client, databaseUrl);
    return await use(client);
  } catch (error) {
    if (error instanceof pg.DatabaseError) throw conflict(`${failure}. Postgres said: ${error.message}.`);
    throw lost ? conflict(`${failure}: the connection to Postgres was lost. Try again once it is running.`) : error;
  } finally {
    await client.end();
  }
}

async function connect(databaseUrl: string): Promise<pg.Client> {
  if (!/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw badInput('DATABASE_URL must look like postgresql://user:password@host:5432/database.');
  }
  try {
    const client = new pg.Client({ ...clientConfigOf(databaseUrl), connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    await client.connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    const advice = tlsAdvice(error as Error) ?? 'Check DATABASE_URL, and that Postgres is running.';
    throw badInput(`Cannot connect to Postgres: ${message || code}. ${advice}`);
  }
}
