import { createInterface } from 'node:readline';
import { ClickHouseLogLevel, createClient } from '@clickhouse/client';
import { decode, type ColumnType, type Connection, type Dialect } from './engine.js';

/** A count may run for a long time before its first byte. */
const LONGEST_QUERY_MILLISECONDS = 24 * 3600 * 1000;
const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', 0: '\0' };
/** Starts every row that the engine really sent. An error after the first rows comes as more text, under status 200. */
const ROW_MARK = 'lacuna_row';

function typeOf(declared: string): ColumnType {
  const type = declared.replace(/^((Nullable|LowCardinality)\()+/, '');
  return /^U?Int/.test(type)
    ? 'integer'
    : /^(Float|Decimal)/.test(type)
      ? 'decimal'
      : /^Date/.test(type)
        ? 'date'
        : 'other';
}

const quoted = (text: string, mark: string): string =>
  mark +
  text.replace(/[\\'`\p{Cc}]/gu, (character) => Buffer.from(character).toString('hex').replace(/../g, '\\x$&')) +
  mark;

// Only functions that releases from 18 onward have.
const dialect: Dialect = {
  name: (name) => quoted(name, '`'),
  literal: (text) => quoted(text, "'"),
  text: (value) => `ifNull(toString(${value}), '')`,
  number: (value) => `toFloat64(assumeNotNull(${value}))`,
  trim: (text) => `replaceRegexpAll(${text}, '^ +| +$', '')`,
  extreme: (which, text, condition) => `${which}If(${text}, ${condition})`,
  join: (text, condition, separator) => `arrayStringConcat(groupUniqArrayIf(${text}, ${condition}), ${separator})`,
};

/** `clickhouse://` is the HTTP interface, and `clickhouses://` the same over TLS. */
export async function connect(url: URL): Promise<Connection> {
  const secure = url.protocol === 'clickhouses:';
  const client = createClient({
    url: `${secure ? 'https' : 'http'}://${url.hostname}:${url.port || (secure ? 8443 : 8123)}`,
    username: decodeURIComponent(url.username) || 'default',
    password: decodeURIComponent(url.password) || (process.env.CLICKHOUSE_PASSWORD ?? ''),
    database: decodeURIComponent(url.pathname.slice(1)) || undefined,
    request_timeout: LONGEST_QUERY_MILLISECONDS,
    log: { level: ClickHouseLogLevel.OFF },
  });
  let settings: { readonly?: string } = { readonly: '1' };

  async function linesOf(sql: string, visit: (cells: string[]) => void): Promise<void> {
    const { stream } = await client.exec({ query: `${sql}\nFORMAT TabSeparated`, clickhouse_settings: settings });
    try {
      for await (const line of createInterface({ input: stream.setEncoding('latin1') })) {
        const unescaped = line
          .split('\t')
          .map((cell) => cell.replace(/\\(.)/g, (_, escaped: string) => ESCAPES[escaped] ?? escaped));
        visit(unescaped.map((cell) => decode(Buffer.from(cell, 'latin1'))));
      }
    } finally {
      stream.destroy();
    }
  }

  try {
    await linesOf('SELECT 1', () => undefined);
  } catch (error) {
    // A user who may only read is not allowed to say so.
    if (/readonly mode/.test(String(error))) settings = {};
    else throw await client.close().then(() => error);
  }
  return {
    dialect,
    close: () => client.close(),
    async columnsOf(source) {
      const described: string[][] = [];
      await linesOf(`DESCRIBE TABLE (SELECT * FROM ${source})`, (cells) => described.push(cells));
      return described.map(([name, type]) => ({ name, type: typeOf(type) }));
    },
    query: (sql, visit) =>
      linesOf(sql.replace(/^SELECT /, `SELECT '${ROW_MARK}', `), ([mark, ...row]) => {
        if (mark !== ROW_MARK) throw new Error([mark, ...row].join(' '));
        visit(row);
      }),
  };
}
