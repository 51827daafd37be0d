import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFile } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { PastLimitError } from './limits.js';

export interface Spooled {
  readonly fd: number;
  readonly size: number;
  /** Frees the file. Calling it again does nothing. */
  close(): Promise<void>;
}

const append = promisify(writeFile);

/**
 * Copies a stream to a private file that has no name, so that nothing outlives the process however it ends.
 * Past `maxBytes` it fails and leaves the stream open and unread, so that a server can still answer.
 */
export async function spool(stream: Readable, maxBytes: number): Promise<Spooled> {
  // Synchronous, so that no error of the stream can come before there is a listener for it.
  const path = join(tmpdir(), `lacuna-upload-${randomUUID()}`);
  const fd = openSync(path, 'wx+', 0o600);
  let open = true;
  const close = async (): Promise<void> => {
    if (open) closeSync(fd);
    open = false;
  };
  try {
    unlinkSync(path);
    let size = 0;
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array | string>) {
      size += Buffer.byteLength(chunk);
      if (size > maxBytes) throw new PastLimitError('maxUploadBytes', maxBytes, 'The file has');
      await append(fd, chunk);
    }
    return { fd, size, close };
  } catch (error) {
    await close();
    throw error;
  }
}
