import { type CountTable, rowCountOf } from '../count-table.js';
import { type KeyLayout, keyLayoutOf } from '../mup-list.js';
import { domainSizesOf, type Pattern } from '../pattern.js';
import { type Suffixes, suffixesOf } from './suffixes.js';
import { type BatchCounter, withRoom } from './types.js';

/** A question is its packed pattern, in two words, and its place among the answers. */
const QUESTION_WORDS = 3;

/** The attributes with the most values come first, since the last steps are taken most often. */
const orderOf = (sizes: readonly number[]): number[] => [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);

const layoutOf = (sizes: readonly number[]): KeyLayout => keyLayoutOf(orderOf(sizes).map((at) => sizes[at]));

export const fitsMerging = (sizes: readonly number[]): boolean =>
  sizes.length > 0 && layoutOf(sizes).wordsPerKey < QUESTION_WORDS;

/** Rows, as suffixes with their weights. */
interface Lists {
  readonly suffixes: Uint32Array;
  readonly weights: Float64Array;
}

/** One attribute's part of the walk. Its lists are those that it hands on: one for each value, and then one for X. */
class Step implements Lists {
  readonly suffixes: Uint32Array;
  readonly weights: Float64Array;
  /** By value: its rows, and where its list ends. */
  readonly totals: Float64Array;
  readonly ends: Uint32Array;
  /** By digit of a pattern, 0 for X and else the code + 1: where the questions that go on end. */
  readonly questionEnds: Uint32Array;
  private readonly codes: Uint32Array;
  private readonly rests: Uint32Array;
  /** By shorter suffix, its place in the list for X, or 0. */
  private readonly places: Uint32Array;

  constructor(
    { codes, rests, restCount }: Suffixes,
    size: number,
    readonly word: number,
    readonly shift: number,
    readonly mask: number,
  ) {
    [this.codes, this.rests] = [codes, rests];
    this.suffixes = new Uint32Array(codes.length + restCount);
    this.weights = new Float64Array(codes.length + restCount);
    this.totals = new Float64Array(size);
    this.ends = new Uint32Array(size);
    this.questionEnds = new Uint32Array(size + 1);
    this.places = new Uint32Array(restCount);
  }

  tally({ suffixes, weights }: Lists, start: number, end: number): void {
    const { codes, totals, ends } = this;
    for (let code = 0; code < ends.length; code++) ends[code] = totals[code] = 0;
    for (let at = start; at < end; at++) {
      const code = codes[suffixes[at]];
      totals[code] += weights[at];
      ends[code]++;
    }
  }

  /** After `tally`. */
  split(from: Lists, start: number, end: number): void {
    const { codes, rests, ends, suffixes, weights } = this;
    for (let code = 0, sum = 0; code < ends.length; code++) ends[code] = (sum += ends[code]) - ends[code];
    for (let at = start; at < end; at++) {
      const suffix = from.suffixes[at];
      const place = ends[codes[suffix]]++;
      suffixes[place] = rests[suffix];
      weights[place] = from.weights[at];
    }
  }

  /** Writes the list for X from `end - start` on, and returns where it ends. */
  merge(from: Lists, start: number, end: number): number {
    const { rests, places, suffixes, weights } = this;
    let merged = end - start;
    for (let at = start; at < end; at++) {
      const rest = rests[from.suffixes[at]];
      if (places[rest] > 0) weights[places[rest]] += from.weights[at];
      else {
        suffixes[(places[rest] = merged)] = rest;
        weights[merged++] = from.weights[at];
      }
    }
    for (let at = end - start; at < merged; at++) places[suffixes[at]] = 0;
    return merged;
  }
}

/**
 * For many patterns over a dozen or so attributes. It takes an attribute at a time, and divides the rows and the
 * questions by it. Under X it merges the rows that have become equal, so the lists shrink on every branch.
 */
export class MergingCounter implements BatchCounter {
  private readonly rows: Lists;
  private readonly rowCount: number;
  private readonly steps: readonly Step[];
  private readonly stepOf: readonly Step[];
  private readonly key = new Int32Array(2);
  private questions = new Int32Array(64 * QUESTION_WORDS);
  private length = 0;
  private results = new Float64Array();

