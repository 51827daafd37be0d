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

function kindsAt(basis: RunBasis & Partial<RunGaps>, threshold: number): KindCount[] {
  if (threshold === basis.threshold && basis.kinds && basis.statuses) return tallyKinds(basis.kinds, basis.statuses);
  const table = runTableOf(basis);
  const search = { threshold, maxLevel: basis.maxLevel, maxMups: MOST_MUPS };
  try {
    if (forecastSearch(table, search)) return [];
    const { mups } = findMups(table, search);
    return tallyKinds(classifyMups(table, mups), reviewOf(basis.review).statusesOf(mups));
  } catch (error) {
    if (error instanceof LacunaError && error.code === 'LIMIT_EXCEEDED') return [];
    throw error;
  }
}

/** Searches again at each threshold, but for the run's own where its gaps are given. */
export function gapsAtThresholds(basis: RunBasis & Partial<RunGaps>, thresholds: readonly number[]): ThresholdPoint[] {
  if (thresholds.length > MOST_THRESHOLDS)
    throw badInput(`Give at most ${MOST_THRESHOLDS} thresholds, not ${thresholds.length}.`);
  const bad = thresholds.find((threshold) => !(Number.isSafeInteger(threshold) && threshold >= 1));
  if (bad !== undefined) throw badInput(`Each threshold must be a whole number of at least 1, not ${bad}.`);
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
