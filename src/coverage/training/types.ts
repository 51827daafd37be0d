import type { Condition } from '../pattern.js';

export interface ImpactRequest {
  /** The group whose rows are withheld and then given back. */
  readonly conditions: readonly Condition[];
  readonly seed: number;
  /** How many random splits each mean is taken over. */
  readonly repeats: number;
  /** How many of the group's rows to train with at each step. By default, even steps from none to all. */
  readonly steps?: readonly number[];
  /** The label value that F1 is taken for. By default the last of two, or the macro average over more. */
  readonly positiveLabel?: string;
}

/** A mean over the splits, with its 95% interval. */
export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

export interface ImpactPoint {
  readonly groupRows: number;
  readonly groupAccuracy: Estimate;
  readonly groupF1: Estimate;
  readonly overallAccuracy: Estimate;
  readonly overallF1: Estimate;
}

/** Plain JSON. */
export interface ImpactResult {
  /** The group's rows that have a label. */
  readonly groupRowCount: number;
  /** The group's rows that each split holds out for testing. */
  readonly heldOutRows: number;
  /** The table's rows that were left out because their label is missing. */
  readonly unlabelledRows: number;
  /** Null where F1 is a macro average. */
  readonly positiveLabel: string | null;
  readonly points: readonly ImpactPoint[];
}
