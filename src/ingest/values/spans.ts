import { parseAnyNumber, type DecimalSeparator } from './numbers.js';
import { fold } from './spelling.js';

/** The numbers that a cell may stand for: from `low` to `high`. */
export interface Span {
  readonly low: number;
  readonly high: number;
  /** Whether `high` itself is left out. */
  readonly open?: boolean;
  /** Whether `low` itself is left out, as in "> 89". */
  readonly above?: boolean;
}

/** DICOM writes an age as three digits and a unit. */
const DICOM_AGE = /^(\d{3}) ?([dwmy])$/;
const PER_YEAR: Record<string, number> = { d: 365.25, w: 365.25 / 7, m: 12, y: 1 };

/** Words that do not change what the numbers mean. Months and days would, so they are not among them. */
const FILLER = /(?<![a-z])(?:years?|yrs?|y\/?o|y|old|of age|aged?)(?![a-z])\.?|[$€£]/g;

const form = (text: string): RegExp => new RegExp(`^(?:${text.replaceAll('#', String.raw`(-?\d[\d.,]*)`)})$`);

const FORMS: [RegExp, (a: number, b: number) => Span][] = [
  [form('#'), (a) => ({ low: a, high: a })],
  [
    form(String.raw`# ?(?:\+|plus|(?:and|or|&) (?:over|older|above|more|up|higher|greater))|(?:>=|≥|at least|_?ge) ?#`),
    (low) => ({ low, high: Infinity }),
  ],
  [form('(?:>|over|above|(?:more|greater|older) than|_?gt) ?#'), (low) => ({ low, high: Infinity, above: true })],
  [form('(?:<|under|below|(?:less|younger) than|_?lt) ?#'), (high) => ({ low: -Infinity, high, open: true })],
  [
    form('# (?:and|or|&) (?:under|younger|below|less|fewer|lower)|(?:<=|≤|up to|at most|_?le) ?#'),
    (high) => ({ low: -Infinity, high }),
  ],
  [
    form(String.raw`# ?(?:to under|to less than|(?:to|-) ?<) ?#|\[# ?[-,;] ?#[)[]`),
    (low, high) => ({ low, high, open: true }),
  ],
  [form(String.raw`\(# ?[-,;] ?#\]`), (low, high) => ({ low, high, above: true })],
  [form(String.raw`# ?(?:-|to|through) ?#|\[# ?[-,;] ?#\]`), (low, high) => ({ low, high })],
];

/** Reads a top code such as "90+" or "> 89", a range such as "20 to 24 years", or an age such as "058Y". */
export function readSpan(text: string, separator?: DecimalSeparator): Span | undefined {
  if (text.length > 60 || !/\d/.test(text)) return undefined;
  const folded = fold(text);
  const [, amount, unit] = DICOM_AGE.exec(folded) ?? [];
  if (unit) return { low: Number(amount) / PER_YEAR[unit], high: Number(amount) / PER_YEAR[unit] };
  const bare = folded
    .replace(/[‐-―−]/g, '-')
    .replace(FILLER, '')
    .replace(/ +/g, ' ')
    .trim();
  for (const [pattern, spanOf] of FORMS) {
    const written = pattern.exec(bare)?.slice(1).filter(Boolean);
    if (!written) continue;
    const [a, b] = written.map((number) => parseAnyNumber(number, separator));
    const span = spanOf(a, b);
    return span.low <= span.high ? span : undefined;
  }
  return undefined;
}
