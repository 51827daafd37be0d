import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync, writeFile } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { checkFileCount, PastLimitError } from './limits.js';
import type { PartSize } from './source.js';

export interface SpooledFiles {
  readonly fd: number;
  readonly size: number;
  readonly parts: readonly PartSize[];
}

const append = promisify(writeFile);

/** Copies streams, one after another, to a private file that has no name, so that nothing outlives the process. */
export class Spool {
  private fd?: number;
  private size = 0;
  private added = 0;
  private readonly parts: PartSize[] = [];
  private copying: Promise<void> = Promise.resolve();

  constructor(private readonly maxBytes: number) {
    const path = join(tmpdir(), `lacuna-upload-${randomUUID()}`);
    this.fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
  }

  /** Past `maxBytes` in all it fails and leaves the stream open and unread, so that a server can still answer. */
  async add(stream: Readable, name = ''): Promise<void> {
    // The stream may fail while it waits its turn. Reading it then meets that error.
    stream.on('error', () => undefined);
    checkFileCount(++this.added);
    return (this.copying = this.copying.then(() => this.copy(stream, name)));
  }

  /** Waits for all that was added. */
  async finish(): Promise<SpooledFiles> {
    await this.copying;
    return { fd: this.openDescriptor(), size: this.size, parts: this.parts };
  }

  /** Frees the file, once the streams that were added have ended or failed. Calling it again does nothing. */
  async close(): Promise<void> {
    await this.copying.catch(() => undefined);
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
  }

  private async copy(stream: Readable, name: string): Promise<void> {
    const start = this.size;
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Uint8Array | string>) {
      this.size += Buffer.byteLength(chunk);
      if (this.size > this.maxBytes) throw new PastLimitError('maxUploadBytes', this.maxBytes, 'The file has');
      await append(this.openDescriptor(), chunk);
    }
    this.parts.push({ name, size: this.size - start });
  }

  private openDescriptor(): number {
    if (this.fd === undefined) throw new Error('The spool is closed.');
    return this.fd;
  }
}
