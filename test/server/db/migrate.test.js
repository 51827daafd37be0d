import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { migrate, readMigrations } from '../../../src/server/db/migrate.js';
import { createDatabase, query } from '../../support/postgres.js';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const migration = (name, sql) => ({ name, sql, checksum: sha256(sql) });
const first = migration('1_first', 'CREATE TABLE first (id int); INSERT INTO first VALUES (1)');
const second = migration('2_second', 'SELECT pg_sleep(0.1); INSERT INTO first VALUES (2)');

let database;
const sql = (text) => query(database.url, text);
const refusal = (message) => ({ name: 'LacunaError', message: expect.stringMatching(message) });

describe('migrate', () => {
  beforeEach(async () => void (database = await createDatabase()));
  afterEach(() => database.drop());

  test('records each migration as Prisma does', async () => {
    await migrate(database.url);
    expect(await sql('SELECT * FROM _prisma_migrations ORDER BY started_at')).toEqual(
      readMigrations().map(({ name }) => ({
        id: expect.stringMatching(/^[\da-f-]{36}$/),
        checksum: sha256(readFileSync(`prisma/migrations/${name}/migration.sql`)),
        migration_name: name,
        started_at: expect.any(Date),
        finished_at: expect.any(Date),
        rolled_back_at: null,
        logs: null,
        applied_steps_count: 1,
      })),
    );
  });

  test('applies only what is new on a rerun', async () => {
    for (const list of [[first], [first], [first, second], [first, second]]) await migrate(database.url, list);
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('applies each migration once when servers race', async () => {
    await Promise.all(Array.from({ length: 6 }, () => migrate(database.url, [first, second])));
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }, { id: 2 }]);
    expect(await sql('SELECT id FROM _prisma_migrations')).toHaveLength(2);
  });

  test('undoes a failing migration, keeps those before it, and takes a corrected one', async () => {
    const broken = migration(second.name, 'INSERT INTO first VALUES (9); SELECT 1 / 0');
    await expect(migrate(database.url, [first, broken])).rejects.toMatchObject(refusal(/2_second.*division by zero/));
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }]);
    await migrate(database.url, [first, second]);
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }, { id: 2 }]);
  });

  test('refuses an edited migration before applying any other', async () => {
    await migrate(database.url, [first]);
    const edited = migration(first.name, `${first.sql};`);
    await expect(migrate(database.url, [edited, second])).rejects.toMatchObject(refusal(/1_first has been edited/));
    expect(await sql('SELECT id FROM first')).toEqual([{ id: 1 }]);
  });

  test('refuses a database that is too new', async () => {
    await migrate(database.url, [first, second]);
    await expect(migrate(database.url, [first])).rejects.toMatchObject(refusal(/2_second.*upgrade Lacuna/));
  });

  test('stops at what Prisma left unfinished, until that is marked as rolled back', async () => {
    await migrate(database.url, [first]);
    await sql(`INSERT INTO _prisma_migrations (id, checksum, migration_name) VALUES ('x', 'y', '2_second')`);
    await expect(migrate(database.url, [first, second])).rejects.toMatchObject(refusal(/prisma migrate resolve/));
    await sql(`UPDATE _prisma_migrations SET rolled_back_at = now() WHERE id = 'x'`);
    await migrate(database.url, [first, second]);
    expect(await sql('SELECT id FROM first')).toHaveLength(2);
  });

  test('puts tables where Prisma looks for them, though the user has a schema of their own', async () => {
    await sql('CREATE SCHEMA AUTHORIZATION CURRENT_USER');
    await migrate(database.url, [first]);
    expect(await sql('SELECT id FROM public.first')).toHaveLength(1);
  });

  test('says why it cannot connect, without repeating the password', async () => {
    const url = Object.assign(new URL(database.url), { password: 'not-the-password' });
    const error = await migrate(url.href).catch((error) => error);
    expect(error).toMatchObject(refusal(/password authentication failed.*DATABASE_URL/));
    expect(error.message).not.toContain('not-the-password');
    await expect(migrate('lacuna.db')).rejects.toMatchObject(refusal(/must look like postgresql:/));
  });
});

test('a database that is not UTF-8 is refused', async () => {
  database = await createDatabase(`ENCODING 'SQL_ASCII' LOCALE_PROVIDER libc LOCALE 'C' TEMPLATE template0`);
  await expect(migrate(database.url)).rejects.toMatchObject(refusal(/SQL_ASCII.*UTF-8/));
  await database.drop();
});

describe('the migrated database', () => {
  beforeAll(async () => migrate((database = await createDatabase()).url));
  afterAll(() => database.drop());

  test.each([
    ['audit_events', 'author'],
    ['decisions', 'author'],
    ['oracles', 'author'],
    ['dataset_versions', 'author'],
    ['reports', 'author'],
    ['count_blocks', 'data'],
    ['mup_blocks', 'data'],
    ['plan_blocks', 'data'],
  ])('refuses to change %s', async (table, column) => {
    await expect(sql(`UPDATE ${table} SET ${column} = ''`)).rejects.toThrow(`${table} is append-only: UPDATE`);
    await expect(sql(`DELETE FROM ${table}`)).rejects.toThrow(`${table} is append-only: DELETE`);
    await expect(sql(`TRUNCATE ${table} CASCADE`)).rejects.toThrow(`${table} is append-only: TRUNCATE`);
  });

  test('stores blocks uncompressed', async () => {
    const columns = await sql(`
      SELECT attstorage FROM pg_attribute JOIN pg_class ON pg_class.oid = attrelid
      WHERE relnamespace = 'public'::regnamespace AND atttypid = 'bytea'::regtype AND relname LIKE '%blocks'`);
    expect(columns).toEqual(Array(4).fill({ attstorage: 'e' }));
  });
});
