import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { conflict } from '../../../coverage/errors.js';
import {
  applyMigration,
  createSchema,
  lockSchema,
  pendingMigrations,
  readHistory,
  readMigrations,
  type Migration,
} from '../migrate.js';
import { schemaOf } from '../url.js';
import { withConnection } from '../with-connection.js';
import type { Backup } from './read-file.js';
import { copyTarget, listTables, OWN_SCHEMA, quoted } from './tables.js';

export interface RestoreSummary {
  readonly rowCount: number;
  /** The migrations that are newer than the backup, and that its data went through. */
  readonly laterMigrations: string[];
}

/** Fills an empty database in one transaction: the schema as it was, the rows, and then every later migration. */
export async function restore(
  databaseUrl: string,
  backup: Backup,
  migrations: readonly Migration[] = readMigrations(),
): Promise<RestoreSummary> {
  const later = pendingMigrations(backup.manifest.migrations, migrations, 'backup');
  return withConnection(databaseUrl, 'Nothing was restored', async (client) => {
    await lockSchema(client);
    if ((await listTables(client)).length > 0 || (await readHistory(client)).length > 0) {
      throw conflict(
        'This database is not empty, so nothing was restored. A server fills its database when it first starts: ' +
          'point LACUNA_DATA_DIR at a new folder, or DATABASE_URL at a new database, and restore before serving.',
      );
    }
    await client.query('BEGIN');
    await createSchema(client, schemaOf(databaseUrl));
    for (const migration of migrations) if (!later.includes(migration)) await applyMigration(client, migration);
    const rowCount = await withoutForeignKeys(client, () => loadRows(client, backup));
    for (const { name, lastValue, isCalled } of backup.manifest.sequences) {
      await client.query('SELECT setval($1, $2, $3)', [quoted(name), lastValue, isCalled]);
    }
    for (const migration of later) await applyMigration(client, migration);
    for (const { name } of await listTables(client)) await client.query(`ANALYZE ${quoted(name)}`);
    await client.query('COMMIT');
    return { rowCount, laterMigrations: later.map(({ name }) => name) };
  });
}

async function loadRows(client: pg.Client, backup: Backup): Promise<number> {
  let rowCount = 0;
  for (const table of backup.manifest.tables) {
    const copy = client.query(copyFrom(`COPY ${copyTarget(table)} FROM STDIN`));
    await pipeline(backup.nextRows(), copy);
    rowCount += copy.rowCount;
  }
  return rowCount;
}

/** Lets tables load in any order. Putting a key back checks all of its rows at once. */
async function withoutForeignKeys<T>(client: pg.Client, load: () => Promise<T>): Promise<T> {
  const { rows: keys } = await client.query<{ remove: string; add: string }>(`
    SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) AS remove,
           format('ALTER TABLE %s ADD CONSTRAINT %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid)) AS add
    FROM pg_constraint WHERE contype = 'f' AND connamespace = ${OWN_SCHEMA}`);
  for (const { remove } of keys) await client.query(remove);
  const result = await load();
  for (const { add } of keys) await client.query(add);
  return result;
}
