import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, rmSync } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { badInput, conflict } from '../../../coverage/errors.js';
import { syncFolder } from '../sync-folder.js';
import { FIRST_LINE, LENGTH_BYTES, MAGIC, type Manifest, type Section, type Table } from './format.js';

/** Writes a backup for its owner only. The file appears, or replaces an earlier backup, only once it is whole and on disk. */
export async function writeBackupFile(
  file: string,
  manifest: Manifest,
  rowsOf: (table: Table) => Section,
): Promise<void> {
  const draft = `${file}.${randomUUID()}.partial`;
  const discard = (): void => rmSync(draft, { force: true });
  process.once('exit', discard);
  try {
    await refuseToReplaceOtherFiles(file);
    const handle = await open(draft, 'wx', 0o600);
    await pipeline(
      sections(manifest, rowsOf),
      createGzip({ level: constants.Z_BEST_SPEED }),
      sealed,
      handle.createWriteStream({ flush: true }),
    );
    await rename(draft, file);
    syncFolder(dirname(file));
  } catch (error) {
    const { path, syscall, code } = error as NodeJS.ErrnoException;
    if (path === undefined && !['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code ?? '')) throw error;
    throw badInput(
      `Cannot write ${file} (${syscall}: ${code}). Check that its folder exists, is writable and has room.`,
    );
  } finally {
    process.off('exit', discard);
    await rm(draft, { force: true }).catch(() => {});
  }
}

async function refuseToReplaceOtherFiles(file: string): Promise<void> {
  const existing = await stat(file).catch(() => undefined);
  if (!existing) return;
  if (existing.isFile()) {
    const start = await text(createReadStream(file, { end: MAGIC.length - 1 }));
    if (start === '' || start === MAGIC) return;
  }
  throw conflict(`${file} exists and is not a Lacuna backup, so it was left alone. Give the name of a new file.`);
}

async function* sections(manifest: Manifest, rowsOf: (table: Table) => Section): AsyncGenerator<Buffer> {
  yield* chunked([Buffer.from(JSON.stringify(manifest))]);
  for (const table of manifest.tables) yield* chunked(rowsOf(table));
}

async function* chunked(section: Section): AsyncGenerator<Buffer> {
  for await (const chunk of section) {
    if (chunk.length === 0) continue;
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(chunk.length);
    yield length;
    yield chunk;
  }
  yield Buffer.alloc(LENGTH_BYTES);
}

async function* sealed(body: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const checksum = createHash('sha256').update(FIRST_LINE);
  yield FIRST_LINE;
  for await (const chunk of body) {
    checksum.update(chunk);
    yield chunk;
  }
  yield checksum.digest();
}
