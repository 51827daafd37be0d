import pg from 'pg';
import { HISTORY_TABLE } from '../migrate.js';
import type { Table } from './format.js';

/** The session's search path holds Lacuna's schema alone, so a name needs no more than quoting. */
export const quoted = (name: string): string => pg.escapeIdentifier(name);

export const OWN_SCHEMA = '(SELECT oid FROM pg_namespace WHERE nspname = current_schema())';

/** A table and its columns, as COPY takes them. */
export const copyTarget = ({ name, columns }: Table): string =>
  `${quoted(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;

/** The tables that hold data, so not the migration history, nor what an extension brought. */
export async function listTables(client: pg.Client): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute
       WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
     FROM pg_class t
     WHERE relnamespace = ${OWN_SCHEMA} AND relkind = 'r' AND relname <> $1
       AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = t.oid AND deptype = 'e')
     ORDER BY relname`,
    [HISTORY_TABLE],
  );
  return rows;
}
