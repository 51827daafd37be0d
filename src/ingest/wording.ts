import { countOf, formatCount } from '../coverage/wording.js';
import type { CountUnit } from './types.js';

const SHOWN_LENGTH = 60;
const SHOWN_ITEMS = 8;

/** Someone's text inside a message: short, and with NUL and lone surrogates escaped. */
export function quote(text: string): string {
  return JSON.stringify(text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}…` : text);
}

/** The first few items, and how many are left. */
export function listOf<Item>(items: readonly Item[], describe: (item: Item) => string, most = SHOWN_ITEMS): string {
  const shown = items
    .slice(0, most)
    .map((item) => describe(item))
    .join(', ');
  return items.length > most ? `${shown} and ${formatCount(items.length - most)} more` : shown;
}

/** Such as "12 rows" or "1 person". */
export function sizeOf(count: number, unit: CountUnit = 'ROWS'): string {
  return unit === 'ROWS' ? countOf(count, 'row') : `${formatCount(count)} ${count === 1 ? 'person' : 'people'}`;
}

/** What a parser said, made safe to store and show. */
export function reasonOf(error: unknown): string {
  const { message } = Object(error) as { message?: unknown };
  return JSON.stringify(String(message ?? error).slice(0, 200))
    .slice(1, -1)
    .replaceAll('\\"', '"');
}

/** What to call the files of a version, in a form that is safe to store. */
export function nameOfFiles(names: readonly (string | undefined)[]): string | undefined {
  const known = names.flatMap((name) => (name ? name.slice(-200).replace(/[\p{Cc}\p{Surrogate}]/gu, '?') : []));
  return known.length > 0 ? listOf(known, String, 3) : undefined;
}
