import { badInput } from '../../coverage/errors.js';
import { engineOf } from '../../ingest/databases/address.js';
import type { TableChoice } from '../../ingest/databases/remote-table.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import type { ByteSource } from '../../ingest/source.js';
import { countDatabase, type DatabaseCountOptions } from '../../library/count-database.js';
import { countSource } from '../../library/count.js';
import { withBytes, withFile } from '../../library/sources.js';
import type { Counts } from '../../library/types.js';
import { takeStdin } from '../flags/json-file.js';

/** The URL, where a command was given a database in place of files. */
export function databaseAmong(paths: readonly string[], { table, query }: TableChoice): string | undefined {
  if (paths.length === 1 && engineOf(paths[0])) return paths[0];
  if ((table ?? query) === undefined) return undefined;
  throw badInput('--table and --query need one URL in place of the file: postgres://, mysql:// or clickhouse://.');
}

/** Opens a command's files, or "-", as one table. A pipe is copied first, so that it can be read or sent again. */
export function withTable<T>(paths: readonly string[], use: (source: ByteSource) => Promise<T>): Promise<T> {
  // An error about a path would print it, password and all.
  if (paths.some((path) => /^[a-z][\w+:]+:\/\//.test(path))) {
    throw badInput(
      'This needs a file. Only inspect, import, analyze and check take a URL: one of postgres://, mysql:// or clickhouse://.',
    );
  }
  const limits = importLimitsFrom(process.env);
  return paths.length === 1 && paths[0] === '-' ? withBytes(takeStdin(), limits, use) : withFile(paths, limits, use);
}

/** Counts what a command was given: files, "-", or a database's URL. */
export function countTable(paths: readonly string[], options: DatabaseCountOptions): Promise<Counts> {
  const url = databaseAmong(paths, options);
  return url ? countDatabase(url, options) : withTable(paths, (source) => countSource(source, options));
}
