import { pipeline, Readable, type Transform } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { damageOf, type Damaged } from '../formats/damage.js';
import type { UnpackedSize } from '../limits.js';
import type { ByteSource } from '../source.js';
import { reasonOf } from '../wording.js';

/** Small enough that a chunk's cells die young, which keeps the heap flat. */
export const CHUNK_BYTES = 2 ** 16;
const CHUNKS_PER_READ = 16;

export type OnProgress = (share: number) => void;

/** Goes through a file's bytes from the start, each time it is called. */
export type Chunks = (onProgress?: OnProgress) => AsyncGenerator<Buffer>;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export async function* chunksOf(source: ByteSource, onProgress?: OnProgress): AsyncGenerator<Buffer> {
  for (let offset = 0; offset < source.size;) {
    const length = Math.min(source.size - offset, offset === 0 ? CHUNK_BYTES : CHUNK_BYTES * CHUNKS_PER_READ);
    const bytes = asBuffer(await source.read(offset, length));
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
    offset += length;
    onProgress?.(offset / source.size);
  }
}

/** What the chunks unpack to. `onSize` is told the size so far, and may throw. */
export async function* unpackedBy(
  unpacker: Transform,
  chunks: AsyncIterable<Buffer>,
  onSize: (size: number) => void,
  damaged: Damaged,
): AsyncGenerator<Buffer> {
  const input = Readable.from(chunks, { highWaterMark: 1 });
  const inputClosed = new Promise((resolve) => input.once('close', resolve));
  // The loop below meets every error of the pipeline.
  const output = pipeline(input, unpacker, () => undefined);
  let size = 0;
  try {
    for await (const chunk of output as AsyncIterable<Buffer>) {
      onSize((size += chunk.length));
      yield chunk;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code?.startsWith('Z_') ? damaged(reasonOf(error)) : error;
  } finally {
    // No read may be under way when the caller closes the file.
    input.destroy();
    await inputClosed;
  }
}

export function gunzipped(chunks: AsyncIterable<Buffer>, unpacked: UnpackedSize): AsyncGenerator<Buffer> {
  const damaged = damageOf('gzip file', 'Compress or copy it again.');
  return unpackedBy(createGunzip({ chunkSize: CHUNK_BYTES }), chunks, (size) => unpacked.reach(size), damaged);
}
