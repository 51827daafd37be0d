import { ANY, type Pattern } from '../pattern.js';

/** A set of targets, 32 to a word. */
export type Bits = Int32Array;

export const hasBit = (bits: Bits, at: number): boolean => (bits[at >>> 5] & (1 << at)) !== 0;
export const setBit = (bits: Bits, at: number): void => void (bits[at >>> 5] |= 1 << at);
export const clearBit = (bits: Bits, at: number): void => void (bits[at >>> 5] &= ~(1 << at));
export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** The first member from `from` on, or -1. */
export function nextBit(bits: Bits, from: number): number {
  for (let word = from >>> 5, mask = -1 << from; word < bits.length; word++, mask = -1) {
    if ((bits[word] & mask) !== 0) return 32 * word + lowestBit(bits[word] & mask);
  }
  return -1;
}

export function sizeOf(bits: Bits): number {
  let size = 0;
  for (let word = 0; word < bits.length; word++) for (let rest = bits[word]; rest !== 0; rest &= rest - 1) size++;
  return size;
}

export function membersOf(bits: Bits): number[] {
  const members: number[] = [];
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) members.push(32 * word + lowestBit(rest));
  }
  return members;
}

/** The inverted index: for each value, the targets that a row with it can still match. */
export class TargetIndex {
  readonly words: number;
  /** By attribute and code, the targets that ask for that value. */
  readonly asking: readonly ReadonlyMap<number, readonly number[]>[];
  /** By attribute, the targets that have X there. */
  private readonly indifferent: Bits[];
  /** `indifferent` joined with `asking`. Rare values have none, or large domains would fill the memory. */
  private readonly compatible: Map<number, Bits>[];
  private readonly scratch: Bits;

  constructor(private readonly targets: readonly Pattern[]) {
    this.words = Math.ceil(targets.length / 32);
    this.scratch = new Int32Array(this.words);
    const asking = (targets.at(0) ?? []).map(() => new Map<number, number[]>());
    this.asking = asking;
    this.indifferent = asking.map(() => new Int32Array(this.words));
    targets.forEach((pattern, target) => {
      for (let attribute = 0; attribute < pattern.length; attribute++) {
        const code = pattern[attribute];
        if (code === ANY) setBit(this.indifferent[attribute], target);
        else if (!asking[attribute].get(code)?.push(target)) asking[attribute].set(code, [target]);
      }
    });
    this.compatible = asking.map((byCode, attribute) => {
      const vectors = new Map<number, Bits>();
      for (const [code, members] of byCode) {
        if (members.length * 8 < this.words) continue;
        const bits = this.indifferent[attribute].slice();
        for (const target of members) setBit(bits, target);
        vectors.set(code, bits);
      }
      return vectors;
    });
  }

  everyTarget(bits: Bits = new Int32Array(this.words)): Bits {
    bits.fill(-1);
    if (this.targets.length % 32 > 0) bits[this.words - 1] = ~(-1 << this.targets.length);
    return bits;
  }

  /** Writes to `into`, which may be `from`, those of `from` that have X or `code` on the attribute. */
  narrow(into: Bits, from: Bits, attribute: number, code: number): void {
    const vector = this.compatible[attribute].get(code);
    const rare = vector ? undefined : this.asking[attribute].get(code)?.filter((target) => hasBit(from, target));
    const kept = vector ?? this.indifferent[attribute];
    for (let word = 0; word < into.length; word++) into[word] = from[word] & kept[word];
    if (rare) for (const target of rare) setBit(into, target);
  }

  /** The targets that every row of the pattern matches. */
  matchedBy(pattern: Pattern, into?: Bits): Bits {
    const matched = this.everyTarget(into);
    this.asking.forEach((byCode, attribute) => {
      if (byCode.size > 0) this.narrow(matched, matched, attribute, pattern[attribute]);
    });
    return matched;
  }

  /** As `matchedBy`, in a list. */
  servedBy(pattern: Pattern): number[] {
    return membersOf(this.matchedBy(pattern, this.scratch));
  }
}
