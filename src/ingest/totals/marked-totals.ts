// Totals that say so: by a word, or by the empty cells of ROLLUP and CUBE.
import type { CountLines, LineColumn } from './count-lines.js';
import { Mark } from './marks.js';
import { evidenceOf, groupsOf, isClose, outcomesOf, Role, type Outcome, type Sums } from './sums.js';

export interface Verdicts {
  /** By their position among the lines. */
  readonly totals: ReadonlySet<number>;
  readonly doubts: ReadonlySet<number>;
}

/** Lines times sets of columns. A table with weights and many empty cells has more sets than are worth trying. */
const MOST_WORK = 2e7;
const SMALL_TABLE = 2000;
/** Smaller sums are too often equal by chance. */
const FEWEST_TO_STACK = 30;

const strongestMark = ({ marks }: LineColumn): number => marks.reduce((most, mark) => Math.max(most, mark), 0);
const bitCount = (mask: number): number => mask.toString(2).replaceAll('0', '').length;

/** What the sums of one set of columns say of lines that have no more than an empty cell or a word like "All". */
function judge(outcomes: readonly Outcome[], isWorded: boolean, isBacked: boolean): 'proved' | 'doubt' | undefined {
  const count = (...results: Outcome['result'][]): number =>
    outcomes.filter(({ result }) => results.includes(result)).length;
  const equal = outcomes.filter(({ result }) => result === 'equal');
  const bits = evidenceOf(equal);
  const addsUp = equal.some(({ parts }) => parts.length > 1);
  const holds = equal.length > 0 && count('unequal', 'near') === 0;
  const isEverywhere = count('unequal', 'absent') === 0;
  if (holds && isWorded && (addsUp || bits >= 5)) return 'proved';
  if (holds && ((isEverywhere && (isBacked || bits >= (addsUp ? 5 : 16))) || (addsUp && bits >= 20))) return 'proved';
  if (isEverywhere && (addsUp || bits >= 10 || count('near') > 1)) return 'doubt';
  return addsUp && bits >= 10 && 2 * equal.length >= outcomes.length ? 'doubt' : undefined;
}

/** Compares the lines on one choice of columns. */
class Attempt implements Verdicts {
  readonly totals = new Set<number>();
  readonly doubts = new Set<number>();
  private readonly marked: readonly LineColumn[];
  /** By line, with a bit for each marked column: where it has any mark, a word like "All", and one like "Total". */
  private readonly masks: Uint32Array;
  private readonly likely: Uint32Array;
  private readonly said: Uint32Array;
  /** The columns in which a word like "All" has proved to be an ordinary value. */
  private ordinary = 0;
  /** For each set of columns whose totals are proved, the groups that have had theirs. */
  private readonly proved = new Map<number, Set<number>>();

  constructor(
    private readonly lines: CountLines,
    private readonly columns: readonly LineColumn[],
    private readonly sums: Sums,
  ) {
    const { length } = lines.weights;
    this.marked = columns.filter(strongestMark).slice(0, 30);
    [this.masks, this.likely, this.said] = [0, 1, 2].map(() => new Uint32Array(length));
    this.marked.forEach(({ codes, marks }, bit) => {
      for (let line = 0; line < length; line++) {
        const mark = marks[codes[line]];
        if (mark) this.masks[line] |= 1 << bit;
        if (mark === Mark.likely) this.likely[line] |= 1 << bit;
        if (mark === Mark.total) this.said[line] |= 1 << bit;
      }
    });
  }

  private saysTotal(line: number): boolean {
    return this.said[line] !== 0 || this.lines.namesGroup[line] !== 0;
  }

  private masksToTry(): number[] {
    const { weights } = this.lines;
    const sizes = new Map<number, number>();
    const worded = new Set<number>();
    this.masks.forEach((mask, line) => {
      sizes.set(mask, (sizes.get(mask) ?? 0) + (weights[line] || 0));
      if (this.saysTotal(line) || this.likely[line]) worded.add(mask);
    });
    // Totals over the whole table weigh as much as its plain lines do.
    const least = weights.length > SMALL_TABLE ? 0.98 * (sizes.get(0) ?? 0) : 0;
    const worth = (mask: number): number => (worded.has(mask) ? Infinity : (sizes.get(mask) as number));
    return [...sizes.keys()]
      .filter((mask) => mask !== 0 && worth(mask) >= least)
      .sort((a, b) => worth(b) - worth(a) || 0)
      .slice(0, Math.min(256, Math.max(8, MOST_WORK / weights.length / this.columns.length)))
      .sort((a, b) => bitCount(a) - bitCount(b) || a - b);
  }

