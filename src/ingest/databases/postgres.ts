import pg from 'pg';
import { extremeByCase, type ColumnType, type Connection, type Dialect } from './engine.js';

const { builtins } = pg.types;
const TYPES = new Map<number, ColumnType>([
  ...[builtins.INT2, builtins.INT4, builtins.INT8].map((id) => [id, 'integer'] as const),
  ...[builtins.NUMERIC, builtins.FLOAT4, builtins.FLOAT8].map((id) => [id, 'decimal'] as const),
  ...[builtins.DATE, builtins.TIMESTAMP, builtins.TIMESTAMPTZ].map((id) => [id, 'date'] as const),
]);

const dialect: Dialect = {
  name: pg.escapeIdentifier,
  literal: pg.escapeLiteral,
  // Unlike a cast, concat writes what COPY does.
  text: (value) => `(concat(${value}) COLLATE "C")`,
  number: (value) => value,
  trim: (text) => `trim(${text})`,
  extreme: extremeByCase,
  join: (text, condition, separator) =>
    `coalesce(string_agg(DISTINCT CASE WHEN ${condition} THEN ${text} END, ${separator}), '')`,
};

export async function connect(url: URL): Promise<Connection> {
  const client = new pg.Client({
    connectionString: url.href,
    connectionTimeoutMillis: 30_000,
    types: { getTypeParser: () => String },
  });
  // The query that is running gets the same error.
  client.on('error', () => undefined);
  await client.connect();
  const close = (): Promise<void> => client.end();
  await client
    .query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL datestyle = ISO')
    .catch((error) => close().then(() => Promise.reject(error)));
  // The extended protocol takes one statement only, so a query cannot end the transaction and then write.
  const statement = (text: string): pg.QueryArrayConfig =>
    ({ text, rowMode: 'array', queryMode: 'extended' }) as pg.QueryArrayConfig;
  return {
    dialect,
    close,
    async columnsOf(source) {
      const { fields } = await client.query(statement(`SELECT * FROM ${source} AS lacuna_source LIMIT 0`));
      return fields.map(({ name, dataTypeID }) => ({ name, type: TYPES.get(dataTypeID) ?? 'other' }));
    },
    query: (sql, visit) =>
      new Promise((resolve, reject) => {
        const query = client.query(new pg.Query(statement(sql)));
        query.on('error', reject).on('end', () => resolve());
        query.on('row', (row: (string | null)[]) => {
          try {
            visit(row.map((cell) => cell ?? ''));
          } catch (error) {
            reject(error);
          }
        });
      }),
  };
}
