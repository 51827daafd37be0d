import { createHash } from 'node:crypto';
import { open, type FileHandle } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { badInput } from '../../../coverage/errors.js';
import {
  CHECKSUM_BYTES,
  FIRST_LINE,
  FORMAT_VERSION,
  LENGTH_BYTES,
  MAGIC,
  manifestSchema,
  type Manifest,
} from './format.js';

export interface Backup {
  readonly manifest: Manifest;
  /** The rows of the manifest's next table. Read them to their end before asking for another's. */
  nextRows(): AsyncIterable<Buffer>;
}

/** Lends a backup whose checksum holds, so that nothing is done on the word of a damaged file. */
export async function withBackupFile<T>(file: string, use: (backup: Backup) => Promise<T>): Promise<T> {
  const handle = await open(file).catch((error: NodeJS.ErrnoException) => {
    throw badInput(`Cannot read ${file} (${error.code}). Give the path of a file that "lacuna backup" wrote.`);
  });
  const body = createGunzip();
  try {
    const end = await verify(file, handle);
    // A failure also destroys `body`, whose reader then reports it.
    pipeline(bytesOf(handle, FIRST_LINE.length, end), body, () => {});
    const nextRows = sectionReader(body);
    return await use({ manifest: manifestSchema.parse(JSON.parse(await text(nextRows()))), nextRows });
  } finally {
    body.destroy();
    await handle.close();
  }
}

const READ_BYTES = 1 << 18;

async function* bytesOf(handle: FileHandle, start: number, end: number): AsyncGenerator<Buffer> {
  for (let position = start; position < end;) {
    const chunk = Buffer.alloc(Math.min(READ_BYTES, end - position));
    const { bytesRead } = await handle.read({ buffer: chunk, position });
    if (bytesRead === 0) return;
    position += bytesRead;
    yield chunk.subarray(0, bytesRead);
  }
}

/** Returns where the checksum starts. */
async function verify(file: string, handle: FileHandle): Promise<number> {
  const stats = await handle.stat();
  const start = stats.isFile() ? await text(bytesOf(handle, 0, 2 * FIRST_LINE.length)) : '';
  if (!start.startsWith(MAGIC))
    throw badInput(`${file} is not a Lacuna backup. Give a file that "lacuna backup" wrote.`);
  const version = Number.parseInt(start.slice(MAGIC.length));
  if (version > FORMAT_VERSION) throw badInput(`${file} is in backup format ${version}. Upgrade Lacuna to restore it.`);

  const end = Math.max(0, stats.size - CHECKSUM_BYTES);
  const checksum = createHash('sha256');
  for await (const chunk of bytesOf(handle, 0, end)) checksum.update(chunk);
  if (!checksum.digest().equals(await buffer(bytesOf(handle, end, stats.size)))) {
    throw badInput(`${file} is damaged or incomplete: its checksum does not match. Restore another copy.`);
  }
  return end;
}

function sectionReader(body: Readable): () => AsyncGenerator<Buffer> {
  const source: AsyncIterator<Buffer> = body[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);

  async function* take(length: number): AsyncGenerator<Buffer> {
    while (length > 0) {
      if (unread.length === 0) {
        const next = await source.next();
        if (next.done) throw badInput('The backup ends before its last table does. Restore another copy.');
        unread = next.value;
      }
      const piece = unread.subarray(0, length);
      unread = unread.subarray(piece.length);
      length -= piece.length;
      yield piece;
    }
  }

  return async function* section() {
    for (;;) {
      const length = (await buffer(take(LENGTH_BYTES))).readUInt32BE();
      if (length === 0) return;
      yield* take(length);
    }
  };
}
