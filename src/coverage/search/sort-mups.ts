/** MUPs as parallel arrays, which may be longer than the number of MUPs. */
export interface MupArrays {
  readonly keys: Uint32Array;
  readonly coverages: Float64Array;
  readonly levels: Uint32Array;
}

export function newMupArrays(length: number, wordsPerKey: number): MupArrays {
  return {
    keys: new Uint32Array(length * wordsPerKey),
    coverages: new Float64Array(length),
    levels: new Uint32Array(length),
  };
}

/** Few enough buckets for the ends of all of them to stay in the cache. */
const DIGIT_BITS = 11;
const RADIX = 2 ** DIGIT_BITS;

/** A radix sort, least significant digit first: each step is stable, so the last one called decides most. */
export class MupSorter {
  private readonly digits: Uint32Array;
  private spare: MupArrays | undefined;

  constructor(
    /** Has exactly `length` MUPs after the first step. */
    public mups: MupArrays,
    private readonly length: number,
    private readonly wordsPerKey: number,
  ) {
    this.digits = new Uint32Array(length);
  }

  /** `lowestBits` gives the lowest bit in use for each word of a key. */
  byPattern(lowestBits: readonly number[]): void {
    for (let word = this.wordsPerKey - 1; word >= 0; word--) {
      for (let shift = lowestBits[word]; shift < 32; shift += DIGIT_BITS) {
        this.readKeyDigits(word, shift);
        this.scatter(RADIX);
      }
    }
  }

  /** Coverages are below `threshold`. Their top digit shares a step with the level, most often the only step. */
  byLevelAndCoverage(maxLevel: number, threshold: number): void {
    let unit = 1;
    for (; threshold / unit > RADIX; unit *= RADIX) {
      this.readCoverageDigits(unit, 0);
      this.scatter(RADIX);
    }
    const digitsPerLevel = Math.ceil(threshold / unit);
    this.readCoverageDigits(unit, digitsPerLevel);
    this.scatter((maxLevel + 1) * digitsPerLevel);
  }

  private readKeyDigits(word: number, shift: number): void {
    const { digits, wordsPerKey } = this;
    const { keys } = this.mups;
    for (let at = 0; at < digits.length; at++) digits[at] = (keys[at * wordsPerKey + word] >>> shift) & (RADIX - 1);
  }

  private readCoverageDigits(unit: number, digitsPerLevel: number): void {
    const { digits } = this;
    const { coverages, levels } = this.mups;
    const scale = 1 / unit;
    for (let at = 0; at < digits.length; at++) {
      digits[at] = levels[at] * digitsPerLevel + ((coverages[at] * scale) & (RADIX - 1));
    }
  }

  private scatter(radix: number): void {
    const target = this.spare ?? newMupArrays(this.length, this.wordsPerKey);
    moveMups(this.mups, target, this.digits, bucketStarts(this.digits, radix), this.wordsPerKey);
    this.spare = this.mups.levels.length === this.length ? this.mups : undefined;
    this.mups = target;
  }
}

function bucketStarts(digits: Uint32Array, radix: number): Uint32Array {
  const starts = new Uint32Array(radix + 1);
  for (let at = 0; at < digits.length; at++) starts[digits[at] + 1]++;
  for (let digit = 1; digit < radix; digit++) starts[digit] += starts[digit - 1];
  return starts;
}

function moveMups(source: MupArrays, target: MupArrays, digits: Uint32Array, starts: Uint32Array, words: number): void {
  const { keys, coverages, levels } = source;
  const { keys: movedKeys, coverages: movedCoverages, levels: movedLevels } = target;
  for (let from = 0; from < digits.length; from++) {
    const to = starts[digits[from]]++;
    if (words === 1) movedKeys[to] = keys[from];
    else for (let word = 0; word < words; word++) movedKeys[to * words + word] = keys[from * words + word];
    movedCoverages[to] = coverages[from];
    movedLevels[to] = levels[from];
  }
}
