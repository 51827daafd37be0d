import { randomBytes } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';

/** Starts a Postgres whose data is removed when it stops, which is at the latest when this process ends. */
export async function startTemporaryPostgres() {
  const { startEmbeddedPostgres } = await import('../../dist/server/db/embedded/start.js');
  const folder = mkdtempSync(join(tmpdir(), 'lacuna-test-postgres-'));
  return { folder, ...(await startEmbeddedPostgres(folder, { temporary: true })) };
}

/** Runs SQL on a connection of its own and returns the rows. */
export async function query(url, sql, values) {
  const client = new pg.Client(url);
  client.on('error', () => {});
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

let onDemand;

/** A new empty database, on jest's Postgres or else on one started for this process. `options` is SQL for CREATE DATABASE. */
export async function createDatabase(options = '') {
  const serverUrl = process.env.LACUNA_TEST_POSTGRES_URL ?? (await (onDemand ??= startTemporaryPostgres())).url;
  const name = `test_${randomBytes(8).toString('hex')}`;
  await query(serverUrl, `CREATE DATABASE ${name} ${options}`);
  const url = new URL(serverUrl);
  url.pathname = name;
  return {
    url: url.href,
    drop: async () => void (await query(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`)),
  };
}
