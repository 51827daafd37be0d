import { badInput, LacunaError } from '../../coverage/errors.js';
import type { DatabaseEngine } from '../types.js';
import { engineOf } from './address.js';
import type { Connection, DatabaseColumn, Dialect } from './engine.js';

/** Give one of the two. */
export interface TableChoice {
  /** Such as `visits` or `clinic.visits`. A part that holds a dot goes in double quotes. */
  readonly table?: string;
  /** One SELECT, whose rows are counted as a table's would be. */
  readonly query?: string;
}

/** Each client loads only when it is used. */
const CLIENTS: Record<DatabaseEngine, () => Promise<{ connect(url: URL): Promise<Connection> }>> = {
  PostgreSQL: () => import('./postgres.js'),
  MySQL: () => import('./mysql.js'),
  ClickHouse: () => import('./clickhouse.js'),
};

export interface Selection {
  /** The texts to group by. */
  readonly keys: readonly string[];
  readonly aggregates?: readonly string[];
  readonly conditions?: readonly string[];
  /** Keeps the groups whose first aggregate is greatest. */
  readonly limit?: number;
  /** A query of `sqlFor`, in place of the table. */
  readonly from?: string;
}

/** The name of a query's nth result, which no column of a user's has. */
export const resultName = (at: number): string => `lacuna_${at}`;

export class RemoteTable {
  readonly dialect: Dialect;

  constructor(
    readonly engine: DatabaseEngine,
    private readonly connection: Connection,
    private readonly source: string,
    readonly columns: readonly DatabaseColumn[],
  ) {
    this.dialect = connection.dialect;
  }

  valueAt(position: number): string {
    return this.dialect.name(this.columns[position].name);
  }

  textAt(position: number): string {
    return this.dialect.text(this.valueAt(position), this.columns[position].type);
  }

  isAmong(text: string, texts: readonly string[]): string {
    return texts.length === 0
      ? '(1 = 0)'
      : `(${text} IN (${texts.map((one) => this.dialect.literal(one)).join(', ')}))`;
  }

  /** Its results are the keys, then the aggregates. With no aggregate, nothing is grouped. */
  sqlFor({ keys, aggregates = [], conditions = [], limit, from }: Selection): string {
    // ClickHouse would take an outer query's names for those of the inner one.
    const nameOf = (at: number): string => (from ? `${resultName(at)}_outer` : resultName(at));
    return [
      `SELECT ${[...keys, ...aggregates].map((result, at) => `${result} AS ${nameOf(at)}`).join(', ')}`,
      `FROM ${from ? `(${from})` : this.source} AS lacuna_source`,
      ...(conditions.length > 0 ? [`WHERE ${conditions.join(' AND ')}`] : []),
      ...(aggregates.length > 0 && keys.length > 0 ? [`GROUP BY ${keys.map((_, at) => nameOf(at)).join(', ')}`] : []),
      ...(limit === undefined ? [] : [`ORDER BY ${nameOf(keys.length)} DESC LIMIT ${limit}`]),
    ].join('\n');
  }

  select(selection: Selection, visit: (row: string[]) => void): Promise<void> {
    return this.connection.query(this.sqlFor(selection), visit);
  }

  /** The commonest texts of an expression, each with its rows. */
  async tally(text: string, conditions: readonly string[], limit: number): Promise<Map<string, number>> {
    const rows = new Map<string, number>();
    await this.select({ keys: [text], aggregates: ['count(*)'], conditions, limit }, ([key, count]) =>
      rows.set(key, Number(count)),
    );
    return rows;
  }
}

function sourceOf({ table = '', query }: TableChoice, dialect: Dialect): string {
  // The line break ends a comment.
  if (query !== undefined) return `(${query.trim().replace(/(?<![;\s])[;\s]+$/, '')}\n)`;
  const parts = table.match(/"(?:[^"]|"")*"|[^.]+/g) ?? [table];
  return parts
    .map((part) => dialect.name(/^".*"$/s.test(part) ? part.slice(1, -1).replaceAll('""', '"') : part))
    .join('.');
}

/** Connects, lets `use` count, and disconnects. No error that it throws holds the URL or its password. */
export async function withRemoteTable<T>(
  address: string,
  choice: TableChoice,
  use: (table: RemoteTable) => Promise<T>,
): Promise<T> {
  const engine = engineOf(address);
  if (!engine || !URL.canParse(address)) {
    throw badInput(
      'The URL must be like postgres://user:password@host/database, or start with mysql:// or clickhouse://. ' +
        'Percent-encode any /, # or ? in the password.',
    );
  }
  if ((choice.table === undefined) === (choice.query === undefined))
    throw badInput('With a database, set "table" or set "query", but not both.');
  const url = new URL(address);
  const explain = (error: unknown): never => {
    if (error instanceof LacunaError) throw error;
    const { message, code } = error as NodeJS.ErrnoException;
    const said = (message || String(code)).slice(0, 500).trim();
    throw badInput(`${engine} could not count the table: ${url.password ? said.replaceAll(url.password, '…') : said}`);
  };
  const connection = await (await CLIENTS[engine]()).connect(url).catch(explain);
  try {
    const source = sourceOf(choice, connection.dialect);
    const columns = await connection.columnsOf(source).catch(explain);
    const query: Connection['query'] = (sql, visit) => connection.query(sql, visit).catch(explain);
    return await use(new RemoteTable(engine, { ...connection, query }, source, columns));
  } finally {
    await connection.close();
  }
}
