const numbers = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const shares = new Intl.NumberFormat('en', { style: 'percent', maximumFractionDigits: 1 });
const times = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const lists = new Intl.ListFormat('en-GB');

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

export const linesOf = (text: string): string[] =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

export const optionalNumber = (text: string): number | undefined => (text === '' ? undefined : Number(text));
