import { badInput } from '../../coverage/errors.js';
import { quote } from '../wording.js';

const PLAIN = /^[ -~]*$/;
const isPadding = (character: string): boolean => /[\s\u200b\u2060]/.test(character);

/** Text as it is stored: trimmed, in Unicode's composed form, and with ordinary spaces for no-break ones. */
export function clean(text: string): string {
  if (PLAIN.test(text)) return text.trim();
  let [start, end] = [0, text.length];
  while (start < end && isPadding(text[start])) start++;
  while (start < end && isPadding(text[end - 1])) end--;
  return text
    .slice(start, end)
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/\r(?!\n)/g, '\n')
    .normalize('NFC');
}

/** Equal for texts that differ only in letter case, letter width or white space. */
export function fold(text: string): string {
  return clean(text)
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .toLowerCase()
    .replaceAll('ς', 'σ')
    .replace(/\s+/g, ' ');
}

/** Leading zeros, a plus sign and a bare exponent as in 2E3 mark a code, not a number. */
const NUMBER = /^(?![^.]*e\d)(-?)(0|[1-9]\d*|(?=\.))(?:\.(\d+))?(?:e([+-]?\d{1,3}))?$/i;

/** The one way to write a number, worked out on its digits so that none is lost. Undefined for other text. */
export function plainNumber(text: string): string | undefined {
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  const split = Math.max(0, point);
  let end = digits.length;
  while (end > split && digits[end - 1] === '0') end--;
  const plain =
    (digits.slice(0, split).replace(/^0+/, '') || '0') + (end > split ? `.${digits.slice(split, end)}` : '');
  return plain === '0' ? plain : sign + plain;
}

/** Equal for two spellings of one value. */
export function valueKey(text: string): string {
  const folded = fold(text);
  return plainNumber(folded) ?? folded;
}

/** Equal for values that a slip of typing or a word processor may have parted: "Yes." and "yes", O’Neil and O'Neil. */
export function likenessOf(text: string): string {
  return fold(text)
    .normalize('NFD')
    .replace(/(?<=[a-z])[\u0300-\u036f]+|(?<=[\p{L}\d])[.,;]$/gu, '')
    .replace(/[‘’“”"]/g, "'")
    .replace(/[‐-―−]/g, '-')
    .replace(/(?<=\p{L})[ _-]+(?=\p{L})/gu, ' ');
}

/** Exports put an apostrophe before such a value, so that no spreadsheet runs it. */
export function isFormulaLike(text: string): boolean {
  return /^[=+\-@]/.test(text);
}

const MISSING_MARKS = /^(\?+|-+|\.|na|n\/a|n\.a\.|#n\/a|<na>|nan|nat|none|null|nil|\\n)$/;

export function looksMissing(text: string): boolean {
  return MISSING_MARKS.test(fold(text));
}

const IDENTIFIER_NAME = /(^|[^a-z])(id|uuid|guid|ssn|mrn|e-?mail)$|^(index|(first|last|full|sur)?[ _]?name)$/i;

export function isIdentifierName(name: string): boolean {
  return IDENTIFIER_NAME.test(name.replace(/([a-z])(I[dD])$/, '$1 $2'));
}

/** Postgres stores neither NUL nor half of a surrogate pair. */
export function isStorable(text: string): boolean {
  return !/[\0\p{Surrogate}]/u.test(text);
}

export function requireStorable(text: string, subject: string): string {
  if (isStorable(text)) return text;
  throw badInput(
    `${subject} has a NUL or a broken Unicode character in ${quote(text)}. ` +
      'Remove it, or give the right "encoding".',
  );
}

/** A copy that shares no memory: V8 keeps a whole chunk of the file alive for as long as any slice of it. */
export function detach(text: string): string {
  return text.length < 13 ? text : Buffer.from(text, 'utf16le').toString('utf16le');
}

/** By UTF-16 code unit, which no locale changes. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
