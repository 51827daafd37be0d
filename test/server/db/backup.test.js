import { createHash, randomBytes } from 'node:crypto';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import pg from 'pg';
import { backUp } from '../../../src/server/db/backup/back-up.js';
import { withBackupFile } from '../../../src/server/db/backup/read-file.js';
import { restore } from '../../../src/server/db/backup/restore.js';
import { migrate } from '../../../src/server/db/migrate.js';
import { createDatabase, query } from '../../support/postgres.js';

const migration = (name, sql) => ({ name, sql, checksum: createHash('sha256').update(sql).digest('hex') });
const first = migration(
  '1_first',
  `CREATE TABLE "parents" (id serial PRIMARY KEY, note text, data bytea, ratio float8, at timestamptz(3), tags text[], extra jsonb);
   CREATE TABLE "children" (id serial PRIMARY KEY, parent_id int NOT NULL REFERENCES parents, elder_id int REFERENCES children)`,
);
const second = migration(
  '2_second',
  'ALTER TABLE parents RENAME note TO remark; UPDATE parents SET remark = upper(remark)',
);
const FAMILY = `WITH parent AS (INSERT INTO parents (note) VALUES ('ann') RETURNING id) INSERT INTO children (parent_id) SELECT id FROM parent`;

let source, target, folder, file;
beforeEach(async () => {
  [source, target] = await Promise.all([createDatabase(), createDatabase()]);
  folder = mkdtempSync(join(tmpdir(), 'lacuna backup '));
  file = join(folder, 'one.backup');
});
afterEach(async () => {
  await Promise.all([source.drop(), target.drop()]);
  rmSync(folder, { recursive: true });
});

const restoreFile = (migrations) => withBackupFile(file, (backup) => restore(target.url, backup, migrations));
const refusal = (message) => ({ name: 'LacunaError', message: expect.stringMatching(message) });
const tablesIn = ({ url }) => query(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public'`);

async function backUpFamily() {
  await migrate(source.url, [first]);
  await query(source.url, FAMILY);
  await backUp(source.url, file, [first]);
}

/** Runs `use` while a backup that has its snapshot waits for the table `parents`. */
async function duringBackup(use) {
  const blocker = new pg.Client(source.url);
  await blocker.connect();
  await blocker.query('BEGIN; LOCK parents');
  const outcome = backUp(source.url, file, [first]).catch((error) => error);
  const waiting = `SELECT pid FROM pg_locks WHERE NOT granted AND relation = 'parents'::regclass
                   AND database = (SELECT oid FROM pg_database WHERE datname = current_database())`;
  let rows = [];
  while (rows.length === 0) ({ rows } = await blocker.query(waiting));
  await use(blocker, rows[0].pid);
  await blocker.query('COMMIT');
  await blocker.end();
  return outcome;
}

test('any values come back exactly, whatever the settings of the two databases', async () => {
  await migrate(source.url, [first]);
  const text = fc.oneof(
    fc.string({ unit: 'binary' }).filter((s) => !s.includes('\0')),
    fc.constantFrom('\\.', '\\N', 'a\tb\r\n\\.\n'),
  );
  const date = fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true });
  const samples = fc.sample(fc.tuple(fc.option(text), fc.uint8Array(), fc.double(), date, fc.array(text), text), 60);
  samples[0][1] = randomBytes(3_000_000);
  const client = new pg.Client(source.url);
  await client.connect();
  for (const [note, data, ratio, at, tags, extra] of samples) {
    const values = [note, Buffer.from(data), ratio, at, tags, JSON.stringify({ extra })];
    await client.query(
      'INSERT INTO parents (note, data, ratio, at, tags, extra) VALUES ($1, $2, $3, $4, $5, $6)',
      values,
    );
  }
  await client.query('INSERT INTO children VALUES (1, 1, 2), (2, 1, NULL)');
  await client.end();
  const contents = ({ url }) =>
    query(url, 'SELECT md5(p::text) FROM parents p UNION ALL SELECT c::text FROM children c ORDER BY 1');
  const before = await contents(source);
  for (const setting of [`DateStyle = 'SQL, DMY'`, 'extra_float_digits = -5', `TimeZone = 'Asia/Kolkata'`]) {
    await query(source.url, `ALTER DATABASE ${new URL(source.url).pathname.slice(1)} SET ${setting}`);
  }
  expect(await backUp(source.url, file, [first])).toEqual({ rowCount: 62, tablesLeftOut: [] });
  expect(await restoreFile([first])).toEqual({ rowCount: 62, laterMigrations: [] });
  expect(await contents(target)).toEqual(before);
});

test('sequences go on from where they were', async () => {
  await migrate(source.url, [first]);
  await query(source.url, 'INSERT INTO parents (note) SELECT n FROM generate_series(1, 7) n; DELETE FROM parents');
  await backUp(source.url, file, [first]);
  await restoreFile([first]);
  await query(target.url, FAMILY);
  expect(await query(target.url, 'SELECT id, parent_id FROM children')).toEqual([{ id: 1, parent_id: 8 }]);
});

