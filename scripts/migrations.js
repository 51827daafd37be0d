// Writes and checks migrations with Prisma's WebAssembly engine, which unlike its native one comes from the registry.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { migrate, readMigrations } from '../dist/server/db/migrate.js';
import { createDatabase } from '../test/support/postgres.js';
import { schemaDiff } from './schema-diff.js';

/** Each migration is applied inside a transaction, which one of these lines would end early. */
const TRANSACTION_CONTROL = /^(BEGIN|COMMIT);\n/gim;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { folder: { type: 'string', default: fileURLToPath(new URL('../prisma', import.meta.url)) } },
});
const migrationsFolder = join(values.folder, 'migrations');
const migrations = readMigrations(migrationsFolder);

function fail(message) {
  console.error(message);
  process.exit(1);
}

async function missingSql() {
  const database = await createDatabase();
  try {
    await migrate(database.url, migrations);
    return await schemaDiff(database.url, readFileSync(join(values.folder, 'schema.prisma'), 'utf8'));
  } finally {
    await database.drop();
  }
}

async function check() {
  const unsafe = migrations.find(({ sql }) => sql.match(TRANSACTION_CONTROL));
  if (unsafe) fail(`Remove BEGIN and COMMIT from ${unsafe.name}: it is already applied in a transaction.`);
  const sql = await missingSql();
  if (sql) fail(`The migrations do not match schema.prisma. "npm run migrations:new NAME" would add:\n\n${sql}`);
  console.log('The migrations match schema.prisma.');
}

async function create(name) {
  const sql = await missingSql();
  if (!sql) fail('The migrations already match schema.prisma. Change it first.');
  const folder = join(migrationsFolder, `${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`);
  mkdirSync(folder);
  writeFileSync(join(folder, 'migration.sql'), sql.replace(TRANSACTION_CONTROL, ''));
  console.log(`Wrote ${join(folder, 'migration.sql')}`);
}

const [command, name = ''] = positionals;
if (command === 'check') await check();
else if (command === 'new' && /^\w+$/.test(name)) await create(name);
else fail('Usage: migrations.js check | new NAME, where NAME has only letters, digits and underscores');