  private roleOf(line: number, mask: number): number {
    if (this.totals.has(line)) return Role.none;
    const isTotalHere = (this.said[line] & mask) !== 0 || this.lines.namesGroup[line] !== 0;
    if ((this.masks[line] & mask) !== mask) return isTotalHere ? Role.none : Role.part;
    return isTotalHere ? Role.candidate : Role.either;
  }

  /** Whether a set of columns is proved, or is made of sets that are. */
  private isImplied(mask: number): boolean {
    return [...this.proved.keys()].reduce((union, part) => (part & ~mask ? union : union | part), 0) === mask;
  }

  /** Takes the totals over one set of columns. */
  private tryMask(mask: number): void {
    const others = this.columns.filter(
      (column) => !(mask & (1 << this.marked.indexOf(column))) || !this.marked.includes(column),
    );
    const done = this.proved.get(mask) ?? new Set<number>();
    const roles = Uint8Array.from(this.masks, (_, line) => this.roleOf(line, mask));
    const groups = groupsOf(others, roles.length);
    // A missing value that equals the rest of its group is real if the group's total, found before, is twice as much.
    const halves = new Set<string>();
    for (const line of this.totals)
      if ((this.masks[line] & mask) === mask) halves.add(`${groups[line]} ${this.sums.weights[line] / 2}`);
    const isReal = ({ group, totals: [line] }: Outcome): boolean =>
      roles[line] === Role.either && halves.has(`${group} ${this.sums.weights[line]}`);
    const outcomes = outcomesOf(this.sums, groups, roles).filter(
      (outcome) => !done.has(outcome.group) && !isReal(outcome),
    );
    // A group that is itself marked in another column may still hold totals of that column, which spoil its sum.
    const plain = outcomes.filter(({ line }) => (this.masks[line] & ~mask) === 0);
    const judged = plain.length > 0 ? plain : outcomes;
    const hasMark = (marks: Uint32Array): boolean =>
      judged.some(({ totals }) => totals.some((line) => marks[line] & mask));
    const isSaid = judged.some(
      ({ result, totals }) => ['equal', 'possible'].includes(result) && roles[totals[0]] === Role.candidate,
    );
    const verdict =
      this.isImplied(mask) || isSaid
        ? 'proved'
        : judge(judged, hasMark(this.likely) || hasMark(this.said), this.totals.size > 0);
    if (verdict === 'proved') this.proved.set(mask, done);
    for (const { group, result, totals, tooSmall } of outcomes) {
      if (verdict === 'proved' && (result === 'equal' || result === 'possible')) {
        done.add(group);
        for (const line of totals) this.totals.add(line);
      } else if (verdict === 'doubt') for (const line of totals) this.doubts.add(line);
      if (verdict !== 'proved') for (const line of tooSmall) this.ordinary |= this.likely[line] & mask;
    }
  }

  /** A line that says only "Subtotal" belongs to the lines just above it, or just below. */
  private tryNeighbours(): void {
    const { weights, tolerance } = this.sums;
    for (const order of [[...weights.keys()], [...weights.keys()].reverse()]) {
      let [sum, parts] = [0, 0];
      for (const line of order) {
        if (this.saysTotal(line) || this.totals.has(line)) {
          if (parts > 0 && isClose(weights[line], sum, tolerance)) this.totals.add(line);
          [sum, parts] = [0, 0];
        } else [sum, parts] = [sum + weights[line], parts + 1];
      }
    }
  }

  /** A table by sex above one by race, as GROUPING SETS writes them, counts everyone twice. */
  private doubtStackedTables(): void {
    const tables = new Map<number, { lines: number[]; size: number }>();
    this.masks.forEach((mask, line) => {
      if (this.totals.has(line)) return;
      const table = tables.get(mask) ?? { lines: [], size: 0 };
      table.lines.push(line);
      tables.set(mask, Object.assign(table, { size: table.size + (this.sums.weights[line] || 0) }));
    });
    const [first, ...others] = [...tables.values()].sort((a, b) => b.size - a.size);
    if (!first || tables.get(0) === first || first.size < FEWEST_TO_STACK) return;
    const isCounts = ({ lines, size }: typeof first): boolean => lines.length > 1 && size > lines.length;
    for (const table of others.filter((other) => other.size === first.size && isCounts(other) && isCounts(first)))
      for (const line of table.lines) this.doubts.add(line);
  }

