import { limitExceeded } from '../errors.js';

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

  /** A copy of `array` with room for at least `length` elements. The budget must hold `array` already. */
  grow<T extends Int32Array | Uint32Array | Float64Array>(array: T, length: number): T {
    const affordable = Math.floor(this.free / array.BYTES_PER_ELEMENT);
    const capacity = Math.max(length, Math.min(2 * array.length, affordable, 2 ** 31 - 1));
    if (capacity >= 2 ** 31) this.refuse();
    this.claim(capacity * array.BYTES_PER_ELEMENT);
    const grown = new (array.constructor as new (length: number) => T)(capacity);
    grown.set(array);
    this.release(array.byteLength);
    return grown;
  }
}
