import type { DatabaseEngine } from '../types.js';

const ENGINES: Record<string, DatabaseEngine> = {
  postgres: 'PostgreSQL',
  postgresql: 'PostgreSQL',
  mysql: 'MySQL',
  mariadb: 'MySQL',
  clickhouse: 'ClickHouse',
  clickhouses: 'ClickHouse',
};

/** Undefined for a text that is no database's URL, such as a path. */
export function engineOf(address: string): DatabaseEngine | undefined {
  const scheme = /^([a-z]+):\/\//.exec(address)?.[1] ?? '';
  return Object.hasOwn(ENGINES, scheme) ? ENGINES[scheme] : undefined;
}

/** What a version calls the place that it was counted in. */
export function describeOrigin({ engine, table }: { engine?: string; table?: string }): string {
  return `${engine} ${table === undefined ? 'query' : `table ${table}`}`;
}
