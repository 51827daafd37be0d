import type { TableChoice } from '../ingest/databases/remote-table.js';
import { countSource, dataOf, limitsOf } from './count.js';
import type { CountOptions, Counts } from './types.js';

export interface DatabaseCountOptions extends CountOptions, TableChoice {}

/**
 * Has PostgreSQL, MySQL or ClickHouse count a table or a query, so that only the counts travel.
 *
 * @example
 * const counts = await countDatabase(process.env.WAREHOUSE_URL, { table: 'visits', attributes: [{ name: 'sex' }] });
 */
export async function countDatabase(url: string, options: DatabaseCountOptions): Promise<Counts> {
  const { previous, limits, onProgress, ...request } = options;
  const { countRemotely } = await import('../ingest/databases/count-remotely.js');
  const counted = await countRemotely(url, request, {
    previous: previous && dataOf(previous),
    limits: limitsOf(options),
  });
  return countSource(counted.source, { ...counted.options, previous, limits, onProgress });
}
