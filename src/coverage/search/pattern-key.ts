import type { KeyLayout } from '../mup-list.js';

/** One packed pattern that is changed in place. It starts as all X. */
export class PatternKey {
  readonly words: Int32Array;
  private readonly wordOf: Int32Array;
  private readonly shiftOf: Int32Array;
  private readonly maskOf: Int32Array;

  constructor(layout: KeyLayout) {
    this.words = new Int32Array(layout.wordsPerKey);
    this.wordOf = Int32Array.from(layout.words);
    this.shiftOf = Int32Array.from(layout.shifts);
    this.maskOf = Int32Array.from(layout.masks);
  }

  get(attribute: number): number {
    return ((this.words[this.wordOf[attribute]] >>> this.shiftOf[attribute]) & this.maskOf[attribute]) - 1;
  }

  set(attribute: number, code: number): void {
    const word = this.wordOf[attribute];
    const shift = this.shiftOf[attribute];
    this.words[word] = (this.words[word] & ~(this.maskOf[attribute] << shift)) | ((code + 1) << shift);
  }
}
