const FIRST_SLOTS = 1024;

/**
 * Numbers distinct packed patterns in the order that they come. Successive versions have nearly the same MUPs, so work
 * on a long history is done for each pattern, and not for each time that it occurs.
 */
export class KeySet {
  size = 0;
  /** Those of the set, by their numbers, and then room for more. */
  keys: Uint32Array;
  /** Open addressing, at most half full. A slot holds a number + 1, or 0. */
  private slots = new Int32Array(FIRST_SLOTS);

  constructor(private readonly wordsPerKey: number) {
    this.keys = new Uint32Array((FIRST_SLOTS / 2) * wordsPerKey);
  }

  /** The number of the key at `index` of `keys`. A new one gets the next. */
  add(keys: Uint32Array, index: number): number {
    const { wordsPerKey } = this;
    const start = index * wordsPerKey;
    const slot = this.slotOf(keys, start);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    for (let word = 0; word < wordsPerKey; word++) this.keys[this.size * wordsPerKey + word] = keys[start + word];
    this.slots[slot] = ++this.size;
    if (2 * this.size === this.slots.length) this.grow();
    return this.size - 1;
  }

  /** Where the key is, or would go. */
  private slotOf(keys: Uint32Array, start: number): number {
    const { wordsPerKey, slots, keys: own } = this;
    let hash = 0;
    for (let word = 0; word < wordsPerKey; word++) {
      hash = Math.imul(hash ^ keys[start + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
      hash ^= hash >>> 13;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * wordsPerKey;
      let word = 0;
      while (word < wordsPerKey && own[other + word] === keys[start + word]) word++;
      if (word === wordsPerKey) return slot;
    }
  }

  private grow(): void {
    const keys = new Uint32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length);
    for (let number = 0; number < this.size; number++) {
      this.slots[this.slotOf(keys, number * this.wordsPerKey)] = number + 1;
    }
  }
}
