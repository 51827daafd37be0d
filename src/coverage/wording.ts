/** Whole numbers are done by hand, since the first use of a locale is a twentieth of a short command's time. */
export const formatCount = (count: number): string =>
  Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');

/** Such as "1 row" or "1,200 rows". */
export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

/** What a version counts. */
export type Unit = 'row' | 'person';

export const pluralOf = (unit: Unit = 'row'): string => (unit === 'row' ? 'rows' : 'people');

/** Such as "1 person" or "1,200 people". */
export const unitsOf = (count: number, unit: Unit = 'row'): string =>
  `${formatCount(count)} ${count === 1 ? unit : pluralOf(unit)}`;

/** Such as "15%" or "0.55%". It never rounds to 0% or 100% what is not. */
export function formatShare(share: number): string {
  const percent = 100 * share;
  if (percent > 0 && percent < 0.01) return 'under 0.01%';
  if (percent > 99.9 && share < 1) return 'over 99.9%';
  return `${Number(percent > 99 ? percent.toFixed(1) : percent.toPrecision(2))}%`;
}

/** Such as "a", "a and b" or "a, b and c". */
export function listOf(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** Expected rows: whole from 10 up, and with a decimal below that. */
export const formatExpected = (rows: number): string =>
  rows >= 10 ? formatCount(Math.round(rows)) : String(Number(rows.toFixed(1)));

/** What a level means, such as "groups of up to 2 attributes". */
export const groupsUpTo = (level: number): string =>
  level === 1 ? 'groups of a single attribute' : `groups of up to ${level} attributes`;
