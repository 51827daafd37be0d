import { read } from 'node:fs';
import { promisify } from 'node:util';
import { badInput } from '../coverage/errors.js';

/** A file that can be read in any order, and more than once. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer than `length` bytes only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function sourceFromBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)) };
}

const readAt = promisify(read);

/** Reads by position, so threads can share the descriptor. Its owner closes it. */
export function sourceFromDescriptor(fd: number, size: number): ByteSource {
  return {
    size,
    async read(offset, length) {
      const bytes = Buffer.allocUnsafeSlow(Math.max(0, Math.min(length, size - offset)));
      for (let filled = 0; filled < bytes.length;) {
        const { bytesRead } = await readAt(fd, bytes, filled, bytes.length - filled, offset + filled);
        if (bytesRead === 0) throw badInput('The file shrank while it was read. Try again once it is complete.');
        filled += bytesRead;
      }
      return bytes;
    },
  };
}
