import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { notFound } from '../../../coverage/errors.js';
import { lockSchema, pendingMigrations, readHistory, readMigrations, type Migration } from '../migrate.js';
import { withConnection } from '../with-connection.js';
import type { Manifest, Table } from './format.js';
import { copyTarget, listTables, quoted } from './tables.js';
import { writeBackupFile } from './write-file.js';

export interface BackupSummary {
  readonly rowCount: number;
  /** Tables that no migration made, and that a restore could therefore not make again. */
  readonly tablesLeftOut: string[];
}

/** Streams one snapshot of a database to a file. Servers may go on reading, writing and starting meanwhile. */
export function backUp(
  databaseUrl: string,
  file: string,
  migrations: readonly Migration[] = readMigrations(),
): Promise<BackupSummary> {
  return withConnection(databaseUrl, 'No backup was made', async (client) => {
    // An error, rather than a backup without the rows that a policy hides.
    await client.query('SET row_security = off');
    await lockSchema(client);
    await client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY');
    const createdAt = new Date().toISOString();
    const history = await readHistory(client);
    if (history.length === 0)
      throw notFound('This database holds no Lacuna data. Check DATABASE_URL or LACUNA_DATA_DIR.');
    const pending = pendingMigrations(history, migrations, 'database');
    const applied = migrations.filter((migration) => !pending.includes(migration));
    const found = await listTables(client);
    const tables = found.filter((table) => isMadeBy(applied, table));
    // From here on these locks keep the schema still, and unlike the other they let a server start.
    await client.query(`LOCK ${tables.map(({ name }) => quoted(name)).join(', ')} IN ACCESS SHARE MODE`);
    await client.query('SELECT pg_advisory_unlock_all()');

    let rowCount = 0;
    const manifest = { createdAt, migrations: history, tables, sequences: await readSequences(client, tables) };
    await writeBackupFile(file, manifest, async function* (table) {
      const rows = client.query(copyTo(`COPY ${copyTarget(table)} TO STDOUT`));
      // Closing the connection fails a copy that was given up, when nothing else listens to it.
      yield* rows.on('error', () => {});
      rowCount += rows.rowCount;
    });
    return { rowCount, tablesLeftOut: found.filter((table) => !tables.includes(table)).map(({ name }) => name) };
  });
}

function isMadeBy(migrations: readonly Migration[], { name }: Table): boolean {
  return migrations.some(({ sql }) => sql.includes(`CREATE TABLE "${name}"`) || sql.includes(`RENAME TO "${name}"`));
}

/** Sequences are outside the snapshot, but only ever ahead of it, so none can repeat a number. */
async function readSequences(client: pg.Client, tables: readonly Table[]): Promise<Manifest['sequences']> {
  const owned = await client.query<{ name: string }>(
    `SELECT relname AS name FROM pg_class s JOIN pg_depend ON classid = 'pg_class'::regclass AND objid = s.oid
     WHERE relkind = 'S' AND refclassid = classid AND refobjid = ANY($1::regclass[]) ORDER BY relname`,
    [tables.map(({ name }) => quoted(name))],
  );
  const sequences: Manifest['sequences'] = [];
  for (const { name } of owned.rows) {
    const { rows } = await client.query(`SELECT last_value::text, is_called FROM ${quoted(name)}`);
    sequences.push({ name, lastValue: rows[0].last_value, isCalled: rows[0].is_called });
  }
  return sequences;
}
