import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { badInput } from '../coverage/errors.js';
import { isCompanion } from '../ingest/formats/companions.js';
import { checkFileCount } from '../ingest/limits.js';
import { compareText } from '../ingest/values/spelling.js';
import { fileError } from './file-error.js';

/** A file, a folder, or several of them. */
export type Paths = string | URL | readonly (string | URL)[];

export interface ListedFile {
  readonly path: string;
  /** From the folder that holds them all, with "/" between its parts. */
  readonly name: string;
}

/** Such a folder keeps the files of rows that were deleted or replaced, and only its log knows which they are. */
const TABLE_LOGS: [RegExp, string][] = [
  [/^_delta_log$/, 'Delta Lake'],
  [/^\.hoodie$/, 'Hudi'],
  [/\.metadata\.json$/, 'Iceberg'],
];

const orRefuse = <Result>(path: string, result: Promise<Result>): Promise<Result> =>
  result.catch((error) => Promise.reject(fileError(path, error)));

/** Adds the files under `path` to `found`, which has the path of each by its real one. */
async function collect(path: string, found: Map<string, string>, above: readonly string[] = []): Promise<void> {
  const stats = await orRefuse(path, stat(path));
  // A pipe has no real path.
  const real = await realpath(path).catch(() => path);
  if (found.has(real) || above.includes(real)) {
    throw badInput(`${path} is ${found.get(real) ?? real} again. Give each file once, so that its rows count once.`);
  }
  if (!stats.isDirectory()) return checkFileCount(found.set(real, path).size);
  const names = (await orRefuse(path, readdir(path))).sort(compareText);
  const kind = TABLE_LOGS.find(([log]) => names.some((name) => log.test(name)))?.[1];
  if (kind) {
    throw badInput(
      `${path} is part of a table in ${kind}, whose files may hold rows that were deleted. Export the table as Parquet.`,
    );
  }
  for (const name of names) if (!isCompanion(name)) await collect(join(path, name), found, [...above, real]);
}

/** The files to read, in order. A folder gives all that are under it, but for hidden files and documentation. */
export async function listFiles(paths: Paths): Promise<ListedFile[]> {
  const given = [paths].flat().map((path) => (path instanceof URL ? fileURLToPath(path) : path));
  if (given.length === 0) throw badInput('Give at least one file.');
  const found = new Map<string, string>();
  for (const path of given) {
    const before = found.size;
    await collect(path, found);
    if (found.size === before) throw badInput(`${path} is a folder with no file of data in it.`);
  }
  const files = [...found.values()];
  if (files.length === 1) return [{ path: files[0], name: basename(files[0]) }];
  const isUnder = (folder: string): boolean => files.every((file) => relative(folder, file).split(sep)[0] !== '..');
  let root = files.includes(given[0]) ? dirname(resolve(given[0])) : resolve(given[0]);
  while (!isUnder(root)) root = dirname(root);
  return files.map((path) => ({ path, name: relative(root, path).split(sep).join('/') }));
}
