import type { BudgetPoint, Obstacle, PlanChoices, PlanMethod, Rarity, ValueCost } from '../coverage/planning/types.js';
import type { ImportLimits } from '../ingest/types.js';
import type { Counts, Gap, OnProgress, Pattern } from './types.js';

export type { BudgetPoint, Obstacle, PlanMethod, Rarity, ValueCost };

/** Takes one of `level` and `minValueCount`. With `materialOnly` it needs neither. */
export interface PlanOptions extends PlanChoices {
  /** Cover every open pattern up to this level. */
  readonly level?: number;
  /** Cover every open pattern that stands for at least this many combinations. */
  readonly minValueCount?: number | bigint;
  /** The candidates to choose from. Count them with `previous`, so that they get the data's bins and groups. */
  readonly pool?: Counts;
  /** By default FEWEST_ROWS. */
  readonly method?: PlanMethod;
  /** With these, the plan minimises cost rather than rows. */
  readonly costs?: readonly ValueCost[];
  /** At this limit, by default 30, FEWEST_ROWS gives its best plan, or fails and says how long it needs. */
  readonly timeLimitSeconds?: number;
  readonly onProgress?: OnProgress;
}

export interface PlanItem {
  /** Any valid row that matches will do. */
  readonly pattern: Pattern;
  /** One valid row that matches, with every attribute set. */
  readonly example: Pattern;
  readonly rows: number;
  /** Of all the item's rows, if each is like the example. */
  readonly cost: number;
  /** Positions in the plan's `targets` of those that the item is counted for. */
  readonly targets: readonly number[];
  /** How common such people are. Null where nobody who matches has been seen. */
  readonly rarity: Rarity | null;
  /** Such as "about 1 in 4,000 in the data" or "never seen". */
  readonly rarityText: string;
  /** Whether its rows lie in a waived group. */
  readonly waived: boolean;
}

/** `deficit` is what it lacks without the plan. */
export interface TargetGap extends Gap {
  /** Why the plan leaves it open. Absent where the plan closes it. */
  readonly obstacle?: Obstacle;
  /** With a pool, its rows that match and can be chosen. */
  readonly poolRows?: number;
}

export interface ExcludedGap extends Gap {
  readonly status: 'INFEASIBLE' | 'IMMATERIAL';
}

export interface PlanData {
  readonly method: PlanMethod;
  readonly level: number | null;
  readonly minValueCount: string | null;
  readonly materialOnly: boolean;
  readonly avoidWaived: boolean;
  readonly budget: number | null;
  readonly fromPool: boolean;
  readonly representative: boolean;
  readonly holdRate: boolean;
  /** What it was asked for, in a few words. */
  readonly goal: string;
  /** The analysis's, or with `holdRate` the higher one that the plan meets. */
  readonly threshold: number;
  readonly totalRows: number;
  /** Proved: no plan closes the same targets with fewer rows. */
  readonly lowerBound: number;
  readonly totalCost: number;
  /** Proved: no plan closes the same targets for less. */
  readonly costLowerBound: number;
  readonly targetsClosed: number;
  /** Proved: no plan within the budget and the pool closes more. */
  readonly targetsClosedBound: number;
  /** What plans that were found close at other budgets. Empty without a budget. */
  readonly budgetCurve: readonly BudgetPoint[];
  /** Null only where the command line prints a plan that release 0.1.0 stored. */
  readonly rowsInWaivedGroups: number | null;
  /** With a threshold rate, the threshold that the plan's own rows bring about, if the plan falls short of it. */
  readonly missedThreshold: number | null;
  /** What it asks for and what that achieves. The first sentence can stand alone. */
  readonly sentences: readonly string[];
  readonly warnings: readonly string[];
  /** Most rows first. */
  readonly items: readonly PlanItem[];
  /** The open patterns within its goal. It closes them all, unless it has a budget or a pool. */
  readonly targets: readonly TargetGap[];
  /** The uncovered patterns within its goal that need no rows. */
  readonly excludedTargets: readonly ExcludedGap[];
  /** The material gaps, within its goal or not, that still lack rows. */
  readonly materialGapsLeftOpen: readonly Gap[];
}

export interface Plan extends PlanData {
  /** The items as CSV, as a server exports them. */
  toCsv(): string;
}

export interface SelectOptions {
  /** The same seed, plan and file give the same rows. By default 1. */
  readonly seed?: number;
  /** A file to write the chosen rows to, as CSV. */
  readonly output?: string | URL;
  readonly limits?: Partial<ImportLimits>;
  readonly onProgress?: OnProgress;
}

/** The rows of a pool that were chosen for a plan. */
export interface Selection {
  readonly seed: number;
  /** The plan's `totalRows`. `lines` differs where a line stands for several rows, or a person has several lines. */
  readonly rowCount: number;
  /** All of the file's columns. */
  readonly columns: readonly string[];
  /** In the file's order. Each cell is as the file has it, but a count column says how many were taken. */
  readonly lines: readonly (readonly (string | number)[])[];
  readonly warnings: readonly string[];
  /** With a header, and the file's own delimiter if it had one. */
  toCsv(): string;
}
