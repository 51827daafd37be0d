// Postgres as people configure it: a schema of its own, and defaults that are not the usual ones.
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { backUp } from '../../../dist/server/db/backup/back-up.js';
import { withBackupFile } from '../../../dist/server/db/backup/read-file.js';
import { restore } from '../../../dist/server/db/backup/restore.js';
import { migrate, readMigrations } from '../../../dist/server/db/migrate.js';
import { reachOwnDatabase } from '../../../dist/server/db/own-database.js';
import { schemaOf, withParameter } from '../../../dist/server/db/url.js';
import { decide, importCounts, publish, readDataset, readRun, startRun } from '../../support/actions.js';
import { createDatabase, query } from '../../support/postgres.js';
import { args, lacuna, scratchFiles } from '../../support/program.js';
import { startServer } from '../../support/server.js';

const file = scratchFiles();
const databases = [];
afterAll(() => Promise.all(databases.map((database) => database.drop())));

async function newDatabase() {
  databases.push(await createDatabase());
  return databases.at(-1).url;
}

const inSchema = (url, schema) => withParameter(url, 'schema', schema);
const schemasWith = async (url, table) =>
  (await query(url, 'SELECT schemaname FROM pg_tables WHERE tablename = $1 ORDER BY 1', [table])).map(
    ({ schemaname }) => schemaname,
  );

