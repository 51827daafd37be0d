import { InvalidArgumentError } from 'commander';
import type { Condition } from '../../coverage/pattern.js';
import { wordFor } from '../output/text.js';

type Parser<T> = (text: string) => T;

/** GraphQL's Int. */
const MAX_INT = 2 ** 31 - 1;

export function wholeNumber(least: number, most = MAX_INT): Parser<number> {
  return (text) => {
    const value = /^\d+$/.test(text.trim()) ? Number(text) : NaN;
    if (value > most) throw new InvalidArgumentError(`Give at most ${most}.`);
    if (!(value >= least)) throw new InvalidArgumentError(`Give a whole number from ${least}.`);
    return value;
  };
}

export function bigCount(text: string): bigint {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number from 1.');
  return BigInt(text);
}

export function decimal(text: string): number {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim())) {
    throw new InvalidArgumentError(`${JSON.stringify(text)} is no number. Write one such as 21 or 0.05.`);
  }
  return Number(text);
}

export const wordsFor = (constants: readonly string[]): string => constants.map(wordFor).join(', ');

/** Takes `deep-diver` and the API's `DEEP_DIVER` alike. */
export function oneOf<T extends string>(constants: readonly T[]): Parser<T> {
  return (text) => {
    const found = constants.find((constant) => wordFor(constant) === wordFor(text.trim()));
    if (found === undefined) throw new InvalidArgumentError(`Choose from ${wordsFor(constants)}.`);
    return found;
  };
}

/** Splits at a separator that no backslash escapes. The parts keep their backslashes. */
function split(text: string, separator: string, parts = Infinity): string[] {
  const found = [''];
  for (const [token] of text.matchAll(/\\.|./gs)) {
    if (token === separator && found.length < parts) found.push('');
    else found[found.length - 1] += token;
  }
  return found;
}

export function word(text: string): string {
  const plain = text.replace(/\\([\\,=:])/g, '$1').trim();
  if (plain === '') throw new InvalidArgumentError('A name or value in it is empty.');
  return plain;
}

export function listOf<T>(item: Parser<T>): Parser<T[]> {
  return (text) => split(text, ',').map(item);
}

/** A name, the separator, and the rest, as in `age=21,41`. */
export function named<T>(separator: '=' | ':', rest: Parser<T>): Parser<[name: string, rest: T]> {
  return (text) => {
    const parts = split(text, separator, 2);
    if (parts.length < 2) throw new InvalidArgumentError(`It needs a name and then "${separator}".`);
    return [word(parts[0]), rest(parts[1])];
  };
}

export function condition(text: string): Condition {
  const [attribute, value] = named('=', word)(text);
  return { attribute, value };
}

/** For a flag that may be given again: each use adds to the list. */
export function repeated<T>(parse: Parser<T>): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function repeatedList<T>(item: Parser<T>): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...listOf(item)(text)];
}

const HOURS = { h: 1, d: 24, w: 7 * 24 };

/** `90d` from now, or a day or time as ISO 8601 writes it. With no zone it is in UTC. */
export function instant(text: string): string {
  const [, count, unit] = /^(\d+)([hdw])$/.exec(text) ?? [];
  const [, day, time = 'T00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d[\d:.]*)?(Z|[-+]\d\d:\d\d)?$/.exec(text) ?? [];
  const date = new Date(
    count ? Date.now() + Number(count) * HOURS[unit as keyof typeof HOURS] * 3_600_000 : `${day}${time}${zone}`,
  );
  // JavaScript takes 31 February for a day in March.
  if (Number.isNaN(date.getTime()) || !(count || (day && new Date(day).toISOString().startsWith(day)))) {
    throw new InvalidArgumentError('Give a day such as 2031-06-30, or a span such as 90d or 12h.');
  }
  return date.toISOString();
}

export function share(text: string): number {
  const value = decimal(text);
  if (!(value >= 0 && value <= 1)) throw new InvalidArgumentError('Give a share from 0 to 1. For 5%, give 0.05.');
  return value;
}
