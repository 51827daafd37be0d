import { checkHeldBytes } from '../../limits.js';
import type { ByteSource } from '../../source.js';
import { asBuffer, type OnProgress } from '../../text/chunks.js';
import type { Damaged } from '../damage.js';

const BLOCK_BYTES = 2 ** 20;
const ENDS_EARLY = 'it ends early, or states a wrong length';

/** Reads fields one after another from bytes in memory, and never past their end. */
export class Fields {
  private at = 0;

  constructor(
    private readonly all: Buffer,
    private readonly isBigEndian: boolean,
    private readonly damaged: Damaged,
  ) {}

  get left(): number {
    return this.all.length - this.at;
  }

  bytes(length: number): Buffer {
    if (!(length >= 0 && length <= this.left)) throw this.damaged(ENDS_EARLY);
    return this.all.subarray(this.at, (this.at += length));
  }

  /** Of up to 8 bytes. It is exact up to 2^53, which no size or offset reaches. */
  unsigned(length: number): number {
    const bytes = this.bytes(length);
    const next = (number: number, byte: number): number => number * 256 + byte;
    return this.isBigEndian ? bytes.reduce(next, 0) : bytes.reduceRight(next, 0);
  }

  int32(): number {
    return this.unsigned(4) | 0;
  }

  double(): number {
    return this.isBigEndian ? this.bytes(8).readDoubleBE() : this.bytes(8).readDoubleLE();
  }

  /** `count` items, each of at least a byte. */
  list<Item>(count: number, read: () => Item): Item[] {
    if (!(count >= 0 && count <= this.left)) throw this.damaged(ENDS_EARLY);
    return Array.from({ length: count }, read);
  }
}

/** Goes through a file, and holds a block of it at a time. */
export class Cursor {
  isBigEndian = false;
  private block: Buffer = Buffer.alloc(0);
  private blockStart = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly damaged: Damaged,
    public offset = 0,
  ) {}

  get left(): number {
    return this.source.size - this.offset;
  }

  skip(length: number): void {
    if (!(length >= 0 && length <= this.left)) throw this.damaged(ENDS_EARLY);
    this.offset += length;
  }

  async bytes(length: number): Promise<Buffer> {
    const start = this.offset;
    this.skip(length);
    if (start < this.blockStart || this.offset > this.blockStart + this.block.length) {
      checkHeldBytes(length, 'One record of the file has', 'Export the table as CSV or Parquet.');
      this.block = asBuffer(await this.source.read(start, Math.max(length, BLOCK_BYTES)));
      this.blockStart = start;
    }
    return this.block.subarray(start - this.blockStart, this.offset - this.blockStart);
  }

  /** Passes `text` if it comes next. */
  async takes(text: string): Promise<boolean> {
    if (text.length > this.left) return false;
    const isNext = (await this.bytes(text.length)).toString('latin1') === text;
    if (!isNext) this.offset -= text.length;
    return isNext;
  }

  fieldsOf(bytes: Buffer): Fields {
    return new Fields(bytes, this.isBigEndian, this.damaged);
  }

  async fields(length: number): Promise<Fields> {
    return this.fieldsOf(await this.bytes(length));
  }

  async unsigned(length: number): Promise<number> {
    return (await this.fields(length)).unsigned(length);
  }

  /** Visits `count` rows of `width` bytes. Each lies in `block`, from `start`. */
  async rows(count: number, width: number, visit: VisitBytes, onProgress?: OnProgress): Promise<void> {
    for (let done = 0; done < count;) {
      const rows = Math.min(count - done, Math.ceil(BLOCK_BYTES / width));
      const block = await this.bytes(rows * width);
      for (let row = 0; row < rows; row++) visit(block, row * width);
      done += rows;
      onProgress?.(done / count);
    }
  }
}

export type VisitBytes = (block: Buffer, start: number) => void;
