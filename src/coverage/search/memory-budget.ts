import { limitExceeded } from '../errors.js';

type Growable = Int32Array | Uint32Array | Float64Array;

/** Positions are kept as 32-bit integers. */
const MAX_LENGTH = 2 ** 31 - 1;

/** Counts the large arrays of a search before they are allocated, so that it fails with advice and not by crashing. */
export class MemoryBudget {
  private used = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly advice: string,
  ) {}

  get free(): number {
    return this.maxBytes - this.used;
  }

  claim(bytes: number): void {
    if (bytes > this.free) this.refuse();
    this.used += bytes;
  }

  /** Also for an array that would be too long to address, whatever the budget. */
  refuse(): never {
    const limit = Number((this.maxBytes / 2 ** 20).toPrecision(5)).toLocaleString('en-US');
    throw limitExceeded(`The search needs more memory than it can have (the limit is ${limit} MiB). ${this.advice}`);
  }

  release(bytes: number): void {
    this.used -= bytes;
  }

  /** A copy of `array` with room for at least `length` elements, and more to spare if the budget allows. */
  grow<T extends Growable>(array: T, length: number): T {
    const affordable = Math.floor(this.free / array.BYTES_PER_ELEMENT);
    return this.resize(array, Math.max(length, Math.min(2 * array.length, affordable, MAX_LENGTH)));
  }

  /** A longer copy of `array`, which the budget must hold already. */
  resize<T extends Growable>(array: T, length: number): T {
    if (length > MAX_LENGTH) this.refuse();
    this.claim(length * array.BYTES_PER_ELEMENT);
    const copy = new (array.constructor as new (length: number) => T)(length);
    copy.set(array);
    this.release(array.byteLength);
    return copy;
  }
}
