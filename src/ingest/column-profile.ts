import { MISSING } from '../coverage/pattern.js';
import { textOf, type Cell, type ColumnFacts } from './formats/table.js';
import type { AttributeDefinition, Bins, ColumnPreview } from './types.js';
import { CellMemo } from './values/cell-memo.js';
import { chooseSpellings, type CountedSpelling } from './values/domain.js';
import { parseAnyDate } from './values/dates.js';
import { measuresOf, suggestBins, type Measures } from './values/measures.js';
import { parseAnyNumber, type NumberReader } from './values/numbers.js';
import { likelySeparator } from './values/option-cells.js';
import { personalKindOf } from './values/personal.js';
import { readSpan } from './values/spans.js';
import { compareText, detach, isIdentifierName, isStorable, valueKey } from './values/spelling.js';

/** A column with more different numbers than this is no category. */
const MOST_NUMBERS = 20;
/** Nor is one with more values than this. */
export const MOST_VALUES = 1000;
/** In fewer rows than this, it says nothing that no value comes twice. */
const FEWEST_ROWS_TO_JUDGE = 10;
/** A measurement is still offered with bins if it has this many texts, such as "unknown", among its numbers. */
const MOST_STRAY_TEXTS = 5;
/** With more different dates than this, a column is cut into periods. */
const MOST_DATES = 4;
const SHOWN_VALUES = 50;
const KEPT_LENGTH = 200;
const SAMPLE_SIZE = 2048;

/** The places of the tally that stand for no spelling. */
const MISSING_CELLS = 0;
const OVERFLOW = 1;

export interface ProfileSettings {
  readonly missingKeys: ReadonlySet<string>;
  /** How many spellings to tell apart. */
  readonly capacity: number;
  readonly numbers: NumberReader;
  readonly facts?: ColumnFacts;
}

export interface ColumnDescription {
  readonly preview: ColumnPreview;
  /** A definition with which the column imports, if it is fit to be an attribute. */
  readonly suggestion?: AttributeDefinition;
  /** The same with bins, for any column of quantities. */
  readonly binned?: AttributeDefinition;
  readonly measures?: Measures;
}

/** Tallies one column's cells in bounded memory, and says what kind of column it is. */
export class ColumnProfile {
  private readonly memo = new CellMemo((cell) => this.placeOf(cell));
  private readonly places = new Map<string, number>();
  private readonly rows = [0, 0];
  private capped = false;
  private sawDate = false;
  private readonly strayTexts = new Set<string>();
  /** Evenly spaced cells from among those that found no place, for the cut points. */
  private sample: string[] = [];
  private stride = 1;
  private overflowLines = 0;

  constructor(
    private readonly name: string,
    private readonly settings: ProfileSettings,
  ) {}

  /** Gives false for a cell that found no place. Such cells are sampled, so their order matters. */
  add(cell: Cell, weight: number): boolean {
    // A full tally skips the memo, which a column of ever new cells would only churn.
    const place = this.capped ? this.placeOf(cell) : this.memo.get(cell, 0);
    this.rows[place] += weight;
    if (place === OVERFLOW && this.overflowLines++ % this.stride === 0) this.addToSample(cell);
    return place !== OVERFLOW;
  }

  /** Whether so many new cells would all find a place. */
  hasRoom(cells: number): boolean {
    return this.places.size + cells <= this.settings.capacity;
  }

  private addToSample(cell: Cell): void {
    if (this.sample.push(detach(textOf(cell).slice(0, 40))) < SAMPLE_SIZE) return;
    this.sample = this.sample.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }

  private placeOf(cell: Cell): number {
    const whole = textOf(cell);
    const text = whole.length > KEPT_LENGTH ? `${whole.slice(0, KEPT_LENGTH).replace(/[\ud800-\udbff]$/, '')}…` : whole;
    const known = this.places.get(text);
    if (known !== undefined) return known;
    const { missingKeys, capacity, numbers } = this.settings;
    if (text === '' || text === MISSING || (missingKeys.size > 0 && missingKeys.has(valueKey(text))))
      return MISSING_CELLS;
    if (
      this.strayTexts.size <= MOST_STRAY_TEXTS &&
      !this.isAnotherDate(text) &&
      !Number.isFinite(numbers.read(typeof cell === 'number' ? cell : text, 0))
    ) {
      if (!Number.isNaN(parseAnyDate(text))) this.sawDate = true;
      else if (!readSpan(text)) this.strayTexts.add(detach(text));
    }
    this.capped = this.places.size === capacity;
    if (this.capped) return OVERFLOW;
    this.places.set(detach(text), this.rows.length);
    return this.rows.push(0) - 1;
  }

