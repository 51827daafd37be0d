import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { badInput } from '../../coverage/errors.js';
import { checkLimit } from '../limits.js';
import type { ByteSource } from '../source.js';
import type { ImportLimits } from '../types.js';
import { reasonOf } from '../wording.js';

/** Small enough that a chunk's cells die young, which keeps the heap flat. */
const CHUNK_BYTES = 2 ** 16;
const CHUNKS_PER_READ = 16;

export type OnProgress = (share: number) => void;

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

export async function* gunzipped(chunks: AsyncIterable<Buffer>, limits: ImportLimits): AsyncGenerator<Buffer> {
  const input = Readable.from(chunks, { highWaterMark: 1 });
  const inputClosed = new Promise((resolve) => input.once('close', resolve));
  // The loop below meets every error of the pipeline.
  const output = pipeline(input, createGunzip({ chunkSize: CHUNK_BYTES }), () => undefined);
  let size = 0;
  try {
    for await (const chunk of output as AsyncIterable<Buffer>) {
      checkLimit(limits, 'maxDecompressedBytes', (size += chunk.length), 'The file has');
      yield chunk;
    }
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
    throw badInput(`The gzip file is damaged or cut short (${reasonOf(error)}). Compress or copy it again.`);
  } finally {
    // No read may be under way when the caller closes the file.
    input.destroy();
    await inputClosed;
  }
}
