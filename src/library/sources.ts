import { open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { badInput } from '../coverage/errors.js';
import { type ByteSource, sourceFromBytes, sourceFromDescriptor, sourceFromParts } from '../ingest/source.js';
import { Spool } from '../ingest/spool.js';
import type { ImportLimits } from '../ingest/types.js';
import { fileError } from './file-error.js';
import { type ListedFile, listFiles, type Paths } from './sources-list.js';

export { listFiles, type Paths };

export type Bytes = Uint8Array | AsyncIterable<Uint8Array | string>;
export type Rows = Iterable<object> | AsyncIterable<object>;
type Use<T> = (source: ByteSource) => Promise<T>;

const ROWS_CHUNK_LENGTH = 2 ** 18;

/** The reader goes through a file more than once, so a stream is first copied to a private temporary file. */
export async function withBytes<T>(bytes: Bytes, limits: ImportLimits, use: Use<T>): Promise<T> {
  if (bytes instanceof Uint8Array) return use(sourceFromBytes(bytes));
  if (!(Symbol.asyncIterator in Object(bytes))) {
    throw badInput('Give a Uint8Array or a stream of bytes. For text, use Buffer.from(text).');
  }
  const stream = Readable.from(bytes, { highWaterMark: 1 });
  const spool = new Spool(limits.maxUploadBytes);
  try {
    await spool.add(stream).finally(() => stream.destroy());
    const { fd, size } = await spool.finish();
    return await use(sourceFromDescriptor(fd, size));
  } finally {
    await spool.close();
  }
}

async function withOneFile<T>({ path, name }: ListedFile, limits: ImportLimits, use: Use<T>): Promise<T> {
  const file = await open(path).catch((error) => Promise.reject(fileError(path, error)));
  const useNamed: Use<T> = (source) => use({ ...source, name });
  try {
    const stats = await file.stat();
    if (stats.isFile()) return await useNamed(sourceFromDescriptor(file.fd, stats.size));
    return await withBytes(file.createReadStream({ autoClose: false }), limits, useNamed);
  } finally {
    await file.close();
  }
}

/** Opens a file, or a folder or a list of files that hold one table between them. */
export async function withFile<T>(paths: Paths, limits: ImportLimits, use: Use<T>): Promise<T> {
  const files = await listFiles(paths);
  const parts: ByteSource[] = [];
  const openNext = (): Promise<T> =>
    parts.length === files.length
      ? use(sourceFromParts(parts))
      : withOneFile(files[parts.length], limits, (source) => (parts.push(source), openNext()));
  return openNext();
}

/** Keeps what JSON would drop or refuse: an undefined cell is missing, and a bigint or an infinity is its text. */
function cellOf(_name: string, value: unknown): unknown {
  if (value === undefined) return null;
  return typeof value === 'bigint' || value === Infinity || value === -Infinity ? String(value) : value;
}

/** Row objects as a JSON array, so that they are counted by exactly the rules that a file is. No rows give a header. */
export async function* jsonOf(rows: Rows, columns: readonly string[]): AsyncGenerator<string> {
  let chunk = '[';
  let number = 0;
  for await (const row of rows) {
    number++;
    if (Object.prototype.toString.call(row) !== '[object Object]') {
      throw badInput(`Row ${number} is no plain object. Give each row as { column: value }.`);
    }
    chunk += `${number > 1 ? ',\n' : ''}${JSON.stringify(row, cellOf)}`;
    if (chunk.length < ROWS_CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (number === 0 && columns.length === 0) throw badInput('There are no rows to choose attributes by. Name them.');
  yield number === 0 ? JSON.stringify([columns]) : `${chunk}]`;
}
