import type { Condition } from '../pattern.js';

export const PLAN_METHODS = ['FEWEST_ROWS', 'GREEDY'] as const;
export type PlanMethod = (typeof PLAN_METHODS)[number];

export const DEFAULT_MAX_TARGETS = 100_000;

/** What a row with this value costs beyond the 1 that every row costs. */
export interface ValueCost extends Condition {
  readonly cost: number;
}

/** Takes one of `level` and `minValueCount`. */
export interface PlanRequest {
  readonly threshold: number;
  /** The run's level cap, which the goal may not pass. */
  readonly maxLevel?: number;
  readonly level?: number;
  readonly minValueCount?: bigint;
  readonly method: PlanMethod;
  readonly costs?: readonly ValueCost[];
  readonly timeLimitSeconds: number;
  /** Past this many targets, excluded ones included, the plan fails with LIMIT_EXCEEDED. */
  readonly maxTargets?: number;
}

/** An open pattern that the plan brings up to the threshold. */
export interface PlanTarget {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly deficit: number;
}

/** An uncovered pattern within the plan's goal that needs no rows. */
export interface ExcludedTarget extends PlanTarget {
  readonly status: 'INFEASIBLE' | 'IMMATERIAL';
  readonly decisionId?: string;
}

export interface PlanItem {
  /** Any valid row that matches will do. */
  readonly conditions: readonly Condition[];
  /** One valid row that matches, with every attribute of the version set. */
  readonly example: readonly Condition[];
  readonly rows: number;
  /** Of all the item's rows. Every row that matches costs the same. */
  readonly cost: number;
  /** Positions in the plan's `targets` of those that the item is counted for. */
  readonly targets: readonly number[];
}

/** Plain JSON. */
export interface PlanResult {
  /** Most rows first. */
  readonly items: readonly PlanItem[];
  readonly targets: readonly PlanTarget[];
  readonly excluded: readonly ExcludedTarget[];
  readonly totalRows: number;
  /** Proved: no plan has fewer rows. */
  readonly lowerBound: number;
  /** Equals `totalRows` where no costs are given. */
  readonly totalCost: number;
  /** Proved: no plan costs less. */
  readonly costLowerBound: number;
}
