import { read } from 'node:fs';
import { promisify } from 'node:util';
import { badInput } from '../coverage/errors.js';

/** A file that can be read in any order, and more than once. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer than `length` bytes only at the end of the file. */
  read(offset: number, length: number): Promise<Uint8Array>;
  /** Its path among the files that it came with. */
  readonly name?: string;
  /** Given where the bytes are those of several files, one after another. */
  readonly parts?: readonly ByteSource[];
}

export interface PartSize {
  readonly name: string;
  readonly size: number;
}

export function sliceOf(source: ByteSource, start: number, size: number): ByteSource {
  return { size, read: (offset, length) => source.read(start + offset, Math.max(0, Math.min(length, size - offset))) };
}

/** Several files that hold one table between them. */
export function sourceFromParts(sources: readonly ByteSource[]): ByteSource {
  const parts = sources.flatMap((source) => source.parts ?? [source]);
  if (parts.length === 1) return parts[0];
  return {
    size: parts.reduce((total, { size }) => total + size, 0),
    parts,
    async read(offset, length) {
      const pieces: Uint8Array[] = [];
      let start = 0;
      for (const part of parts) {
        const [from, to] = [Math.max(0, offset - start), Math.min(part.size, offset + length - start)];
        if (from < to) pieces.push(await part.read(from, to - from));
        start += part.size;
      }
      return Buffer.concat(pieces);
    },
  };
}

export function sourceFromBytes(bytes: Uint8Array): ByteSource {
  return { size: bytes.length, read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)) };
}

const readAt = promisify(read);

/** Reads by position, so threads can share the descriptor. Its owner closes it. */
export function sourceFromDescriptor(fd: number, size: number, parts: readonly PartSize[] = []): ByteSource {
  const whole: ByteSource = {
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
  if (parts.length < 2) return whole;
  let end = 0;
  return sourceFromParts(
    parts.map((part) => ({ ...sliceOf(whole, (end += part.size) - part.size, part.size), name: part.name })),
  );
}
