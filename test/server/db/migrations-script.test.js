import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMigrations } from '../../../src/server/db/migrate.js';

let folder;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'lacuna-prisma-'));
  cpSync('prisma', folder, { recursive: true });
});
afterEach(() => rmSync(folder, { recursive: true }));

const run = (...args) =>
  spawnSync(process.execPath, ['scripts/migrations.js', '--folder', folder, ...args], {
    encoding: 'utf8',
    env: process.env,
  });

function addMigration(sql) {
  mkdirSync(join(folder, 'migrations', '99999999999999_extra'));
  writeFileSync(join(folder, 'migrations', '99999999999999_extra', 'migration.sql'), sql);
}

test('the check fails when the schema is ahead, and passes once a migration is written', () => {
  const schema = join(folder, 'schema.prisma');
  writeFileSync(schema, readFileSync(schema, 'utf8').replace('model Dataset {', '$&\n  colour String?'));
  appendFileSync(schema, 'model Extra {\n  id Int @id\n}\n');
  expect(run('check')).toMatchObject({ status: 1, stderr: expect.stringMatching(/ADD COLUMN +"colour"/) });
  expect(run('new', 'colour').status).toBe(0);
  const written = readMigrations(join(folder, 'migrations')).find(({ name }) => /^\d{14}_colour$/.test(name));
  expect(written.sql).toContain('CREATE TABLE "Extra"');
  expect(run('check').status).toBe(0);
});

test('the check fails when the migrations are ahead', () => {
  addMigration('CREATE INDEX stray ON datasets (created_at);');
  expect(run('check')).toMatchObject({ status: 1, stderr: expect.stringContaining('DROP INDEX "stray"') });
});

test('the check refuses a migration that would end its own transaction', () => {
  addMigration('BEGIN;\nSELECT 1;\nCOMMIT;\n');
  expect(run('check')).toMatchObject({ status: 1, stderr: expect.stringContaining('Remove BEGIN and COMMIT') });
});
