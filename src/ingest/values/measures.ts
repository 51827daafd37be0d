import type { Bins } from '../types.js';
import { suggestCuts } from './bins.js';
import { dateAt, parseAnyDate } from './dates.js';
import { MissingCodes } from './missing-codes.js';
import { parseAnyNumber, type DecimalSeparator } from './numbers.js';
import { readSpan, type Span } from './spans.js';

export interface Measure {
  readonly number: number;
  readonly weight: number;
}

/** A column's values as quantities. */
export interface Measures {
  readonly areDates: boolean;
  /** In rising order, without the codes for missing. A range is at its lower end. */
  readonly sorted: readonly Measure[];
  /** The values such as "90+", which a cut must not split. */
  readonly ranges: readonly Span[];
  readonly codes: MissingCodes;
}

type Values = readonly { readonly value: string; readonly rowCount: number }[];

const isDate = (text: string, separator?: DecimalSeparator): boolean =>
  Number.isNaN(parseAnyNumber(text, separator)) && !Number.isNaN(parseAnyDate(text));

/** Undefined unless most of the values are numbers, ages such as "058Y", or dates. */
export function measuresOf(values: Values, separator?: DecimalSeparator): Measures | undefined {
  const commonest = values.slice(0, 50).map(({ value }) => value);
  const isMost = (test: (text: string) => boolean): boolean => 2 * commonest.filter(test).length > commonest.length;
  const spanOf = (text: string): Span | undefined => {
    const number = parseAnyNumber(text, separator);
    return Number.isFinite(number) ? { low: number, high: number } : readSpan(text, separator);
  };
  const areDates = isMost((text) => isDate(text, separator));
  if (!areDates && !isMost((text) => [spanOf(text)].some((span) => span && span.low === span.high))) return undefined;
  const codes = new MissingCodes();
  const ranges: Span[] = [];
  const days = new Map<string, number>();
  const all = values.flatMap(({ value, rowCount: weight }) => {
    if (areDates) {
      const day = /^\d{4}-\d\d-\d\d[ T]/.test(value) ? value.slice(0, 10) : value;
      return [{ number: days.get(day) ?? (days.set(day, parseAnyDate(day)).get(day) as number), weight }];
    }
    const span = spanOf(value);
    if (span && span.low < span.high) ranges.push(span);
    else if (span) codes.add(span.low);
    return [{ number: span?.low ?? NaN, weight }];
  });
  const far = new Set(codes.settle().codes);
  const sorted = all
    .filter(({ number }) => Number.isFinite(number) && !far.has(number))
    .sort((a, b) => a.number - b.number);
  return { areDates, sorted, ranges, codes };
}

/** The cuts that split none of the ranges. */
export function clearOf(ranges: readonly Span[], cuts: readonly number[]): number[] {
  return cuts.filter((cut) => ranges.every(({ low, high, open }) => cut <= low || (open ? cut >= high : cut > high)));
}

/** Near the quartiles: at the start of a year where the dates span enough years, or else of a month, or of a day. */
function suggestDates(sorted: readonly Measure[]): string[] {
  const [first, last] = [sorted[0].number, sorted[sorted.length - 1].number];
  if (last - first >= 4) {
    return suggestCuts(sorted.map(({ number, weight }) => ({ number: Math.floor(number), weight }))).map(dateAt);
  }
  const total = sorted.reduce((sum, { weight }) => sum + weight, 0);
  const dates = [0.25, 0.5, 0.75].map((share) => {
    let left = share * total;
    const { number } = sorted.find(({ weight }) => (left -= weight) < 0) ?? sorted[0];
    return last - first >= 0.3 ? `${dateAt(number + 0.04).slice(0, 8)}01` : dateAt(number);
  });
  return [...new Set(dates)].filter((date) => date > dateAt(first) && date <= dateAt(last));
}

export function suggestBins({ areDates, sorted, ranges }: Measures): Bins | undefined {
  if (sorted.length === 0) return undefined;
  const dates = areDates ? suggestDates(sorted) : undefined;
  const cuts = dates?.map(parseAnyDate) ?? clearOf(ranges, suggestCuts(sorted));
  return cuts.length > 0 ? { cuts, ...(dates && { dates }) } : undefined;
}
