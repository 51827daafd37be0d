import type { Estimate } from './types.js';

/** Counts a model's answers on test rows. */
export class Scorecard {
  /** By label: the rows that have it, that were given it, and both. */
  private readonly actual: number[];
  private readonly predicted: number[];
  private readonly correct: number[];

  constructor(labelCount: number) {
    [this.actual, this.predicted, this.correct] = [0, 0, 0].map(() => new Array<number>(labelCount).fill(0));
  }

  record(actual: number, predicted: number, rows: number): void {
    this.actual[actual] += rows;
    this.predicted[predicted] += rows;
    if (actual === predicted) this.correct[actual] += rows;
  }

  accuracy(): number {
    return sumOf(this.correct) / sumOf(this.actual);
  }

  /** Of one label, or else the mean over those that occur or are predicted. It is 1 for a label that does neither. */
  f1(positive?: number): number {
    const scores = this.correct.flatMap((correct, label) => {
      const mentions = this.actual[label] + this.predicted[label];
      return mentions > 0 && (positive ?? label) === label ? [(2 * correct) / mentions] : [];
    });
    return scores.length > 0 ? sumOf(scores) / scores.length : 1;
  }
}

export function sumOf(numbers: Iterable<number>): number {
  let sum = 0;
  for (const number of numbers) sum += number;
  return sum;
}

/** The 97.5% point of Student's t: tabled for few degrees of freedom, then by its expansion around the normal's. */
function studentQuantile(freedom: number): number {
  const tabled = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706].at(freedom - 1);
  return (
    tabled ?? 1.959964 + 2.372272 / freedom + 2.822499 / freedom ** 2 + 2.55585 / freedom ** 3 + 1.5895 / freedom ** 4
  );
}

/**
 * The mean of at least two splits' scores, with Nadeau and Bengio's corrected interval. Splits share their rows, so
 * the usual interval would shrink to nothing as they are repeated, however few the rows are.
 */
export function estimateOf(scores: readonly number[], testRowsPerTrainingRow: number): Estimate {
  const mean = sumOf(scores) / scores.length;
  const variance = sumOf(scores.map((score) => (score - mean) ** 2)) / (scores.length - 1);
  const margin =
    studentQuantile(scores.length - 1) * Math.sqrt(variance * (1 / scores.length + testRowsPerTrainingRow));
  return { mean, low: Math.max(0, mean - margin), high: Math.min(1, mean + margin) };
}
