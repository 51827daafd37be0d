import { textOf, type Cell } from '../formats/table.js';
import type { OpenFile } from '../open-file.js';
import { weightsOf, type RowWeights, type WeightRules } from '../row-weights.js';
import { CellMemo } from '../values/cell-memo.js';
import { detach, fold, valueKey } from '../values/spelling.js';
import { groupNamedBy, isLeukaemia, Mark, markOf } from './marks.js';

/** A column with more values than this holds measures or identifiers. Its other values are not told apart. */
const MOST_VALUES = 20_000;
/** A wider table is rows of answers with a weight. Only its attributes and its first columns are looked at. */
const MOST_COLUMNS = 24;
const NUMERIC = /^[\s(<>~$€£+-]*[\d.][\d\s.,%()*e–+-]*$/i;
const TYPE_DEFAULT = /^(0|(1970-01-01|0000-00-00)( 00:00:00)?)?$/;
const LEAST_GRAND_TOTAL = 20;

export interface LineColumn {
  readonly position: number;
  /** Whether the import reads it. */
  readonly isWanted: boolean;
  /** The code of each line's value. */
  readonly codes: Uint16Array;
  /** By code. */
  readonly texts: readonly string[];
  readonly marks: Uint8Array;
  readonly isNumeric: boolean;
}

/** The lines of a count table, small enough to hold. */
export interface CountLines {
  readonly columns: readonly LineColumn[];
  /** NaN where a count is not known. */
  readonly weights: readonly number[];
  /** By line: whether it says "North Total". Its cell then has the code of "North". */
  readonly namesGroup: Uint8Array;
  readonly lineNumbers: readonly number[];
}

class ColumnCoder {
  readonly texts: string[] = [];
  readonly marks: number[] = [];
  codes = new Uint16Array(256);
  private readonly byKey = new Map<string, number>();
  private readonly memo = new CellMemo((cell) => this.codeOf(textOf(cell)));
  isFull = false;

  constructor(
    readonly position: number,
    private readonly missingKeys: ReadonlySet<string>,
  ) {}

  private codeOf(text: string): number {
    const key = fold(text);
    const known = this.byKey.get(key);
    if (known !== undefined) return known;
    const mark = markOf(text) || (this.missingKeys.has(valueKey(text)) ? Mark.open : Mark.none);
    this.isFull ||= this.texts.length >= MOST_VALUES;
    if (this.isFull && (!mark || this.texts.length >= 2 * MOST_VALUES)) return this.marks.indexOf(Mark.none);
    this.byKey.set(detach(key), this.texts.length);
    this.marks.push(mark);
    return this.texts.push(detach(text)) - 1;
  }

  add(at: number, cell: Cell): void {
    if (at === this.codes.length) {
      const codes = new Uint16Array(2 * at);
      codes.set(this.codes);
      this.codes = codes;
    }
    this.codes[at] = this.isFull && typeof cell === 'number' ? this.marks.indexOf(Mark.none) : this.memo.get(cell, 0);
  }

  /** Gives "North Total" the code of "North", and notes its lines. */
  joinNamedGroups(namesGroup: Uint8Array): void {
    const groups = this.texts.map((text, code) =>
      this.marks[code] === Mark.likely ? this.byKey.get(groupNamedBy(text) ?? '\0') : undefined,
    );
    if (groups.every((group) => group === undefined)) return;
    namesGroup.forEach((_, at) => {
      const group = groups[this.codes[at]];
      if (group !== undefined) [this.codes[at], namesGroup[at]] = [group, 1];
    });
    groups.forEach((group, code) => group !== undefined && (this.marks[code] = Mark.none));
  }
}

/**
 * ClickHouse's ROLLUP and CUBE write a type's default in place of NULL. A zero is nearly always a value, so it is a mark
 * only where a line has nothing else, and all the lines add up to a multiple of it, as they do of a grand total.
 */
function markDefaults(coders: readonly ColumnCoder[], weights: readonly number[]): void {
  const top = weights.reduce((best, weight, line) => (weight > weights[best] ? line : best), 0);
  const levels = weights.reduce((total, weight) => total + weight, 0) / weights[top];
  if (coders.length < 2 || !Number.isInteger(levels) || levels < 3 || !(weights[top] >= LEAST_GRAND_TOTAL)) return;
  const isAlone = weights.indexOf(weights[top], top + 1) < 0;
  if (isAlone && coders.every(({ texts, codes }) => TYPE_DEFAULT.test(texts[codes[top]])))
    for (const { marks, codes } of coders) marks[codes[top]] = Mark.open;
}

/** `attributes` has the names of each column that the import reads. */
export async function readCountLines(
  file: OpenFile,
  rules: WeightRules,
  attributes: readonly (readonly string[])[],
): Promise<CountLines> {
  const { columns } = file;
  const counts = weightsOf(file, rules) as RowWeights;
  const wanted = new Set(attributes.map((names) => columns.findAny(names)));
  const missingKeys = new Set(rules.missingValues?.map(valueKey));
  const coders = [...columns.names.keys()]
    .filter((position) => position !== counts.position && (position < MOST_COLUMNS || wanted.has(position)))
    .map((position) => new ColumnCoder(position, missingKeys));
  const weightOf = new CellMemo((cell, line) => counts.weightIn(cell, line) ?? Infinity);
  const [weights, lineNumbers]: number[][] = [[], []];
  await file.table.scan(
    (cells, line) => {
      for (const coder of coders) coder.add(weights.length, cells[coder.position]);
      const weight = weightOf.get(cells[counts.position], line);
      weights.push(weight === Infinity ? NaN : weight);
      lineNumbers.push(line);
    },
    { used: [counts.position, ...coders.map(({ position }) => position)], codes: [counts.position] },
  );
  if (!file.settleNumbers([], counts, [])) return readCountLines(file, rules, attributes);
  const namesGroup = new Uint8Array(weights.length);
  for (const coder of coders) coder.joinNamedGroups(namesGroup);
  markDefaults(
    coders.filter(({ position }) => wanted.has(position) || position < counts.position),
    weights,
  );
  return {
    weights,
    lineNumbers,
    namesGroup,
    columns: coders
      .filter(({ texts }) => texts.length > 1)
      .map(({ position, codes, texts, marks }) => {
        const plain = texts.filter((_, code) => !marks[code]);
        return {
          position,
          isWanted: wanted.has(position),
          codes,
          texts,
          marks: Uint8Array.from(marks, (mark, code) => (mark && isLeukaemia(texts[code], texts) ? Mark.none : mark)),
          isNumeric: plain.filter((text) => NUMERIC.test(text)).length * 2 >= Math.max(1, plain.length),
        };
      }),
  };
}
