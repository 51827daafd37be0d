import type { CountTable } from '../count-table.js';
import { levelRange, type MupList, readPattern } from '../mup-list.js';
import { ANY, domainSizesOf, type Pattern } from '../pattern.js';
import { patternsByLevel } from '../search/pattern-counts.js';
import { logOfBigInt } from '../statistics/logarithm.js';
import { logHypergeometric, logHypergeometricCdf } from '../statistics/tails.js';
import { isOpenCode } from '../statuses/types.js';
import { CoverageCache } from './coverage-cache.js';
import { GAP_KINDS, type GapKind, THIN, UNEXPECTED } from './types.js';

/** The chance of any false UNEXPECTED in a run. */
const FALSE_ALARMS = 0.05;

export interface Evidence {
  readonly kind: GapKind;
  /** The least that any pair of its conditions expects. Null below level 2. */
  readonly expected: number | null;
  /** The greatest over those pairs. Null below level 2. */
  readonly pValue: number | null;
}

/**
 * Tests patterns over a run's attributes. Each pair of a pattern's conditions gives one account of it: that the two are
 * independent among the rows that meet the rest. A gap is unexpected only if every account fails.
 */
export class GapEvidence {
  private readonly counts: CoverageCache;
  /** By level, ln of the greatest p-value that is unexpected. */
  private readonly logLimits: readonly number[];
  /** Of the pattern in hand: its level, the attributes that it sets, and the rows of its parent without each. */
  private level = 0;
  private readonly set: Int32Array;
  private readonly parents: Float64Array;

  constructor(table: CountTable) {
    const sizes = domainSizesOf(table.attributes);
    this.counts = new CoverageCache(table);
    this.logLimits = patternsByLevel(sizes, sizes.length).map(
      (patterns, level) => Math.log(FALSE_ALARMS) - (level - 1) * Math.LN2 - logOfBigInt(patterns),
    );
    this.set = new Int32Array(sizes.length);
    this.parents = new Float64Array(sizes.length);
  }

  /** `coverage` saves a count where it is known. */
  of(pattern: Pattern, coverage?: number): Evidence {
    const { counts, set, parents } = this;
    const { expected, one, other } = this.leastExpected(pattern);
    if (this.level < 2) return { kind: 'RARE', expected: null, pValue: null };
    const rows = coverage ?? counts.own();
    // The pair that expects least nearly always has the greatest p-value, and a bound then rules out most others.
    let logP = logHypergeometricCdf(rows, counts.without(set[one], set[other]), parents[one], parents[other]);
    for (let a = 1; a < this.level && logP < 0; a++) {
      for (let b = 0; b < a; b++) {
        if (a === one && b === other) continue;
        const total = counts.without(set[a], set[b]);
        if (logTailBound(rows, total, parents[a], parents[b]) <= logP) continue;
        logP = Math.max(logP, logHypergeometricCdf(rows, total, parents[a], parents[b]));
      }
    }
    return { kind: logP <= this.logLimits[this.level] ? 'UNEXPECTED' : 'THIN', expected, pValue: Math.exp(logP) };
  }

  /** Of a pattern of level 2 or more. */
  expected(pattern: Pattern): number {
    return this.leastExpected(pattern).expected;
  }

  /** Of a pattern of level 2 or more. It stops at the first pair that explains the gap, which is mostly the first. */
  isUnexpected(pattern: Pattern, coverage: number): boolean {
    const { counts, set } = this;
    this.focus(pattern);
    const logLimit = this.logLimits[this.level];
    // The last conditions come first, since the index keeps what patterns have in common at their start.
    for (let b = this.level - 2; b >= 0; b--) {
      for (let a = this.level - 1; a > b; a--) {
        const marked = counts.without(set[a]);
        const drawn = counts.without(set[b]);
        const total = counts.without(set[a], set[b]);
        // At or above its mean, a count's lower tail is at least a half.
        if (coverage * total >= marked * drawn) return false;
        if (logHypergeometric(coverage, total, marked, drawn) > logLimit) return false;
        if (logHypergeometricCdf(coverage, total, marked, drawn) > logLimit) return false;
      }
    }
    return true;
  }

  private focus(pattern: Pattern): void {
    this.counts.focus(pattern);
    this.level = 0;
    for (let at = 0; at < pattern.length; at++) if (pattern[at] !== ANY) this.set[this.level++] = at;
  }

  private leastExpected(pattern: Pattern): { expected: number; one: number; other: number } {
    const { counts, set, parents } = this;
    this.focus(pattern);
    let [expected, one, other] = [Infinity, 0, 0];
    for (let a = 0; a < this.level; a++) {
      parents[a] = counts.without(set[a]);
      for (let b = 0; b < a; b++) {
        const rows = (parents[a] * parents[b]) / Math.max(1, counts.without(set[a], set[b]));
        if (rows >= expected) continue;
        expected = rows;
        one = a;
        other = b;
      }
    }
    return { expected, one, other };
  }
}

/** At least ln of Fisher's lower tail: the lesser of Cantelli's bound and Chernoff's. */
function logTailBound(rows: number, total: number, marked: number, drawn: number): number {
  const mean = (marked * drawn) / total;
  if (!(rows < mean)) return 0;
  const variance = (mean * (1 - marked / total) * (total - drawn)) / (total - 1);
  const square = (mean - rows) ** 2;
  return Math.min(Math.log(variance / (variance + square)), -square / (2 * mean));
}

/** Each MUP's kind, as its position in `GAP_KINDS`. The table has the run's attributes. */
export function classifyMups(table: CountTable, mups: MupList): Uint8Array {
  const kinds = new Uint8Array(mups.coverages.length);
  const { start } = levelRange(mups.levelCounts, 2);
  if (start === kinds.length) return kinds;
  const evidence = new GapEvidence(table);
  const pattern = table.attributes.map(() => ANY);
  for (let index = start; index < kinds.length; index++) {
    kinds[index] = evidence.isUnexpected(readPattern(mups, index, pattern), mups.coverages[index]) ? UNEXPECTED : THIN;
  }
  return kinds;
}

/** The MUPs of one kind. */
export interface KindCount {
  readonly kind: GapKind;
  readonly mupCount: number;
  /** Those that are neither waived nor ruled out. */
  readonly openCount: number;
}

/** Every kind is listed, even with no MUP. */
export function tallyKinds(kinds: Uint8Array, statuses: Uint8Array): KindCount[] {
  const counts = GAP_KINDS.map((kind) => ({ kind, mupCount: 0, openCount: 0 }));
  for (let index = 0; index < kinds.length; index++) {
    counts[kinds[index]].mupCount++;
    if (isOpenCode(statuses[index])) counts[kinds[index]].openCount++;
  }
  return counts;
}
