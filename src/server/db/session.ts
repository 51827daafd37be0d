import pg from 'pg';
import { schemaOf } from './url.js';

/** What the code relies on. A server, a database or a role may each have been given other defaults. */
const SETTINGS = {
  // Writers wait their turn at locks, and a save or a backup takes as long as its data needs.
  statement_timeout: '0',
  lock_timeout: '0',
  idle_in_transaction_session_timeout: '0',
  // A writer that has waited for a lock must see what the last holder committed.
  default_transaction_isolation: 'read committed',
  // Values must come back as they were written, since the audit trail hashes them.
  client_encoding: 'UTF8',
  timezone: 'UTC',
  datestyle: 'ISO, MDY',
  intervalstyle: 'postgres',
  extra_float_digits: '3',
  bytea_output: 'hex',
  standard_conforming_strings: 'on',
  array_nulls: 'on',
};

/** Older servers do not know these. */
const NEWER_TIMEOUTS = ['transaction_timeout', 'idle_session_timeout'];

/** The first thing that is done on every connection. */
export async function prepareSession(
  client: pg.ClientBase,
  url: string,
  overrides: Partial<typeof SETTINGS> = {},
): Promise<void> {
  const statements = [
    ...Object.entries({ ...SETTINGS, ...overrides }).map(([name, value]) => `SET ${name} = '${value}'`),
    `SET search_path = ${pg.escapeIdentifier(schemaOf(url))}`,
    ...NEWER_TIMEOUTS.map(
      (name) => `SELECT set_config('${name}', '0', false) WHERE current_setting('${name}', true) IS NOT NULL`,
    ),
  ];
  await client.query(statements.join(';'));
}
