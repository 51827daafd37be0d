// The arithmetic of totals: within each group of lines, does a marked line equal the sum of the others?
import type { LineColumn } from './count-lines.js';

export interface Sums {
  readonly weights: readonly number[];
  /** The share by which a total may differ from the sum of its parts. */
  readonly tolerance: number;
}

/** A line is a candidate for the total of its group, or a part of that total, or either, or neither. */
export const Role = { none: 0, part: 1, candidate: 2, either: 3 } as const;

export interface Outcome {
  /** Of the group, among those of `groupsOf`. */
  readonly group: number;
  /** Some line of the group. */
  readonly line: number;
  /** `near` misses by rounding, `possible` has parts that are not known, and `absent` has no candidate. */
  readonly result: 'equal' | 'near' | 'possible' | 'unequal' | 'absent';
  /** The lines that are the total or, where none adds up, the likeliest. */
  readonly totals: readonly number[];
  /** The parts that are not 0. */
  readonly parts: readonly number[];
  /** The candidates, if together they are smaller than a single part, and so are surely no totals. */
  readonly tooSmall: readonly number[];
}

/** Numbers the groups of lines that agree on some columns. */
export function groupsOf(columns: readonly LineColumn[], length: number): Uint32Array {
  const groups = new Uint32Array(length);
  for (const { codes, texts } of columns) {
    const numbers = new Map<number, number>();
    for (let line = 0; line < length; line++) {
      const key = groups[line] * texts.length + codes[line];
      groups[line] = numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    }
  }
  return groups;
}

export const isClose = (a: number, b: number, tolerance: number): boolean =>
  Math.abs(a - b) <= tolerance * Math.max(a, b);

function outcomeOf(
  { weights, tolerance }: Sums,
  group: number,
  lines: readonly number[],
  roles: Uint8Array,
): Outcome | undefined {
  const sizeOf = (line: number): number => (Number.isNaN(weights[line]) ? -1 : weights[line]);
  const candidates = lines.filter((line) => roles[line] >= Role.candidate).sort((a, b) => sizeOf(a) - sizeOf(b));
  const parts = lines.filter((line) => roles[line] === Role.part).map((line) => weights[line]);
  const largest = parts.reduce((most, part) => (part > most ? part : most), 0);
  const candidateSum = candidates.reduce((total, line) => total + weights[line], 0);
  const tooSmall = candidateSum < largest * (1 - tolerance) ? candidates : [];
  const outcome = (result: Outcome['result'], totals: readonly number[], count = parts.length): Outcome => {
    return { group, line: lines[0], result, totals, parts: parts.slice(0, count).filter(Boolean), tooSmall };
  };
  let sum = parts.reduce((total, part) => total + (part || 0), 0);
  if (candidates.length === 0) return sum > 0 ? outcome('absent', []) : undefined;

  // The smaller candidates may be real, as where ROLLUP writes both a missing value and a subtotal as an empty cell.
  let equal: { line: number; count: number } | undefined;
  let [partCount, partSum] = [0, 0];
  for (const line of candidates) {
    [partCount, partSum] = [parts.length, sum];
    if (parts.length > 0 && isClose(weights[line], sum, tolerance)) equal = { line, count: parts.length };
    if (roles[line] === Role.either) sum += parts[parts.push(weights[line]) - 1] || 0;
  }
  const worded = candidates.filter((line) => roles[line] === Role.candidate);
  if (equal) {
    const { line, count } = equal;
    return outcome(
      'equal',
      [line, ...worded.filter((other) => other !== line && weights[other] === weights[line])],
      count,
    );
  }
  if (partCount === 0) return undefined;
  // Where a column that tells the lines apart is not among those compared, several totals share a group.
  const wordedSum = worded.reduce((total, line) => total + weights[line], 0);
  if (worded.length > 1 && isClose(wordedSum, sum, tolerance)) return outcome('equal', worded);
  const last = candidates[candidates.length - 1];
  const likeliest = worded.length > 0 ? worded : [last];
  const hasUnknown = parts.slice(0, partCount).some(Number.isNaN);
  if (Number.isNaN(weights[last]) || (hasUnknown && weights[last] >= partSum))
    return outcome('possible', likeliest, partCount);
  return outcome(partSum >= 50 && isClose(weights[last], partSum, 0.02) ? 'near' : 'unequal', likeliest, partCount);
}

export function outcomesOf(sums: Sums, groups: Uint32Array, roles: Uint8Array): Outcome[] {
  const members: number[][] = [];
  roles.forEach((role, line) => role !== Role.none && (members[groups[line]] ??= []).push(line));
  return members.flatMap((lines, group) => outcomeOf(sums, group, lines, roles) ?? []);
}

export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/**
 * How surprising some equalities would be by chance, in bits. A sum of 75 is met by accident about once in 75 tries. A
 * repeat of the same sum adds nothing, and with `reduced` nor does a common factor, as in a design of 100, 50 and 50.
 */
export function evidenceOf(outcomes: readonly Pick<Outcome, 'parts'>[], reduced = false): number {
  const sums = outcomes.map(({ parts }) => {
    const sum = parts.reduce((total, part) => total + part, 0);
    return reduced && parts.length > 0 && parts.every(Number.isInteger) ? sum / parts.reduce(gcd) : sum;
  });
  return [...new Set(sums)].reduce((bits, sum) => bits + Math.log2(1 + sum), 0);
}
