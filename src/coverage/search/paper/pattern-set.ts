import type { MemoryBudget } from '../memory-budget.js';

const { imul } = Math;

/** One level's packed patterns and their coverages: a hash table that also keeps the order of insertion. */
export class PatternSet {
  size = 0;
  coverages = new Float64Array(0);
  private keys = new Int32Array(0);
  /** A pattern's position + 1, or 0 where the slot is free. At most half are taken. */
  private slots = new Int32Array(0);

  constructor(
    private readonly wordsPerKey: number,
    private readonly budget: MemoryBudget,
    expectedSize = 0,
  ) {
    this.reserve(Math.max(16, expectedSize));
  }

  static leastBytesEach(wordsPerKey: number): number {
    return 4 * wordsPerKey + 8 + 2 * 4;
  }

  /** The pattern must not be in the set yet. */
  add(key: Int32Array, coverage: number): void {
    if (this.size === this.coverages.length) this.reserve(Math.ceil(1.5 * this.size));
    const { keys, wordsPerKey } = this;
    for (let word = 0; word < wordsPerKey; word++) keys[this.size * wordsPerKey + word] = key[word];
    this.coverages[this.size] = coverage;
    this.link(this.size++);
  }

  /** The pattern's position, or -1. */
  find(key: Int32Array): number {
    const { keys, slots, wordsPerKey } = this;
    for (let slot = this.firstSlot(key, 0); slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const position = slots[slot] - 1;
      let word = 0;
      while (word < wordsPerKey && keys[position * wordsPerKey + word] === key[word]) word++;
      if (word === wordsPerKey) return position;
    }
    return -1;
  }

  read(position: number, key: Int32Array): void {
    for (let word = 0; word < key.length; word++) key[word] = this.keys[position * key.length + word];
  }

  /** Gives the set's memory back to the budget. */
  release(): void {
    this.budget.release(this.keys.byteLength + this.coverages.byteLength + this.slots.byteLength);
  }

  private reserve(capacity: number): void {
    const { budget } = this;
    const slotCount = 2 ** Math.ceil(Math.log2(2 * capacity));
    this.keys = budget.resize(this.keys, capacity * this.wordsPerKey);
    this.coverages = budget.resize(this.coverages, capacity);
    if (slotCount === this.slots.length) return;
    this.slots = budget.resize(this.slots, slotCount).fill(0);
    for (let position = 0; position < this.size; position++) this.link(position);
  }

  private link(position: number): void {
    const { slots } = this;
    let slot = this.firstSlot(this.keys, position * this.wordsPerKey);
    while (slots[slot] !== 0) slot = (slot + 1) & (slots.length - 1);
    slots[slot] = position + 1;
  }

  private firstSlot(words: Int32Array, start: number): number {
    let hash = 0;
    for (let word = 0; word < this.wordsPerKey; word++) {
      hash ^= words[start + word];
      hash = imul(hash ^ (hash >>> 16), 0x85ebca6b);
      hash = imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    }
    return (hash ^ (hash >>> 16)) & (this.slots.length - 1);
  }
}
