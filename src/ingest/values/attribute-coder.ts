import { textOf, type Cell } from '../formats/table.js';
import type { AttributePlan } from '../inherit.js';
import { checkLimit } from '../limits.js';
import type { DateOrder, ImportLimits } from '../types.js';
import { quote } from '../wording.js';
import { Binner } from './binner.js';
import { CellMemo } from './cell-memo.js';
import { MissingCodes } from './missing-codes.js';
import { withDecimalPoint, type NumberReader } from './numbers.js';
import { detach, plainNumber, requireStorable, valueKey } from './spelling.js';
import { Vocabulary } from './vocabulary.js';

/** One way in which a column writes a value. Which value it is may be known only after the last row. */
export interface Spelling {
  readonly text: string;
  /** Equal for the spellings of one value. */
  readonly key: string;
  /** The value, where the attribute's definition settles it. */
  readonly value?: string;
}

export interface CoderSettings {
  readonly missingValues: readonly string[];
  readonly limits: ImportLimits;
  readonly placeOf: (line: number) => string;
  /** Whether the user said that a comma marks decimals. */
  readonly decimalComma: boolean;
  /** For an attribute with bins. */
  readonly numbers?: NumberReader;
  /** Whether a cell like 2 is the bin of that label, rather than the number. */
  readonly preferLabels: boolean;
  readonly dateOrder?: DateOrder;
  /** The column's value labels, by code. */
  readonly labels?: ReadonlyMap<string, string>;
  /** Whether a text that fits no one bin becomes a value of its own, rather than being refused. */
  readonly lenient?: boolean;
}

/** A value has this many spellings on average before they count against the limit on values. */
const SPELLINGS_PER_VALUE = 16;

/** Gives each cell of a column the code of its spelling. */
export class AttributeCoder {
  readonly memo = new CellMemo((cell, line) => this.codeOf(cell, line));
  readonly spellings: Spelling[] = [];
  readonly vocabulary: Vocabulary;
  readonly binner?: Binner;
  /** Is shown the numbers that go into bins. */
  readonly missingCodes = new MissingCodes();
  /** Whether some cell was a number, and no label of a bin. */
  sawMeasurement = false;
  /** Whether some cell was counted in the bin of its label although, as a number, it lies in another. */
  sawDoubtfulLabel = false;
  private readonly codes = new Map<string, number>();
  private readonly keys = new Set<string>();
  /** Whether some value of the definition, or some text for missing, can be taken for a number. */
  private readonly namesNumbers: boolean;

  constructor(
    readonly plan: AttributePlan,
    private readonly settings: CoderSettings,
  ) {
    const { missingValues, numbers, labels } = settings;
    const { name, bins } = plan.definition;
    this.binner = bins && numbers && new Binner({ ...settings, name, bins, numbers });
    this.vocabulary = new Vocabulary(plan.definition, missingValues, labels);
    this.namesNumbers = [...this.vocabulary.declared, ...this.vocabulary.missingKeys].some((text) =>
      /^[\d\s.,'+\-e]+$/i.test(text),
    );
    // A bin's code is its position.
    if (plan.definition.bins) for (const value of this.vocabulary.declared) this.add(value, valueKey(value), value);
  }

  get hasLabels(): boolean {
    return !!this.settings.labels;
  }

  private codeOf(cell: Cell, line: number): number {
    const { numbers, decimalComma } = this.settings;
    const text = typeof cell === 'number' ? (plainNumber(String(cell)) ?? String(cell)) : textOf(cell);
    const number = numbers?.read(typeof cell === 'number' ? cell : text, line) ?? NaN;
    const cuts = this.plan.definition.bins?.cuts;
    const bin = this.binner?.ofNumber(number, text);
    if (bin !== undefined && !this.namesNumbers) return this.measured(number, bin);

    const written =
      decimalComma && typeof cell === 'string' && /[.,]/.test(text) ? withDecimalPoint(text, ',') : undefined;
    const key = valueKey(written ?? text);
    const value = this.vocabulary.valueOf(text, key) ?? (written && this.vocabulary.valueOf(text, valueKey(text)));
    if (cuts && value === undefined) {
      this.sawMeasurement = true;
      const found = bin === undefined ? this.binner?.ofText(text, line) : this.measured(number, bin);
      if (found !== undefined) return found;
    }
    if (cuts && value !== undefined) {
      const code = this.codes.get(value) ?? this.add(value, valueKey(value), value);
      if (bin === undefined || code === bin || code > cuts.length) return code;
      if (!this.settings.preferLabels) return bin;
      this.sawDoubtfulLabel = true;
      return code;
    }
    const known = this.codes.get(text);
    if (known !== undefined && this.spellings[known].key === key) return known;
    if (value === undefined)
      requireStorable(text, `${this.settings.placeOf(line)}, in ${quote(this.plan.definition.name)},`);
    return this.add(detach(text), detach(key), value);
  }

  private measured(number: number, bin: number): number {
    this.missingCodes.add(number);
    return bin;
  }

  private add(text: string, key: string, value: string | undefined): number {
    this.keys.add(value ?? key);
    const values = Math.max(this.keys.size, this.spellings.length / SPELLINGS_PER_VALUE - this.vocabulary.recodedCount);
    checkLimit(
      this.settings.limits,
      'maxValuesPerAttribute',
      values,
      `Attribute ${quote(this.plan.definition.name)} has`,
    );
    this.codes.set(text, this.spellings.length);
    return this.spellings.push({ text, key, value }) - 1;
  }
}
