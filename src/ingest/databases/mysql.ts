import mysql, { type FieldPacket } from 'mysql2';
import { badInput } from '../../coverage/errors.js';
import { decode, extremeByCase, type ColumnType, type Connection, type Dialect } from './engine.js';

const { Types } = mysql;
const BINARY = 63;
const NEEDS_TLS =
  'MySQL takes this password only over TLS, so add ?ssl={} to the URL. On a network that you trust, ' +
  '?allowPublicKeyRetrieval=true does without it.';

function typeOf({ columnType = -1, characterSet }: FieldPacket): ColumnType {
  if ([Types.TINY, Types.SHORT, Types.INT24, Types.LONG, Types.LONGLONG, Types.YEAR].includes(columnType))
    return 'integer';
  if ([Types.DECIMAL, Types.NEWDECIMAL, Types.FLOAT, Types.DOUBLE].includes(columnType)) return 'decimal';
  if ([Types.DATE, Types.DATETIME, Types.TIMESTAMP].includes(columnType)) return 'date';
  if (columnType === Types.BIT) return 'bits';
  return characterSet === BINARY ? 'bytes' : 'other';
}

/** In hexadecimal, which no sql_mode reads another way. */
const literal = (text: string): string => `X'${Buffer.from(text).toString('hex')}'`;

const dialect: Dialect = {
  name: (name) => `\`${name.replaceAll('`', '``')}\``,
  literal,
  text(value, type) {
    const converted = type === 'bytes' ? value : `CONVERT(${type === 'bits' ? `${value} + 0` : value} USING utf8mb4)`;
    return `COALESCE(CAST(${converted} AS BINARY), X'')`;
  },
  number: (value) => value,
  trim: (text) => `TRIM(${text})`,
  extreme: extremeByCase,
  join: (text, condition, separator) =>
    `COALESCE(GROUP_CONCAT(DISTINCT CASE WHEN ${condition} THEN ${text} END SEPARATOR ${separator}), X'')`,
};

export async function connect(url: URL): Promise<Connection> {
  const connection = mysql.createConnection({
    uri: url.href.replace(/^mariadb/, 'mysql'),
    ...(!url.password && process.env.MYSQL_PWD && { password: process.env.MYSQL_PWD }),
    // A server may otherwise ask for any file of the client's.
    flags: ['-LOCAL_FILES', '-MULTI_STATEMENTS'],
  });
  connection.on('error', () => undefined);
  const session = connection.promise();
  const close = async (): Promise<void> => connection.destroy();
  try {
    // By default, long texts are cut short when they are grouped or joined.
    await session.query('SET SESSION max_sort_length = 16384, group_concat_max_len = 1048576');
    await session.query('START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT');
  } catch (error) {
    await close();
    throw (error as NodeJS.ErrnoException).code === 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED' ? badInput(NEEDS_TLS) : error;
  }
  return {
    dialect,
    close,
    async columnsOf(source) {
      const [, fields] = await session.query({
        sql: `SELECT * FROM ${source} AS lacuna_source LIMIT 0`,
        rowsAsArray: true,
      });
      return fields.map((field) => ({ name: field.name, type: typeOf(field) }));
    },
    async query(sql, visit) {
      const rows = connection.query({ sql, rowsAsArray: true, typeCast: (field) => field.buffer() }).stream();
      for await (const row of rows as AsyncIterable<(Buffer | null)[]>)
        visit(row.map((cell) => (cell ? decode(cell) : '')));
    },
  };
}
