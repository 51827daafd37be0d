import { limitExceeded } from '../errors.js';
import type { KeyLayout, MupList } from '../mup-list.js';
import type { MemoryBudget } from './memory-budget.js';
import { type MupArrays, MupSorter, newMupArrays } from './sort-mups.js';

/** The limits are looked at once for this many MUPs. */
const BATCH = 1024;
/** Keys must fit one typed array, whatever the limits are. */
const MAX_WORDS = 2 ** 31;

/** Takes the MUPs of a search as they are found, within its limits, and sorts them at the end. */
export class MupCollector {
  /** A search that adds its MUPs in pattern order sets this, and saves most of the sort. */
  inPatternOrder = false;

  /** The most MUPs that the limits could allow. */
  readonly capacity: number;

  private mups: MupArrays;
  private length = 0;
  private allowed = 0;
  private readonly wordsPerKey: number;
  private readonly bytesPerMup: number;
  private readonly levelCounts: Uint32Array;

  constructor(
    private readonly layout: KeyLayout,
    private readonly maxMups: number,
    private readonly budget: MemoryBudget,
  ) {
    this.wordsPerKey = layout.wordsPerKey;
    // The sort needs a second copy of each MUP, and a digit.
    this.bytesPerMup = 2 * (4 * layout.wordsPerKey + 12) + 4;
    this.capacity = Math.floor(Math.min(maxMups, budget.free / this.bytesPerMup, MAX_WORDS / layout.wordsPerKey));
    this.mups = newMupArrays(BATCH, layout.wordsPerKey);
    this.levelCounts = new Uint32Array(layout.words.length + 1);
  }

  add(key: Int32Array, level: number, coverage: number): void {
    if (this.length === this.allowed) this.makeRoom();
    const { mups, wordsPerKey } = this;
    const at = this.length++;
    for (let word = 0; word < wordsPerKey; word++) mups.keys[at * wordsPerKey + word] = key[word];
    mups.coverages[at] = coverage;
    mups.levels[at] = level;
    this.levelCounts[level]++;
  }

  /** Takes MUPs one after another, each as its level, its coverage and the words of its key. */
  addAll(records: Uint32Array): void {
    const { wordsPerKey, levelCounts } = this;
    for (let from = 0; from < records.length;) {
      if (this.length === this.allowed) this.makeRoom();
      const { keys, coverages, levels } = this.mups;
      const end = Math.min(this.allowed, this.length + (records.length - from) / (2 + wordsPerKey));
      for (let at = this.length, word = at * wordsPerKey; at < end; at++) {
        levelCounts[(levels[at] = records[from++])]++;
        coverages[at] = records[from++];
        for (const last = word + wordsPerKey; word < last;) keys[word++] = records[from++];
      }
      this.length = end;
    }
  }

  toList(threshold: number): MupList {
    const { layout } = this;
    const levelCounts = Array.from(this.levelCounts);
    const sorter = new MupSorter(this.mups, this.length, this.wordsPerKey);
    this.mups = newMupArrays(0, this.wordsPerKey);
    if (!this.inPatternOrder) {
      const lowestBits = new Array<number>(this.wordsPerKey).fill(32);
      layout.words.forEach((word, attribute) => (lowestBits[word] = layout.shifts[attribute]));
      sorter.byPattern(lowestBits);
    }
    sorter.byLevelAndCoverage(Math.max(0, levelCounts.findLastIndex(Boolean)), threshold);
    return { layout, keys: sorter.mups.keys, coverages: sorter.mups.coverages, levelCounts };
  }

  /** For when there are more MUPs than `capacity`. */
  refuse(): never {
    if (this.capacity < this.maxMups) this.budget.refuse();
    throw limitExceeded(
      `There are more than ${this.maxMups.toLocaleString('en-US')} MUPs, the most that one search may give. ` +
        'Set maxLevel to find only the most general ones, or choose fewer attributes.',
    );
  }

  private makeRoom(): void {
    const { length, wordsPerKey, capacity } = this;
    if (length >= capacity) this.refuse();
    this.allowed = Math.min(length + BATCH, capacity);
    this.budget.claim((this.allowed - length) * this.bytesPerMup);
    if (this.allowed <= this.mups.levels.length) return;
    // Pages that are never written take no memory, so growing in long strides costs nothing and saves copies.
    const grown = newMupArrays(Math.min(length * (length < 2 ** 22 ? 8 : 2), capacity), wordsPerKey);
    grown.keys.set(this.mups.keys);
    grown.coverages.set(this.mups.coverages);
    grown.levels.set(this.mups.levels);
    this.mups = grown;
  }
}
