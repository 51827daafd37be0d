const FIRST_SLOTS = 2 ** 12;
const MOST_BYTES = 2 ** 25;
const MOST_LOAD = 0.7;

/**
 * Counts by packed pattern, in an open-addressed table. A slot is the count plus one, so that 0 marks it free, and then
 * the key's words: a look-up touches one line of memory. It starts afresh once it is full, and keeps no count past 2^31.
 */
export class CountStore {
  private slots: Int32Array;
  private shift = Math.clz32(FIRST_SLOTS - 1);
  private size = 0;

  constructor(private readonly width: number) {
    this.slots = new Int32Array(FIRST_SLOTS * (width + 1));
  }

  /** -1 where it is not kept. */
  get(key: Int32Array): number {
    return this.slots[this.find(key, 0)] - 1;
  }

  set(key: Int32Array, count: number): void {
    if (this.size > (MOST_LOAD * this.slots.length) / (this.width + 1)) this.makeRoom();
    if (count < 2 ** 31 - 1) this.put(key, 0, count + 1);
  }

  /** Where the key is, or else the free slot that it would take. */
  private find(keys: Int32Array, start: number): number {
    const { slots, width } = this;
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ keys[start + word], 0x9e3779b1);
      hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    }
    for (let at = (hash >>> this.shift) * (width + 1); ; at += width + 1) {
      if (at === slots.length) at = 0;
      if (slots[at] === 0) return at;
      let same = 0;
      while (same < width && slots[at + 1 + same] === keys[start + same]) same++;
      if (same === width) return at;
    }
  }

  private put(keys: Int32Array, start: number, stored: number): void {
    const at = this.find(keys, start);
    if (this.slots[at] === 0) this.size++;
    this.slots[at] = stored;
    for (let word = 0; word < this.width; word++) this.slots[at + 1 + word] = keys[start + word];
  }

  private makeRoom(): void {
    const old = this.slots;
    this.size = 0;
    if (2 * old.byteLength > MOST_BYTES) {
      old.fill(0);
      return;
    }
    this.slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let at = 0; at < old.length; at += this.width + 1) if (old[at] !== 0) this.put(old, at + 1, old[at]);
  }
}
