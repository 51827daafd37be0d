import pg from 'pg';
import { badInput, conflict } from '../../coverage/errors.js';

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
    // Maintenance may rightly outlast the limits that a database's owner has set for queries.
    await client.query(`
      SET search_path = public;
      SET client_encoding = 'UTF8';
      SET statement_timeout = 0;
      SET lock_timeout = 0;
      SET idle_in_transaction_session_timeout = 0`);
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
    const client = new pg.Client({ connectionString: databaseUrl, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
    await client.connect();
    return client;
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw badInput(`Cannot connect to Postgres: ${message || code}. Check DATABASE_URL, and that Postgres is running.`);
  }
}