  run(): Verdicts {
    const masks = this.masksToTry();
    // One set's totals may hide another's until they are gone.
    for (let round = 0, before = -1; round <= 2 * masks.length && this.totals.size > before; round++) {
      before = this.totals.size;
      this.doubts.clear();
      for (const mask of masks) this.tryMask(mask);
    }
    const unproved = (): number[] => [...this.masks.keys()].filter((line) => !this.totals.has(line));
    if (unproved().some((line) => this.saysTotal(line))) this.tryNeighbours();
    for (const line of unproved())
      if (this.saysTotal(line) || this.likely[line] & ~this.ordinary) this.doubts.add(line);
    this.doubtStackedTables();
    for (const line of this.totals) this.doubts.delete(line);
    return this;
  }
}

/**
 * Other columns may hold what sets the lines apart, but also rates, codes and notes that differ on a total's line. No
 * name tells which, so several choices are tried, from nearly all columns down to those with a mark.
 */
export function columnChoices({ columns, weights }: CountLines): LineColumn[][] {
  const marks = new Map(columns.map((column) => [column, strongestMark(column)]));
  const isMarked = (column: LineColumn): boolean => marks.get(column) !== Mark.none;
  const isWorded = (column: LineColumn): boolean => (marks.get(column) as number) > Mark.open;
  const tests: ((column: LineColumn) => boolean)[] = [
    (column) => column.isWanted || isMarked(column) || column.texts.length < weights.length,
    (column) => column.isWanted || isMarked(column) || !column.isNumeric,
    (column) => column.isWanted || isWorded(column) || !column.isNumeric,
    (column) => column.isWanted || isMarked(column),
    (column) => column.isWanted || isWorded(column) || (isMarked(column) && !column.isNumeric),
    (column) => isWorded(column) || (isMarked(column) && (column.isWanted || !column.isNumeric)),
  ];
  const choices = tests.map((test) => columns.filter(test));
  return [...new Map(choices.map((choice) => [choice.map(({ position }) => position).join(), choice])).values()];
}

/** A large table whose only marks are a minority of empty cells has missing values, and needs no closer look. */
function mayHaveTotals({ columns, weights, namesGroup }: CountLines): boolean {
  const marked = columns.filter(strongestMark);
  if (namesGroup.includes(1) || marked.some((column) => strongestMark(column) > Mark.open)) return true;
  if (weights.length <= SMALL_TABLE) return marked.length > 0;
  const isOpen = new Uint8Array(weights.length);
  for (const { codes, marks } of marked)
    for (let line = 0; line < isOpen.length; line++) isOpen[line] |= marks[codes[line]];
  const sizes = [0, 0];
  for (let line = 0; line < isOpen.length; line++) sizes[isOpen[line]] += weights[line] || 0;
  return sizes[1] >= 0.98 * sizes[0];
}

export function findMarkedTotals(lines: CountLines, sums: Sums): Verdicts {
  const attempts: Verdicts[] = [];
  if (!mayHaveTotals(lines)) return { totals: new Set(), doubts: new Set() };
  for (const columns of columnChoices(lines)) {
    const attempt = new Attempt(lines, columns, sums).run();
    if (attempt.totals.size > 0 && attempt.doubts.size === 0 && sums.weights.length > SMALL_TABLE) return attempt;
    attempts.push(attempt);
  }
  const isSettled = ({ totals, doubts }: Verdicts): number => Number(totals.size > 0 && doubts.size === 0);
  const [best] = attempts.toSorted((a, b) => isSettled(b) - isSettled(a) || b.totals.size - a.totals.size);
  if (best.totals.size > 0) return best;
  // A word is cleared by any one choice that shows it to be a value. Empty cells are in doubt if any choice finds them so.
  const isWorded = (line: number): boolean => lines.columns.some(({ codes, marks }) => marks[codes[line]] > Mark.open);
  const doubts = attempts.flatMap((attempt) => [...attempt.doubts]);
  const stands = (line: number): boolean => !isWorded(line) || attempts.every((attempt) => attempt.doubts.has(line));
  return { totals: best.totals, doubts: new Set(doubts.filter(stands)) };
}
