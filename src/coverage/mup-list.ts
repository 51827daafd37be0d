import type { Pattern } from './pattern.js';

/**
 * Where each attribute sits in a packed pattern. An attribute takes the fewest bits that hold its code + 1 (0 is X).
 * Attributes fill 32-bit words from the top bit down and never straddle two, so keys compare as their patterns do.
 * Stored runs use this layout: it cannot change without a new block format.
 */
export interface KeyLayout {
  readonly wordsPerKey: number;
  readonly words: readonly number[];
  readonly shifts: readonly number[];
  readonly masks: readonly number[];
}

export function keyLayoutOf(domainSizes: readonly number[]): KeyLayout {
  const layout = { wordsPerKey: 1, words: [] as number[], shifts: [] as number[], masks: [] as number[] };
  let free = 32;
  for (const size of domainSizes) {
    const bits = Math.max(1, 32 - Math.clz32(size));
    if (bits > free) {
      layout.wordsPerKey++;
      free = 32;
    }
    free -= bits;
    layout.words.push(layout.wordsPerKey - 1);
    layout.shifts.push(free);
    layout.masks.push(2 ** bits - 1);
  }
  return layout;
}

/** MUPs by level, then coverage, then pattern (attribute by attribute, X before the values in domain order). */
export interface MupList {
  readonly layout: KeyLayout;
  /** `wordsPerKey` words for each MUP. */
  readonly keys: Uint32Array;
  readonly coverages: Float64Array;
  /** How many MUPs each level has, from 0 to the number of attributes. */
  readonly levelCounts: readonly number[];
}

type PackedPatterns = Pick<MupList, 'layout' | 'keys'>;

export function codeAt({ layout, keys }: PackedPatterns, index: number, attribute: number): number {
  const word = keys[index * layout.wordsPerKey + layout.words[attribute]];
  return ((word >>> layout.shifts[attribute]) & layout.masks[attribute]) - 1;
}

export function patternAt(list: PackedPatterns, index: number): Pattern {
  return list.layout.words.map((_, attribute) => codeAt(list, index, attribute));
}

/** As `patternAt`, into an array that a loop over many MUPs uses again. */
export function readPattern(list: PackedPatterns, index: number, pattern: number[]): Pattern {
  for (let attribute = 0; attribute < pattern.length; attribute++) pattern[attribute] = codeAt(list, index, attribute);
  return pattern;
}

/** Packs a pattern into a slot that still holds zeros. */
export function writePattern({ layout, keys }: PackedPatterns, index: number, pattern: ArrayLike<number>): void {
  for (let attribute = 0; attribute < pattern.length; attribute++) {
    keys[index * layout.wordsPerKey + layout.words[attribute]] |= (pattern[attribute] + 1) << layout.shifts[attribute];
  }
}

/** The positions of one level's MUPs, or with no level of all: from `start` to below `end`. */
export function levelRange(levelCounts: readonly number[], level?: number): { start: number; end: number } {
  const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);
  if (level === undefined) return { start: 0, end: sum(levelCounts) };
  const start = sum(levelCounts.slice(0, level));
  return { start, end: start + (levelCounts.at(level) ?? 0) };
}