  constructor(table: CountTable) {
    const sizes = domainSizesOf(table.attributes);
    const order = orderOf(sizes);
    const { words, shifts, masks } = layoutOf(sizes);
    const { byDepth, ofRow } = suffixesOf(table, order);
    this.rows = { suffixes: ofRow, weights: table.counts };
    this.rowCount = rowCountOf(table);
    this.steps = order.map(
      (at, depth) => new Step(byDepth[depth], sizes[at], words[depth], shifts[depth], masks[depth]),
    );
    this.stepOf = sizes.map((_, at) => this.steps[order.indexOf(at)]);
  }

  focus(pattern: Pattern): void {
    const { key, stepOf } = this;
    key[0] = key[1] = 0;
    for (let at = 0; at < stepOf.length; at++) key[stepOf[at].word] |= (pattern[at] + 1) << stepOf[at].shift;
  }

  ask(one = -1, other = one): void {
    const at = QUESTION_WORDS * this.length;
    if (at === this.questions.length) this.questions = withRoom(this.questions, at);
    const { questions } = this;
    questions[at] = this.key[0];
    questions[at + 1] = this.key[1];
    questions[at + 2] = this.length++;
    if (one < 0) return;
    const first = this.stepOf[one];
    const second = this.stepOf[other];
    questions[at + first.word] &= ~(first.mask << first.shift);
    questions[at + second.word] &= ~(second.mask << second.shift);
  }

  answers(): Float64Array {
    const { questions, length, rows } = this;
    const results = (this.results = new Float64Array(length));
    this.length = 0;
    this.descend(
      0,
      rows,
      0,
      rows.weights.length,
      questions,
      new Int32Array(QUESTION_WORDS * length),
      0,
      length,
      this.rowCount,
    );
    return results;
  }

  /** A question's digits are cleared as it goes down, so it is answered once it is all zeros. */
  private descend(
    depth: number,
    rows: Lists,
    start: number,
    end: number,
    questions: Int32Array,
    spare: Int32Array,
    first: number,
    last: number,
    total: number,
  ): void {
    const { results } = this;
    const step = this.steps[depth];
    const { word, shift, mask, totals, ends, questionEnds } = step;
    const keep = ~(mask << shift);
    step.tally(rows, start, end);
    for (let digit = 0; digit < questionEnds.length; digit++) questionEnds[digit] = 0;
    for (let at = QUESTION_WORDS * first; at < QUESTION_WORDS * last; at += QUESTION_WORDS) {
      const digit = (questions[at + word] >>> shift) & mask;
      if (((questions[at + word] & keep) | questions[at + 1 - word]) !== 0) questionEnds[digit]++;
      else results[questions[at + 2]] = digit === 0 ? total : totals[digit - 1];
    }
    let goOn = first;
    for (let digit = 0; digit < questionEnds.length; digit++)
      questionEnds[digit] = (goOn += questionEnds[digit]) - questionEnds[digit];
    if (goOn === first) return;
    for (let at = QUESTION_WORDS * first; at < QUESTION_WORDS * last; at += QUESTION_WORDS) {
      const rest = questions[at + word] & keep;
      if ((rest | questions[at + 1 - word]) === 0) continue;
      const place = QUESTION_WORDS * questionEnds[(questions[at + word] >>> shift) & mask]++;
      spare[place + word] = rest;
      spare[place + 1 - word] = questions[at + 1 - word];
      spare[place + 2] = questions[at + 2];
    }

    if (questionEnds[0] < goOn) step.split(rows, start, end);
    for (let code = 0; code < ends.length; code++) {
      if (questionEnds[code] === questionEnds[code + 1] || totals[code] === 0) continue;
      this.descend(
        depth + 1,
        step,
        code > 0 ? ends[code - 1] : 0,
        ends[code],
        spare,
        questions,
        questionEnds[code],
        questionEnds[code + 1],
        totals[code],
      );
    }
    if (questionEnds[0] === first || start === end) return;
    this.descend(
      depth + 1,
      step,
      end - start,
      step.merge(rows, start, end),
      spare,
      questions,
      first,
      questionEnds[0],
      total,
    );
  }
}
