import type { CodeColumn, CountTable } from '../count-table.js';
import { type KernelMemory, type Kernels, kernelsOn, MAX_KERNEL_BYTES, newKernelMemory } from './kernels.js';
import type { MemoryBudget } from './memory-budget.js';

const { clz32, floor } = Math;

const MAX_SEGMENTS = 53;
const SEGMENT_BYTES = 16;
const HEADER_BYTES = 1024;
/** The kernels take 32 bytes at a step. */
const STEP_BITS = 256;
/** Up to this many values, one SIMD pass for each beats setting bits one at a time. */
const MAX_SIMD_VALUES = 32;

export interface BitVectorOptions {
  /** For each attribute, the codes that get a vector. */
  readonly codes: readonly (readonly number[])[];
  /** How many vectors to set aside for intersections. */
  readonly spares: number;
  readonly budget: MemoryBudget;
  /** Room for the caller's own data, at `extra`. */
  readonly extraBytes?: number;
  readonly shared?: boolean;
}

/** For each power of two, how many counts have it among their binary digits. */
function segmentLengths(counts: Float64Array): Uint32Array {
  const lengths = new Uint32Array(MAX_SEGMENTS);
  for (let row = 0; row < counts.length; row++) {
    for (let rest = counts[row], power = 0; rest > 0; rest = floor(rest / 2), power++) lengths[power] += rest & 1;
  }
  return lengths;
}

/**
 * Bit vectors over a table's distinct rows, in WebAssembly memory; a vector is known by its address.
 * A row has one bit for each binary digit of its count that is 1, and bits of equal weight lie together in a segment.
 * So weighing a vector takes a population count and one product for each segment.
 */
export class BitVectors {
  readonly memory: KernelMemory;
  readonly kernels: Kernels;
  /** The length of each vector. */
  readonly bytes: number;
  /** The vector of all rows. */
  readonly all = HEADER_BYTES;
  readonly extra: number;
  /** Has only one of the bits of each row. */
  private readonly oneBitPerRow: number;
  private readonly words: Int32Array;
  private readonly rowOfBit: Uint32Array;

  constructor(
    { columns, counts }: CountTable,
    { codes, spares, budget, extraBytes = 0, shared = false }: BitVectorOptions,
  ) {
    const lengths = segmentLengths(counts).map((length) => Math.ceil(length / STEP_BITS) * STEP_BITS);
    const bits = lengths.reduce((sum, length) => sum + length, 0);
    this.bytes = bits / 8;
    this.oneBitPerRow = this.all + this.bytes;
    const vectorCount = codes.reduce((sum, { length }) => sum + length, 0);
    const rowsAt = this.address(vectorCount + spares);
    const gatheredAt = rowsAt + 4 * bits;
    const columnAt = gatheredAt + bits;
    this.extra = columnAt + bits;
    const size = this.extra + extraBytes;
    if (size > MAX_KERNEL_BYTES) budget.refuse();
    budget.claim(size);
    this.memory = newKernelMemory(size, shared);
    this.kernels = kernelsOn(this.memory, shared);
    this.words = new Int32Array(this.memory.buffer);
    this.rowOfBit = new Uint32Array(this.memory.buffer, rowsAt, bits);
    this.placeRows(counts, this.writeSegments(lengths));

    let next = 0;
    columns.forEach((column, attribute) => {
      const wanted = codes[attribute];
      const first = next;
      next += wanted.length;
      if (wanted.length === 0) return;
      if (column.BYTES_PER_ELEMENT > 1 || wanted.length > MAX_SIMD_VALUES) return this.mark(column, wanted, first);
      new Uint8Array(this.memory.buffer, columnAt).set(column);
      this.kernels.gather(gatheredAt, columnAt, rowsAt, bits);
      wanted.forEach((code, at) =>
        this.kernels.markEqual(this.address(first + at), this.all, gatheredAt, code, this.bytes),
      );
    });
  }

  /** Vectors are numbered in the order of `codes`, and the spares follow them. */
  address(vector: number): number {
    return HEADER_BYTES + (vector + 2) * this.bytes;
  }

  /** The coverage of the rows that are in both vectors. */
  weighBoth(a: number, b: number): number {
    return this.kernels.weighBoth(a, b, this.bytes);
  }

  intersect(target: number, a: number, b: number): void {
    this.kernels.intersect(target, a, b, this.bytes);
  }

  /** Writes the rows of a vector to `rows` from `start` on, and returns where they end. */
  listRows(vector: number, rows: Uint32Array, start: number): number {
    const { words, rowOfBit } = this;
    const from = vector >>> 2;
    const mask = this.oneBitPerRow >>> 2;
    let end = start;
    for (let word = 0, length = this.bytes >>> 2; word < length; word++) {
      for (let bits = words[from + word] & words[mask + word]; bits !== 0; bits &= bits - 1) {
        rows[end++] = rowOfBit[32 * word + 31 - clz32(bits & -bits)];
      }
    }
    return end;
  }

  /** Lists the segments for the kernels, and returns the first bit of each. */
  private writeSegments(lengths: Uint32Array): Uint32Array {
    const header = new DataView(this.memory.buffer);
    let end = 0;
    let entry = 0;
    return lengths.map((length, power) => {
      end += length;
      if (length > 0) {
        header.setUint32(entry, end / 8, true);
        header.setFloat64(entry + 8, 2 ** power, true);
        entry += SEGMENT_BYTES;
      }
      return end - length;
    });
  }

  private placeRows(counts: Float64Array, nextBits: Uint32Array): void {
    const { words, rowOfBit } = this;
    const all = this.all >>> 2;
    const oneBitPerRow = this.oneBitPerRow >>> 2;
    for (let row = 0; row < counts.length; row++) {
      let bit = 0;
      for (let rest = counts[row], power = 0; rest > 0; rest = floor(rest / 2), power++) {
        if ((rest & 1) === 0) continue;
        bit = nextBits[power]++;
        rowOfBit[bit] = row;
        words[all + (bit >>> 5)] |= 1 << bit;
      }
      words[oneBitPerRow + (bit >>> 5)] |= 1 << bit;
    }
  }

  private mark(column: CodeColumn, codes: readonly number[], firstVector: number): void {
    const { words, rowOfBit } = this;
    const startOfCode = new Uint32Array(codes.reduce((most, code) => Math.max(most, code)) + 1);
    codes.forEach((code, at) => (startOfCode[code] = this.address(firstVector + at) >>> 2));
    const all = this.all >>> 2;
    for (let bit = 0; bit < rowOfBit.length; bit++) {
      const code = column[rowOfBit[bit]];
      if (code >= startOfCode.length || startOfCode[code] === 0) continue;
      words[startOfCode[code] + (bit >>> 5)] |= words[all + (bit >>> 5)] & (1 << bit);
    }
  }
}