test("Lacuna's own schema comes back whole, and others' tables are named and left out", async () => {
  await migrate(source.url);
  const schemaOf = ({ url }) =>
    query(
      url,
      `
      SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace
      UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
      UNION ALL SELECT migration_name || checksum FROM _prisma_migrations ORDER BY 1`,
    );
  const before = await schemaOf(source);
  await query(source.url, 'CREATE TABLE "not ours" (id serial)');
  expect(await backUp(source.url, file)).toEqual({ rowCount: 0, tablesLeftOut: ['not ours'] });
  await restoreFile();
  expect(await schemaOf(target)).toEqual(before);
});

test('a backup is one moment, though others commit while it is made', async () => {
  await backUpFamily();
  expect(await duringBackup((other) => other.query(FAMILY))).toMatchObject({ rowCount: 2 });
  expect(await query(source.url, 'SELECT id FROM parents')).toHaveLength(2);
});

test('a backup is for its owner only, and a failed one leaves the one before', async () => {
  await backUpFamily();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const before = readFileSync(file);
  await query(
    source.url,
    'ALTER TABLE parents ENABLE ROW LEVEL SECURITY; GRANT SELECT ON ALL TABLES IN SCHEMA public TO pg_monitor',
  );
  await query(source.url, 'GRANT SELECT ON ALL SEQUENCES IN SCHEMA public TO pg_monitor');
  const halfBlind = new URL(source.url);
  halfBlind.searchParams.set('options', '-c role=pg_monitor');
  await expect(backUp(halfBlind.href, file, [first])).rejects.toMatchObject(refusal(/row-level security/));
  expect(await duringBackup((other, pid) => other.query('SELECT pg_terminate_backend($1)', [pid]))).toMatchObject(
    refusal(/terminating connection/),
  );
  expect(readdirSync(folder)).toEqual(['one.backup']);
  expect(readFileSync(file)).toEqual(before);
});

test('a backup replaces no other kind of file, and says when it has nowhere to go or nothing to save', async () => {
  await expect(backUp(source.url, file)).rejects.toMatchObject(refusal(/no Lacuna data/));
  await migrate(source.url, [first]);
  writeFileSync(file, 'sex,race\n');
  for (const taken of [file, folder])
    await expect(backUp(source.url, taken, [first])).rejects.toMatchObject(refusal(/left alone/));
  expect(readFileSync(file, 'utf8')).toBe('sex,race\n');
  await expect(backUp(source.url, join(folder, 'no', 'such'), [first])).rejects.toMatchObject(
    refusal(/Cannot write.*ENOENT/),
  );
});

test('an earlier backup goes through the later migrations', async () => {
  await backUpFamily();
  expect(await restoreFile([first, second])).toEqual({ rowCount: 2, laterMigrations: ['2_second'] });
  await migrate(target.url, [first, second]);
  expect(await query(target.url, 'SELECT remark FROM parents')).toEqual([{ remark: 'ANN' }]);
});

test('a restore that fails leaves the database empty', async () => {
  await backUpFamily();
  await expect(restoreFile([first, migration('2_broken', 'SELECT 1 / 0')])).rejects.toMatchObject(refusal(/2_broken/));
  await expect(restoreFile([])).rejects.toMatchObject(refusal(/backup has migration 1_first.*upgrade/));
  await query(
    source.url,
    `ALTER TABLE parents ALTER ratio TYPE text; INSERT INTO parents (ratio) SELECT 'half' FROM generate_series(1, 50000)`,
  );
  await backUp(source.url, file, [first]);
  await expect(restoreFile([first])).rejects.toMatchObject(refusal(/Nothing was restored.*invalid input/));
  expect(await tablesIn(target)).toEqual([]);
});

test('of two restores into one database, the second is refused', async () => {
  await backUpFamily();
  const results = await Promise.allSettled([restoreFile([first]), restoreFile([first])]);
  expect(results.flatMap(({ reason }) => reason ?? [])).toMatchObject([refusal(/not empty.*restore before serving/)]);
  expect(await query(target.url, 'SELECT id FROM parents')).toHaveLength(1);
});

test('a file that is cut short or changed anywhere is refused', async () => {
  await backUpFamily();
  const whole = readFileSync(file);
  await fc.assert(
    fc.asyncProperty(fc.nat(whole.length - 1), fc.boolean(), async (position, cut) => {
      writeFileSync(
        file,
        cut ? whole.subarray(0, position) : whole.map((byte, i) => (i === position ? byte ^ 1 : byte)),
      );
      await expect(restoreFile([first])).rejects.toMatchObject(refusal(/damaged|not a Lacuna backup/));
    }),
  );
  writeFileSync(file, 'lacuna-backup 2\n');
  await expect(restoreFile()).rejects.toMatchObject(refusal(/format 2. Upgrade/));
  rmSync(file);
  await expect(restoreFile()).rejects.toMatchObject(refusal(/Cannot read/));
  expect(await tablesIn(target)).toEqual([]);
});
