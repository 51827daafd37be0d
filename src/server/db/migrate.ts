import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { badInput, conflict } from '../../coverage/errors.js';
import { schemaOf } from './url.js';
import { withConnection } from './with-connection.js';

/** The lock and the table are Prisma's own, so `prisma migrate` and Lacuna can take turns on one database. */
const ADVISORY_LOCK = 72707369;
export const HISTORY_TABLE = '_prisma_migrations';

/** The comment on every history table that was made since Lacuna honours `?schema=`. */
const PLACED_BY_URL = 'Lacuna, in the schema that DATABASE_URL named';

const CREATE_HISTORY = `
  CREATE TABLE ${HISTORY_TABLE} (
    id VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum VARCHAR(64) NOT NULL,
    finished_at TIMESTAMPTZ,
    migration_name VARCHAR(255) NOT NULL,
    logs TEXT,
    rolled_back_at TIMESTAMPTZ,
    started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  );
  COMMENT ON TABLE ${HISTORY_TABLE} IS '${PLACED_BY_URL}'`;

const SHIPPED = fileURLToPath(new URL('../../../prisma/migrations', import.meta.url));

export interface MigrationId {
  readonly name: string;
  readonly checksum: string;
}

export interface Migration extends MigrationId {
  readonly sql: string;
}

export function readMigrations(folder: string = SHIPPED): Migration[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => {
      // A checkout with Windows line ends holds the same migration.
      const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}

/** Applies the migrations that a database lacks, each all or nothing. Any number of processes may call it at once. */
export async function migrate(databaseUrl: string, migrations: readonly Migration[] = readMigrations()): Promise<void> {
  await withConnection(databaseUrl, 'The database could not be migrated', async (client) => {
    await lockSchema(client);
    await createSchema(client, schemaOf(databaseUrl));
    for (const migration of pendingMigrations(await readHistory(client), migrations, 'database')) {
      await client.query('BEGIN');
      await applyMigration(client, migration);
      await client.query('COMMIT');
    }
  });
}

/** For a reader that must change nothing, and would misread the tables of another version. */
export async function requireCurrentSchema(databaseUrl: string): Promise<void> {
  const history = await withConnection(databaseUrl, 'The database could not be read', readHistory);
  if (pendingMigrations(history, readMigrations(), 'database').length === 0) return;
  throw conflict(
    "The database is empty, or from an earlier version of Lacuna. Use its own version, or start this one's server on it first.",
  );
}

/** Keeps others from changing the schema until the connection closes, and refuses a database that would garble text. */
export async function lockSchema(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
  if (rows[0].server_encoding !== 'UTF8') {
    throw badInput(
      `The database's encoding is ${rows[0].server_encoding}, and Lacuna needs UTF-8. ` +
        `Make one with: CREATE DATABASE lacuna ENCODING 'UTF8' TEMPLATE template0`,
    );
  }
  await client.query('SELECT pg_advisory_lock($1)', [ADVISORY_LOCK]);
}

export async function createSchema(client: pg.Client, schema: string): Promise<void> {
  // Prisma does not escape a quote in the name, and Postgres would cut a long one short.
  if (/["\0]|^\$user$/.test(schema) || Buffer.byteLength(schema) > 63) {
    throw badInput('The schema in DATABASE_URL needs a name of at most 63 bytes, with no double quote.');
  }
  // IF NOT EXISTS would ask for the right to create a schema even where this one is there.
  const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (rowCount === 0) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
}

const historyIn = (schema: string): string => `${pg.escapeIdentifier(schema)}.${HISTORY_TABLE}`;

/** Another program that uses Prisma has a history table too, which this user may not be allowed to read. */
export async function holdsLacuna(client: pg.Client, schema: string): Promise<boolean> {
  const readable = await client.query(
    `SELECT FROM pg_class t JOIN pg_namespace s ON s.oid = relnamespace
     WHERE nspname = $1 AND relname = $2 AND has_schema_privilege(s.oid, 'USAGE') AND has_table_privilege(t.oid, 'SELECT')`,
    [schema, HISTORY_TABLE],
  );
  if (readable.rowCount === 0) return false;
  const [{ name }] = readMigrations();
  return (await client.query(`SELECT FROM ${historyIn(schema)} WHERE migration_name = $1`, [name])).rowCount !== 0;
}

export async function isFromFirstRelease(client: pg.Client, schema: string): Promise<boolean> {
  if (!(await holdsLacuna(client, schema))) return false;
  const { rows } = await client.query(`SELECT obj_description($1::regclass, 'pg_class') AS note`, [historyIn(schema)]);
  return rows[0].note !== PLACED_BY_URL;
}

async function hasHistory(client: pg.Client): Promise<boolean> {
  return (await client.query('SELECT to_regclass($1) AS name', [HISTORY_TABLE])).rows[0].name !== null;
}

/** The migrations that a database has had, oldest first. */
export async function readHistory(client: pg.Client): Promise<MigrationId[]> {
  if (!(await hasHistory(client))) return [];
  const { rows } = await client.query<MigrationId & { finished: boolean }>(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM ${HISTORY_TABLE} WHERE rolled_back_at IS NULL ORDER BY migration_name COLLATE "C"`);
  const unfinished = rows.find((row) => !row.finished);
  if (unfinished) {
    throw conflict(
      `Migration ${unfinished.name} was started by "prisma migrate" and did not finish. ` +
        'Settle it with "prisma migrate resolve", then start again.',
    );
  }
  return rows.map(({ name, checksum }) => ({ name, checksum }));
}

/** The migrations still to come after a history, which must hold only migrations that we know, unchanged. */
export function pendingMigrations(
  history: readonly MigrationId[],
  migrations: readonly Migration[],
  subject: 'database' | 'backup',
): Migration[] {
  for (const { name, checksum } of history) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw conflict(
        `The ${subject} has migration ${name}, which this version of Lacuna does not know. ` +
          'It comes from a newer version or another program: upgrade Lacuna, or use another database.',
      );
    }
    if (known.checksum !== checksum) {
      throw conflict(
        `Migration ${name} has been edited since the ${subject} had it. ` +
          'Put its migration.sql back as it was, and make the change in a new migration.',
      );
    }
  }
  return migrations.filter((migration) => !history.some(({ name }) => name === migration.name));
}

/** Runs and records a migration inside the caller's transaction. */
export async function applyMigration(client: pg.Client, { name, checksum, sql }: Migration): Promise<void> {
  try {
    if (!(await hasHistory(client))) await client.query(CREATE_HISTORY);
    await client.query(sql);
  } catch (error) {
    throw conflict(
      `Migration ${name} failed and was undone: ${(error as Error).message}. ` +
        'Lacuna needs a database or a schema of its own, and a user who may create tables in it.',
    );
  }
  await client.query(
    `INSERT INTO ${HISTORY_TABLE} (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksum, name],
  );
}
