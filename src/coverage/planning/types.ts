import type { CountTable } from '../count-table.js';
import type { Condition } from '../pattern.js';
import type { Population } from '../representation/types.js';

export const PLAN_METHODS = ['FEWEST_ROWS', 'GREEDY'] as const;
export type PlanMethod = (typeof PLAN_METHODS)[number];

export const DEFAULT_MAX_TARGETS = 100_000;
export const DEFAULT_TIME_LIMIT_SECONDS = 30;

/** What a row with this value costs beyond the 1 that every row costs. */
export interface ValueCost extends Condition {
  readonly cost: number;
}

/** What a plan is asked to do beyond reaching a level or a value count. */
export interface PlanChoices {
  /** Closes only the gaps with a MATERIAL decision of their own. It needs no level. */
  readonly materialOnly?: boolean;
  /** Takes no row in a waived group, unless a target cannot be closed without it. */
  readonly avoidWaived?: boolean;
  /** Closes as many targets as this allows, material ones first. In rows, or in cost where costs are given. */
  readonly budget?: number;
  /** Brings every group up to the population's floor, and not to the threshold. */
  readonly representative?: boolean;
  /** Meets the threshold that the run's rate gives once the plan's rows are added. */
  readonly holdRate?: boolean;
}

/** Takes one of `level` and `minValueCount`, unless `materialOnly`. */
export interface PlanRequest extends PlanChoices {
  readonly threshold: number;
  /** The rate that the threshold came from. */
  readonly thresholdRate?: number;
  /** The run's level cap, which the goal may not pass. */
  readonly maxLevel?: number;
  readonly level?: number;
  readonly minValueCount?: bigint;
  readonly method: PlanMethod;
  readonly costs?: readonly ValueCost[];
  /** The candidates to choose from. Its attributes and values are paired with the version's by their text. */
  readonly pool?: CountTable;
  /** The dataset's. It says how rare people are, and what a representative plan aims at. */
  readonly population?: Population;
  readonly timeLimitSeconds: number;
  /** Past this many targets, excluded ones included, the plan fails with LIMIT_EXCEEDED. */
  readonly maxTargets?: number;
}

/** Why a plan does not close a target. */
export const OBSTACLES = ['BUDGET', 'POOL', 'POPULATION'] as const;
export type Obstacle = (typeof OBSTACLES)[number];

/** An open pattern within the plan's goal, and the rows that it lacks. */
export interface PlanTarget {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly deficit: number;
  /** Absent where the plan closes it. */
  readonly obstacle?: Obstacle;
  /** The rows of the pool that match it and can be chosen. */
  readonly poolRows?: number;
}

/** An uncovered pattern within the plan's goal that needs no rows. */
export interface ExcludedTarget extends PlanTarget {
  readonly status: 'INFEASIBLE' | 'IMMATERIAL';
  readonly decisionId?: string;
}

/** How common an item's people are, by the first of these sources that has any. */
export interface Rarity {
  readonly share: number;
  readonly source: 'POPULATION' | 'DATA' | 'POOL';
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
  /** Null where nobody who matches has been seen. Absent, like `waived`, in plans that release 0.1.0 stored. */
  readonly rarity?: Rarity | null;
  /** Whether its rows lie in a waived group. */
  readonly waived?: boolean;
}

/** What some plan that was found closes within a budget. */
export interface BudgetPoint {
  readonly budget: number;
  readonly targetsClosed: number;
}

/** What a plan achieves, in figures. */
export interface PlanOutcome {
  /** What the targets are brought up to. Null in a representative plan, which has `floor`. */
  readonly threshold: number | null;
  readonly floor: number | null;
  readonly targetCount: number;
  readonly targetsClosed: number;
  /** Proved: no plan within the budget and the pool closes more. */
  readonly targetsClosedBound: number;
  /** The targets that no budget would close, since the pool or the population has too few rows for them. */
  readonly targetsOutOfReach: number;
  readonly materialGapsLeftOpen: number;
  readonly rowsInWaivedGroups: number;
  /** The rows of the items that have no `rarity`. */
  readonly unseenRows: number;
  /** The rows to collect whose item asks for a missing value. */
  readonly rowsWithMissingValues: number;
  /** Empty without a budget. */
  readonly budgetCurve: readonly BudgetPoint[];
  /** On a run with a rate, the threshold that the plan's own rows bring about, if the plan falls short of it. */
  readonly missedThreshold: number | null;
  /** The rows of the pool that the rules make impossible, which are never chosen. */
  readonly impossiblePoolRows: number;
  /** The chosen rows of the pool that have a value which the version lacks. */
  readonly rowsWithNewValues: number;
}

/** Plain JSON. Its digest is in the audit trail, so a stored one is never rewritten. */
export interface PlanResult {
  /** Most rows first. */
  readonly items: readonly PlanItem[];
  readonly targets: readonly PlanTarget[];
  readonly excluded: readonly ExcludedTarget[];
  readonly totalRows: number;
  /** Proved: no plan closes the same targets with fewer rows. */
  readonly lowerBound: number;
  /** Equals `totalRows` where no costs are given. */
  readonly totalCost: number;
  /** Proved: no plan closes the same targets for less. */
  readonly costLowerBound: number;
  /** Absent, like `materialLeftOpen`, in plans that release 0.1.0 stored. */
  readonly outcome?: PlanOutcome;
  /** The material gaps, within the goal or not, that still lack rows. `deficit` is what they lack without the plan. */
  readonly materialLeftOpen?: readonly PlanTarget[];
}

export type NewPlanResult = Required<PlanResult>;
