import type { DateOrder } from '../types.js';
import type { Span } from './spans.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DAY = 86_400_000;

const TIME = String.raw`(?:[t ,:]+\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?\s?(?:[ap]m)?\s?(?:z|utc|[+-]\d\d(?::?\d\d)?)?)?`;
const pattern = (date: string): RegExp => new RegExp(`^${date}${TIME}$`);

const YEAR_FIRST = pattern(String.raw`(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)`);
const YEAR_LAST = pattern(String.raw`(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})`);
const UNAMBIGUOUS = [
  YEAR_FIRST,
  pattern(String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?[-/. ]*(?<month>[a-z]{3,9})[-/., ]*(?<year>\d{4})`),
  pattern(String.raw`(?<month>[a-z]{3,9})[-. ]+(?<day>\d\d?)(?:st|nd|rd|th)?[-, ]+(?<year>\d{4})`),
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<year>\d{4})[-/](?<month>\d\d)$/,
  /^(?<month>[a-z]{3,9}|\d\d?(?=\/))[-/. ]+(?<year>\d{4})$/,
];

/** Dates are measured in years, so that a cut at 1970 is a cut at 1970-01-01. */
function yearsAt(time: number): number {
  const year = new Date(time).getUTCFullYear();
  const start = Date.UTC(year, 0);
  return year + (time - start) / (Date.UTC(year + 1, 0) - start);
}

/** The day, or without one the whole month. Undefined if the calendar has none such. */
function spanOf(year: number, month: number, day?: number): Span | undefined {
  const start = new Date(Date.UTC(year, month - 1, day ?? 1));
  if (start.getUTCFullYear() !== year || start.getUTCMonth() !== month - 1) return undefined;
  const low = yearsAt(start.getTime());
  return day === undefined ? { low, high: yearsAt(Date.UTC(year, month)), open: true } : { low, high: low };
}

/** What a date means in each order of day and month in which it is one. The time of day plays no part. */
export function readDate(text: string): Partial<Record<DateOrder, Span>> | undefined {
  if (text.length > 40) return undefined;
  const lower = text.toLowerCase();
  for (const form of UNAMBIGUOUS) {
    const { year, month, day } = form.exec(lower)?.groups ?? {};
    if (!year) continue;
    const number = Number(month) || MONTHS.findIndex((name) => name.startsWith(month)) + 1;
    const span = spanOf(Number(year), number, day === undefined ? undefined : Number(day));
    return span && { DMY: span, MDY: span };
  }
  const [, first, , second, year] = YEAR_LAST.exec(lower)?.map(Number) ?? [];
  if (year === undefined) return undefined;
  const [DMY, MDY] = [spanOf(year, second, first), spanOf(year, first, second)];
  return (DMY ?? MDY) && { DMY, MDY };
}

/** For a guess at what a column holds: the date in years, in whichever order it is one, or NaN. */
export function parseAnyDate(text: string): number {
  const readings = readDate(text);
  return (readings?.DMY ?? readings?.MDY)?.low ?? NaN;
}

/** A cut written as 1970, 1970-06 or 1970-06-15, as its first day in full. Undefined for other text. */
export function fullDate(text: string): string | undefined {
  if (!/^\d{4}(-\d\d){0,2}$/.test(text)) return undefined;
  const full = `${text}-01-01`.slice(0, 10);
  return readDate(full) && full;
}

export function dateAt(years: number): string {
  const year = Math.floor(years);
  const days = Math.round(((years - year) * (Date.UTC(year + 1, 0) - Date.UTC(year, 0))) / DAY);
  return new Date(Date.UTC(year, 0, 1 + days)).toISOString().slice(0, 10);
}
