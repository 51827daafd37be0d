import { badInput } from './errors.js';
import { formatShare, type Unit, unitsOf } from './wording.js';

const Z = 1.96;
const MISS = 0.05;
const DIGITS = 14;

/** Binary arithmetic can land a hair above a whole number, which must not cost a row. */
const roundUp = (rows: number): number => Math.max(1, Math.ceil(Number(rows.toPrecision(DIGITS))));

function requireReachable(name: string, rows: number): number {
  if (!Number.isSafeInteger(rows)) throw badInput(`${name} is so small that no table could have the rows it takes.`);
  return rows;
}

/**
 * The rows that it takes to know any rate in a group within a margin, at 95% confidence.
 *
 * @example
 * thresholdForMargin(0.1); // 97, for ±10 percentage points
 */
export function thresholdForMargin(margin: number): number {
  if (!(margin > 0 && margin < 1)) {
    throw badInput(`marginOfError must be above 0 and below 1, but it is ${margin}. For ±10 points, give 0.1.`);
  }
  return requireReachable('marginOfError', roundUp((Z / (2 * margin)) ** 2));
}

/**
 * The rows that it takes to see at least once, with a 95% chance, something that happens at a rate.
 *
 * @example
 * thresholdForRareEvent(0.01); // 299, for something that happens to 1% of a group
 */
export function thresholdForRareEvent(rate: number): number {
  if (!(rate > 0 && rate < 1)) {
    throw badInput(`rareEventRate must be above 0 and below 1, but it is ${rate}. For 1% of a group, give 0.01.`);
  }
  return requireReachable('rareEventRate', roundUp(Math.log(MISS) / Math.log1p(-rate)));
}

/**
 * The margin within which so many rows give any rate in a group, at 95% confidence.
 *
 * @example
 * marginOfError(30); // 0.179, or ±18 percentage points
 */
export const marginOfError = (threshold: number): number => Z / (2 * Math.sqrt(threshold));

/**
 * The lowest rate at which something shows at least once in so many rows, with a 95% chance.
 *
 * @example
 * rarestEventSeen(30); // 0.095
 */
export const rarestEventSeen = (threshold: number): number => -Math.expm1(Math.log(MISS) / threshold);

/** Such as "±18 points". */
export function marginText(threshold: number): string {
  const points = Number((100 * marginOfError(threshold)).toPrecision(2));
  return `±${points} point${points === 1 ? '' : 's'}`;
}

/** Such as "30 rows: ±18 points". */
export const thresholdBrief = (threshold: number, unit?: Unit): string =>
  `${unitsOf(threshold, unit)}: ${marginText(threshold)}`;

/** What a threshold buys, as a sentence. */
export function thresholdText(threshold: number, unit?: Unit): string {
  return (
    `With ${unitsOf(threshold, unit)}, a rate in a group is known within ${marginText(threshold)}, and something that ` +
    `happens to ${formatShare(rarestEventSeen(threshold))} of the group is seen at least once, both at 95% confidence.`
  );
}

/** Ten, the default, and those for ±10, ±5, ±3 and ±1 points. */
const USUAL_THRESHOLDS = [10, 30, 97, 385, 1068, 9604];

/** A threshold with the three usual ones that are nearest to it, rising. */
export function thresholdsAround(threshold: number): number[] {
  const distance = (other: number): number => Math.abs(Math.log(other / threshold));
  const others = USUAL_THRESHOLDS.filter((other) => distance(other) > 0.1).sort((a, b) => distance(a) - distance(b));
  return [threshold, ...others.slice(0, 3)].sort((a, b) => a - b);
}
