import type { CountTable } from '../count-table.js';
import { badInput, LacunaError } from '../errors.js';
import { findMups } from '../search/find-mups.js';
import { reviewOf } from '../statuses/review.js';
import { marginOfError } from '../thresholds.js';
import { classifyMups, type KindCount, tallyKinds } from './kinds.js';
import { forecastSearch } from './search-forecast.js';
import { type RunBasis, type RunGaps, runTableOf } from './types.js';

const MOST_THRESHOLDS = 12;
const MOST_MUPS = 500_000;

/** The gaps that a run would have at another threshold. The counts are null where finding them would take long. */
export interface ThresholdPoint {
  readonly threshold: number;
  /** What the threshold buys: a rate in a group is known within this, at 95% confidence. */
  readonly marginOfError: number;
  readonly mupCount: number | null;
  /** The MUPs that are neither waived nor ruled out. */
  readonly openCount: number | null;
  /** Empty where the counts are null. */
  readonly kinds: readonly KindCount[];
}

/** What a search at another threshold finds. No rule or decision changes it. */
export type GapsAt = Pick<RunGaps, 'mups' | 'kinds'>;

export interface SweepBasis extends RunBasis, Partial<Omit<RunGaps, keyof RunBasis>> {
  /** By threshold, the searches that were done already. */
  readonly searched?: ReadonlyMap<number, GapsAt | null>;
}

/** `table` has just the run's attributes. Null where the search would take long. */
export function gapsAt(table: CountTable, threshold: number, maxLevel?: number): GapsAt | null {
  const search = { threshold, maxLevel, maxMups: MOST_MUPS };
  try {
    if (forecastSearch(table, search)) return null;
    const { mups } = findMups(table, search);
    return { mups, kinds: classifyMups(table, mups) };
  } catch (error) {
    if (error instanceof LacunaError && error.code === 'LIMIT_EXCEEDED') return null;
    throw error;
  }
}

function kindsAt(basis: SweepBasis, threshold: number): KindCount[] {
  if (threshold === basis.threshold && basis.kinds && basis.statuses) return tallyKinds(basis.kinds, basis.statuses);
  const known = basis.searched?.get(threshold);
  const gaps = known === undefined ? gapsAt(runTableOf(basis), threshold, basis.maxLevel) : known;
  return gaps ? tallyKinds(gaps.kinds, reviewOf(basis.review).statusesOf(gaps.mups)) : [];
}

export function checkThresholds(thresholds: readonly number[]): void {
  if (thresholds.length > MOST_THRESHOLDS)
    throw badInput(`Give at most ${MOST_THRESHOLDS} thresholds, not ${thresholds.length}.`);
  const bad = thresholds.find((threshold) => !(Number.isSafeInteger(threshold) && threshold >= 1));
  if (bad !== undefined) throw badInput(`Each threshold must be a whole number of at least 1, not ${bad}.`);
}

/** Searches again at each threshold, but for those whose gaps are given. */
export function gapsAtThresholds(basis: SweepBasis, thresholds: readonly number[]): ThresholdPoint[] {
  checkThresholds(thresholds);
  return thresholds.map((threshold) => {
    const kinds = kindsAt(basis, threshold);
    const sum = (field: 'mupCount' | 'openCount'): number | null =>
      kinds.length > 0 ? kinds.reduce((total, count) => total + count[field], 0) : null;
    return {
      threshold,
      marginOfError: marginOfError(threshold),
      mupCount: sum('mupCount'),
      openCount: sum('openCount'),
      kinds,
    };
  });
}
