const ALIGNMENT = 16;

/** Gives out the addresses of a kernel's memory before it exists, and then fills it. */
export class MemoryImage {
  private readonly contents: [address: number, words: ArrayLike<number>][] = [];

  constructor(public end: number) {}

  /** Room that starts as zeros. */
  reserve(bytes: number): number {
    const address = this.end;
    this.end += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  }

  put(words: ArrayLike<number>, address: number = this.reserve(4 * words.length)): number {
    this.contents.push([address, words]);
    return address;
  }

  writeTo(buffer: ArrayBufferLike): void {
    for (const [address, words] of this.contents) new Uint32Array(buffer, address, words.length).set(words);
  }
}
