const numbers = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const shares = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });
const times = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const lists = new Intl.ListFormat('en-GB');
const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' });

const NONE = '–';

/** Takes a BigCount's decimal string too. */
export const count = (value: number | string | null | undefined): string =>
  value == null ? NONE : numbers.format(typeof value === 'string' ? BigInt(value) : value);

export const plural = (value: number, one: string, many = `${one}s`): string =>
  `${count(value)} ${value === 1 ? one : many}`;

export function percent(share: number | null | undefined): string {
  if (share == null) return NONE;
  // Rounding must not turn "a few" into none, or "nearly all" into all.
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return shares.format(share);
}

export const when = (instant: string): string => times.format(new Date(instant));

export const listOf = (items: readonly string[]): string => lists.format(items);

export const eitherOf = (items: readonly string[]): string => choices.format(items);

export const linesOf = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

export const optionalNumber = (text: string): number | undefined => (text === '' ? undefined : Number(text));

/** A rate as a percentage, without the noise of multiplying in binary. */
export const asPercentage = (rate: number): number => Number((rate * 100).toPrecision(12));

export const fromPercentage = (percentage: number): number => Number((percentage / 100).toPrecision(12));

/** A margin of error. */
export const points = (margin: number): string =>
  `±${margin < 0.01 ? Number((margin * 100).toPrecision(1)) : Math.round(margin * 100)} points`;

/** An expected count. Its decimal matters only while it is small. */
export const about = (value: number | null): string =>
  value && value < 0.05 ? '<0.1' : count(value && Number(value.toFixed(value < 10 ? 1 : 0)));

export function pValue(p: number): string {
  if (p < 1e-300) return 'p < 1e-300';
  return `p = ${p < 0.001 ? p.toExponential(1) : Number(p.toPrecision(2))}`;
}

/** The start of a day, or of one some days later, in the viewer's time zone. */
export function startOfDay(day: string | undefined, later = 0): string | undefined {
  const start = new Date(`${day}T00:00`);
  start.setDate(start.getDate() + later);
  return Number.isNaN(start.getTime()) ? undefined : start.toISOString();
}
