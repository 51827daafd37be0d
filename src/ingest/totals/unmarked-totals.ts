// Totals that only their sums give away: a country above its regions, a code 0 for both sexes, "Under 18" among ages.
import { readSpan, type Span } from '../values/spans.js';
import type { CountLines, LineColumn } from './count-lines.js';
import { columnChoices } from './marked-totals.js';
import { evidenceOf, groupsOf, isClose, outcomesOf, Role, type Outcome, type Sums } from './sums.js';

/** Nothing but arithmetic speaks for such a total, so it takes far more evidence than a marked one. */
const BITS_TO_PROVE = 16;
const BITS_TO_MENTION = 5;
const BITS_FOR_LEVELS = 7.5;
const BITS_TO_MENTION_LEVELS = 4.5;
const MOST_RANGES = 400;
/** What statistical offices use for a total. */
const TOTAL_CODE = /^(t|0+|9+)$/i;

export interface UnmarkedTotal {
  readonly column: LineColumn;
  readonly code: number;
  /** A `hint` is an equality that chance may well have made. */
  readonly verdict: 'proved' | 'doubt' | 'hint';
  /** Whether there are subtotals under it too. */
  readonly hasLevels?: boolean;
}

function sizesOf({ codes, texts }: LineColumn, weights: readonly number[], skipped: ReadonlySet<number>): number[] {
  const sizes = texts.map(() => 0);
  for (let line = 0; line < weights.length; line++) sizes[codes[line]] += weights[line] || 0;
  for (const line of skipped) sizes[codes[line]] -= weights[line] || 0;
  return sizes;
}

const sumOf = (numbers: readonly number[]): number => numbers.reduce((total, number) => total + number, 0);

/** The ranges of a column that other values of it add up to, as "0 to 4" beside 0, 1, 2, 3 and 4. */
export function findWiderRanges(column: LineColumn, { weights, tolerance }: Sums): UnmarkedTotal[] {
  if (column.texts.length > MOST_RANGES) return [];
  const spans = column.texts.flatMap((text, code) => {
    const span = readSpan(text);
    return span ? [{ ...span, code }] : [];
  });
  const ranges = spans.filter(({ low, high }) => low < high && (column.isWanted || !(low % 1 || high % 1)));
  if (ranges.length === 0) return [];
  const holds = (outer: Span, inner: Span): boolean =>
    outer !== inner &&
    (inner.low > outer.low || (inner.low === outer.low && (!outer.above || !!inner.above))) &&
    (inner.high < outer.high || (inner.high === outer.high && (!outer.open || !!inner.open)));
  const narrowest = spans.filter((span) => !spans.some((other) => holds(span, other)));
  const sizes = sizesOf(column, weights, new Set());
  return ranges.flatMap((range) => {
    const parts = narrowest.filter((span) => holds(range, span)).map(({ code }) => sizes[code]);
    const addsUp = parts.length > 1 && sizes[range.code] > 0 && isClose(sizes[range.code], sumOf(parts), tolerance);
    return addsUp ? [{ column, code: range.code, verdict: 'proved' as const }] : [];
  });
}

/** Groups whose parts are in the same proportions, as the arms of a trial are, count as one piece of evidence. */
function verdictOn(outcomes: readonly Outcome[], value: string): UnmarkedTotal['verdict'] {
  const sums = outcomes.filter(({ parts }) => parts.length > 1);
  const proportions = new Map(
    sums.map(({ parts }) => [String(parts.map((part) => (part / sumOf(parts)).toFixed(6)).sort()), parts]),
  );
  const evidence =
    proportions.size +
    Number(TOTAL_CODE.test(value)) +
    Number(sums.length > 1 && sums.every(({ parts }) => parts.length > 2));
  if (evidenceOf(sums, true) >= BITS_TO_PROVE || (evidence >= 3 && evidenceOf(sums) >= 2 * BITS_TO_MENTION))
    return 'proved';
  return evidence >= 2 ? 'doubt' : 'hint';
}

/** The value of a column that equals the sum of its other values in every group, if there is one. */
export function findSummingValue(
  lines: CountLines,
  column: LineColumn,
  { weights }: Sums,
  skipped: ReadonlySet<number>,
): UnmarkedTotal | undefined {
  const sums = { weights, tolerance: 1e-9 };
  const sizes = sizesOf(column, weights, skipped);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  const code = sizes.indexOf(largest);
  const levels = sumOf(sizes) / largest;
  if ([3, 4].includes(levels) && sizes.filter(Boolean).length > 2 * levels) {
    const bits = evidenceOf([{ parts: sizes.filter(Boolean) }], true) - Math.log2(levels);
    if (bits >= BITS_FOR_LEVELS) return { column, code, verdict: 'doubt', hasLevels: true };
    if (bits >= BITS_TO_MENTION_LEVELS && column.isWanted) return { column, code, verdict: 'hint', hasLevels: true };
  }
  if (column.marks[code] || sizes.filter(Boolean).length < 3 || !isClose(2 * largest, sumOf(sizes), sums.tolerance))
    return undefined;
  const roles = Uint8Array.from(weights, (_, line) =>
    skipped.has(line) ? Role.none : column.codes[line] === code ? Role.candidate : Role.part,
  );
  const wanted = lines.columns.filter(({ isWanted }) => isWanted);
  for (const choice of [...columnChoices(lines), wanted, []]) {
    const others = choice.filter((other) => other !== column);
    const outcomes = outcomesOf(sums, groupsOf(others, weights.length), roles);
    if (outcomes.length === 0 || outcomes.some(({ result }) => result !== 'equal')) continue;
    // Lines that each count 1 are rows of data, half of which happen to share a value.
    const isCounts = outcomes.every(({ totals }) => sumOf(totals.map((line) => weights[line])) > totals.length);
    if (!isCounts || evidenceOf(outcomes) < BITS_TO_MENTION) return undefined;
    return { column, code, verdict: verdictOn(outcomes, column.texts[code]) };
  }
  return undefined;
}