describe('in a schema of its own, on a database whose defaults are all unusual', () => {
  const SCHEMA = 'Lacuna données';
  const DEFAULTS = {
    search_path: 'elsewhere',
    default_transaction_isolation: 'repeatable read',
    datestyle: 'German, DMY',
    intervalstyle: 'sql_standard',
    timezone: 'Asia/Kathmandu',
    extra_float_digits: '-10',
    bytea_output: 'escape',
    client_encoding: 'LATIN1',
    standard_conforming_strings: 'off',
    lock_timeout: '1ms',
  };
  let plainUrl, url, server;
  const setDefault = (name, value) =>
    query(plainUrl, `ALTER DATABASE ${new URL(plainUrl).pathname.slice(1)} SET ${name} = '${value}'`);

  beforeAll(async () => {
    plainUrl = await newDatabase();
    url = inSchema(plainUrl, SCHEMA);
    // Another program that uses Prisma has "public".
    await query(
      plainUrl,
      `CREATE TABLE _prisma_migrations (migration_name text); INSERT INTO _prisma_migrations VALUES ('theirs');
       CREATE TABLE jobs (title text)`,
    );
    for (const [name, value] of Object.entries(DEFAULTS)) await setDefault(name, value);
    server = await startServer({ env: { DATABASE_URL: url } });
  });
  afterAll(() => server.stop());

  test('concurrent uploads, a run, a decision and a report are stored there, and verify', async () => {
    const counts = { 'Łódź,a': 5, 'Łódź,b': 1, 'Oslo,a': 1 };
    const versions = await Promise.all(Array.from({ length: 8 }, () => importCounts(server, 'towns', 't,k', counts)));
    expect(versions.map(({ number }) => number).sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    const run = await startRun(server, { dataset: 'towns', threshold: 2 }, 'coverageGap createdAt');
    expect(run).toMatchObject({ status: 'SUCCEEDED', coverageGap: 5 / 9 });
    expect(Math.abs(new Date(run.createdAt) - Date.now())).toBeLessThan(10 * 60_000);
    await decide(server, 'towns', { t: 'Łódź', k: 'b' }, 'MATERIAL');
    await publish(server, { run: run.id });
    expect((await server.graphql('{ auditVerification { problem } }')).auditVerification.problem).toBeNull();
    expect(await schemasWith(plainUrl, 'datasets')).toEqual([SCHEMA]);
    expect(await query(plainUrl, 'SELECT FROM public.jobs')).toEqual([]);
  });

  test('a full disk is named, to a request and in a job', async () => {
    const own = `"${SCHEMA}"`;
    const fill = (table) =>
      `CREATE TRIGGER no_room BEFORE INSERT ON ${own}.${table} EXECUTE FUNCTION ${own}.no_room();`;
    const change = (sql) => query(plainUrl, `SET lock_timeout = 0; ${sql}`);
    await change(
      `CREATE FUNCTION ${own}.no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE disk_full; END $$;
       ${fill('count_blocks')} ${fill('mup_blocks')}`,
    );
    const message = "The database's disk is full. Free some room on it, and try again.";
    await expect(server.upload('towns', 't,k\nOslo,b\n')).rejects.toMatchObject({ status: 507, message });
    const { id } = await startRun(server, { dataset: 'towns', threshold: 6 });
    expect(await readRun(server, id, 'status error')).toEqual({ status: 'FAILED', error: message });
    await change(`DROP FUNCTION ${own}.no_room CASCADE`);
    expect((await readDataset(server, 'towns', 'version { number }')).version.number).toBe(8);
  });

  test("a backup outlasts the database's timeouts, and restores into another schema", async () => {
    const known = await query(
      plainUrl,
      `SELECT name FROM pg_settings WHERE name ~ '^(statement|transaction)_timeout$'`,
    );
    // It connects before the timeouts are set, which would end it too.
    const holder = new pg.Client(plainUrl);
    await holder.connect();
    await holder.query('SET lock_timeout = 0; SELECT pg_advisory_lock(72707369)');
    await query(
      plainUrl,
      known.map(({ name }) => `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET ${name} = 700`).join(';'),
    );
    const held = holder.query('SELECT pg_sleep(1.5)').finally(() => holder.end());
    const [{ rowCount }] = await Promise.all([backUp(url, file('own.backup')), held]);
    const copy = inSchema(await newDatabase(), 'copy');
    expect((await withBackupFile(file('own.backup'), (backup) => restore(copy, backup))).rowCount).toBe(rowCount);
    expect(await schemasWith(copy, 'datasets')).toEqual(['copy']);
    expect(await lacuna(args`audit verify`, { env: { DATABASE_URL: copy } })).toMatchObject({ code: 0 });
  });
});

test('data that the first release put in public is used until it is moved', async () => {
  const plainUrl = await newDatabase();
  const released = fileURLToPath(new URL('../../released/0.1.0/backup', import.meta.url));
  await withBackupFile(released, (backup) => restore(plainUrl, backup, readMigrations().slice(0, 1)));
  await query(plainUrl, 'COMMENT ON TABLE _prisma_migrations IS NULL');
  const env = { DATABASE_URL: inSchema(plainUrl, 'lacuna') };

  const server = await startServer({ env: { ...env, LACUNA_WORKERS: '0' } });
  const { datasets } = await server.graphql('{ datasets { totalCount } }').finally(server.stop);
  expect(datasets.totalCount).toBe(2);
  expect(server.output.stderr).toMatch(/an earlier Lacuna ignored that.*lacuna backup/);
  expect(await schemasWith(plainUrl, 'datasets')).toEqual(['public']);

  expect(await lacuna(args`backup ${file('moving.backup')}`, { env })).toMatchObject({ code: 0 });
  expect(await lacuna(args`restore ${file('moving.backup')}`, { env })).toMatchObject({ code: 0 });
  expect(schemaOf(await reachOwnDatabase(env.DATABASE_URL))).toBe('lacuna');
  expect(await query(plainUrl, 'SELECT FROM lacuna.datasets')).toHaveLength(2);
});

test('a second Lacuna can have a schema beside one that chose public', async () => {
  const plainUrl = await newDatabase();
  await migrate(plainUrl);
  await migrate(await reachOwnDatabase(inSchema(plainUrl, 'second')));
  expect(await schemasWith(plainUrl, 'datasets')).toEqual(['public', 'second']);
  await expect(migrate(inSchema(plainUrl, 'a"b'))).rejects.toThrow('no double quote');
});
