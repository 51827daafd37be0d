import { logHypergeometric, logHypergeometricCdf } from '../statistics/tails.js';

/**
 * The counts around one pattern, for some of its conditions. From `start`, `counts` has the parent without each of
 * those, and then the grandparent without each pair (a, b), by a and then by b below a.
 *
 * Each pair gives one account of the pattern: that the two are independent among the rows that meet the rest.
 */
export interface Ancestors {
  counts: Float64Array;
  start: number;
  conditions: number;
}

export const ancestorCount = (conditions: number): number => (conditions * (conditions + 1)) / 2;

export function leastExpected({ counts, start, conditions }: Ancestors): number {
  let least = Infinity;
  for (let a = 1, pair = start + conditions; a < conditions; a++) {
    for (let b = 0; b < a; b++)
      least = Math.min(least, (counts[start + a] * counts[start + b]) / (counts[pair++] || 1));
  }
  return least;
}

/** Whether some pair's p-value is above a limit that is below a half. Few pairs need their tail summed. */
export function anyPairExplains(ancestors: Ancestors, rows: number, logLimit: number): boolean {
  // At or above its mean, a count's lower tail is at least a half.
  if (rows >= leastExpected(ancestors)) return true;
  const { counts, start, conditions } = ancestors;
  for (let a = 1, pair = start + conditions; a < conditions; a++) {
    for (let b = 0; b < a; b++) {
      const total = counts[pair++];
      const marked = counts[start + a];
      const drawn = counts[start + b];
      if (logHypergeometric(rows, total, marked, drawn) > logLimit) return true;
      if (logHypergeometricCdf(rows, total, marked, drawn) > logLimit) return true;
    }
  }
  return false;
}

/** By how many standard deviations the rows are above the mean. */
function scoreOf(rows: number, total: number, marked: number, drawn: number): number {
  const mean = (marked * drawn) / total;
  const variance = (mean * (total - marked) * (total - drawn)) / (total * (total - 1));
  return variance > 0 ? (rows - mean) / Math.sqrt(variance) : Infinity;
}

/** ln of the greatest p-value. The pair with the best score mostly has it, and bounds then rule out most others. */
export function greatestLogP({ counts, start, conditions }: Ancestors, rows: number): number {
  let [best, bestScore, bestMarked, bestDrawn] = [0, -Infinity, 0, 0];
  for (let a = 1, pair = start + conditions; a < conditions; a++) {
    for (let b = 0; b < a; b++, pair++) {
      const score = scoreOf(rows, counts[pair], counts[start + a], counts[start + b]);
      if (score <= bestScore) continue;
      best = pair;
      bestScore = score;
      bestMarked = counts[start + a];
      bestDrawn = counts[start + b];
    }
  }
  let logP = logHypergeometricCdf(rows, counts[best], bestMarked, bestDrawn);
  let p = Math.exp(logP);
  // Once it is 1 as a double, no pair can raise it.
  for (let a = 1, pair = start + conditions; a < conditions && p < 1; a++) {
    for (let b = 0; b < a; b++, pair++) {
      if (pair === best) continue;
      const total = counts[pair];
      const marked = counts[start + a];
      const drawn = counts[start + b];
      const score = scoreOf(rows, total, marked, drawn);
      // Below the mean, Cantelli's inequality bounds the tail. Above it, the next count's chance is not in the tail.
      if (score < 0 && 1 / (1 + score * score) < p) continue;
      if (
        score >= 0 &&
        rows < Math.min(marked, drawn) &&
        1 - Math.exp(logHypergeometric(rows + 1, total, marked, drawn)) < p
      )
        continue;
      logP = Math.max(logP, logHypergeometricCdf(rows, total, marked, drawn));
      p = Math.exp(logP);
    }
  }
  return logP;
}