  /** A column of timestamps has a new one on each row. After the first, their shape is enough. */
  private isAnotherDate(text: string): boolean {
    return this.sawDate && (this.capped ? /^\d.{6,}\d/ : /^[12]\d{3}-[01]\d-[0-3]\d[ T]/).test(text);
  }

  private values(): { value: string; rowCount: number }[] {
    const spellings: CountedSpelling[] = [...this.places].map(([text, place]) => ({
      text,
      key: valueKey(text),
      rows: this.rows[place],
    }));
    const totals = new Map<string, number>();
    for (const { key, rows } of spellings) totals.set(key, (totals.get(key) ?? 0) + rows);
    return [...chooseSpellings(spellings)]
      .map(([key, value]) => ({ value, rowCount: totals.get(key) ?? 0 }))
      .sort((a, b) => b.rowCount - a.rowCount || compareText(a.value, b.value));
  }

  private kindOf(values: ColumnPreview['values'], numbers: readonly number[]): ColumnPreview['kind'] {
    if (values.length === 0) return 'EMPTY';
    const rows = values.reduce((total, { rowCount }) => total + rowCount, 0);
    const isUnique = values[0].rowCount === 1;
    const wordy =
      values.filter(({ value }) => value.length > 40 || value.split(' ', 4).length > 3).length > values.length / 2;
    if (isUnique && rows > 2 && isIdentifierName(this.name)) return 'IDENTIFIER';
    const isVaried =
      (isUnique && rows >= FEWEST_ROWS_TO_JUDGE) || (values.length > MOST_NUMBERS && values.length > rows / 2);
    const isNumeric = numbers.length > values.length / 2;
    if (!isVaried && !this.capped && values.length <= MOST_VALUES && !(isNumeric && numbers.length > MOST_NUMBERS)) {
      return 'CATEGORY';
    }
    if (!isNumeric) return wordy ? 'FREE_TEXT' : 'IDENTIFIER';
    const isSerial =
      isUnique && numbers.every(Number.isInteger) && numbers[numbers.length - 1] - numbers[0] < 2 * numbers.length;
    return isSerial || isIdentifierName(this.name) ? 'IDENTIFIER' : 'MEASUREMENT';
  }

  describe(): ColumnDescription {
    const { name, settings } = this;
    const { separator } = settings.numbers;
    const values = this.values();
    const texts = values.map(({ value }) => value);
    const numbers = texts
      .map((text) => parseAnyNumber(text, separator))
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
    const sampled = this.sample.map((value) => ({ value, rowCount: this.rows[OVERFLOW] / this.sample.length }));
    const measures = measuresOf([...values, ...sampled], separator);
    const personal = measures?.areDates ? undefined : personalKindOf(name, texts);
    let kind = this.kindOf(values, numbers);
    if (measures?.areDates && values.length > MOST_DATES) kind = 'MEASUREMENT';
    else if (personal && kind !== 'FREE_TEXT') kind = 'IDENTIFIER';
    else if (kind === 'IDENTIFIER' && settings.facts?.values?.length && numbers.length === 0) kind = 'CATEGORY';
    const suggestedSeparator =
      personal || values.length > MOST_VALUES ? undefined : (settings.facts?.separator ?? likelySeparator(texts));
    const bins = measures && !personal ? suggestBins(measures) : undefined;
    const hasCuts = kind === 'MEASUREMENT' || (kind === 'CATEGORY' && this.strayTexts.size === 0 && values.length > 4);
    const codes = kind === 'IDENTIFIER' ? [] : (measures?.codes.settle().codes ?? []);
    const preview = {
      name,
      kind,
      distinctValues: values.length,
      distinctValuesCapped: this.capped,
      missingCells: this.rows[MISSING_CELLS],
      values: values.slice(0, SHOWN_VALUES),
      ...(hasCuts && measures && (bins?.dates ? { suggestedDates: bins.dates } : { suggestedCuts: bins?.cuts ?? [] })),
      ...(suggestedSeparator && { suggestedSeparator }),
      ...(codes.length > 0 && { missingCodes: codes.map(String) }),
      ...(personal && { personal }),
    };
    const binned = bins && this.binned(bins);
    const plain = kind === 'CATEGORY' && texts.every(isStorable) ? { name } : undefined;
    return { preview, suggestion: kind === 'MEASUREMENT' ? binned : plain, binned, measures };
  }

  /** Undefined where the import would refuse the bins. */
  private binned(bins: Bins): AttributeDefinition | undefined {
    const texts = [...this.strayTexts].sort(compareText);
    const isReadable =
      this.settings.numbers.isClear &&
      this.sawDate === !!bins.dates &&
      texts.length <= MOST_STRAY_TEXTS &&
      texts.every((text) => text.length < KEPT_LENGTH && isStorable(text));
    return isReadable ? { name: this.name, ...(texts.length > 0 && { values: texts }), bins } : undefined;
  }
}
