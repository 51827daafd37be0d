import type { PlanMethod, ValueCost } from '../coverage/planning/types.js';
import type { MupStatus, Rule } from '../coverage/statuses/types.js';
import type { Algorithm } from '../coverage/search/types.js';
import type { DetectedForm, ImportLimits, ImportOptions, LineAccount } from '../ingest/types.js';

/** A group of rows, as the value of each attribute that is set. `{}` is all rows. */
export type Pattern = Readonly<Record<string, string>>;

/** Called now and then with the share done, from 0 to 1. */
export type OnProgress = (share: number) => void;

export interface CountOptions extends ImportOptions {
  /** An earlier state of the same data. Its attributes and values are inherited, so a lost value shows as a gap. */
  readonly previous?: Counts;
  readonly limits?: Partial<ImportLimits>;
  readonly onProgress?: OnProgress;
}

export interface CountedAttribute {
  readonly name: string;
  readonly values: readonly { readonly value: string; readonly rowCount: number }[];
}

/** A table as the counts of its distinct combinations. */
export interface Counts {
  readonly rowCount: number;
  /** The hash that a server gives the same table. */
  readonly contentHash: string;
  readonly attributes: readonly CountedAttribute[];
  readonly form: DetectedForm;
  readonly lines: LineAccount;
  readonly warnings: readonly string[];
  /** The number of rows that match. */
  coverage(pattern: Pattern): number;
}

export const VERDICTS = ['MATERIAL', 'IMMATERIAL', 'UNDECIDED'] as const;
export type Verdict = (typeof VERDICTS)[number];

export interface Decision {
  readonly pattern: Pattern;
  readonly verdict: Verdict;
  readonly rationale: string;
}

export interface SearchSettings {
  /** The attributes to search. By default all that were counted. */
  readonly attributes?: readonly string[];
  /** A pattern with fewer rows than this is uncovered. By default 30. */
  readonly threshold?: number;
  /** A share of the rows, in place of `threshold`. */
  readonly thresholdRate?: number;
  /** Finds only the MUPs up to this level. */
  readonly maxLevel?: number;
  readonly algorithm?: Algorithm;
}

export interface FindMupsOptions extends SearchSettings {
  readonly rules?: readonly Rule[];
  /** At most one for each pattern. */
  readonly decisions?: readonly Decision[];
  /** Past this many MUPs the search fails with LIMIT_EXCEEDED rather than give part of the list. */
  readonly maxMups?: number;
  readonly onProgress?: OnProgress;
}

/** A pattern with fewer rows than the threshold. */
export interface Gap {
  readonly pattern: Pattern;
  readonly level: number;
  readonly coverage: number;
  /** Rows short of the threshold. */
  readonly deficit: number;
}

export interface Mup extends Gap {
  /** How many full combinations it stands for, in decimal, since it can pass 2^53. */
  readonly valueCount: string;
  readonly status: MupStatus;
  /** The numbers, from 1, of the rules that together make it infeasible. */
  readonly rules: readonly number[];
  /** Of the decision that sets its status. */
  readonly rationale: string | null;
}

export interface MupFilter {
  readonly level?: number;
  readonly status?: readonly MupStatus[];
}

export type StatusCounts = Readonly<Record<MupStatus, number>>;

export interface LevelCount {
  readonly level: number;
  readonly mupCount: number;
  readonly statuses: StatusCounts;
}

export interface AnalysisSummary {
  readonly rowCount: number;
  readonly contentHash: string;
  readonly attributes: readonly string[];
  readonly threshold: number;
  readonly thresholdRate: number | null;
  readonly maxLevel: number | null;
  readonly algorithm: Algorithm;
  readonly mupCount: number;
  /** Only the levels that have a MUP. */
  readonly levels: readonly LevelCount[];
  readonly statuses: StatusCounts;
  /** The share of the patterns, up to `maxLevel`, that are uncovered. */
  readonly coverageGap: number;
  /** The largest level up to which no pattern is open, or -1. */
  readonly maxCoveredLevel: number;
}

export interface CheckedRule extends Rule {
  /** Counts from 1. */
  readonly number: number;
  /** Rows that the rule calls impossible. */
  readonly violatingRows: number;
}

export interface Analysis extends AnalysisSummary {
  readonly rules: readonly CheckedRule[];
  /** By level, then coverage, then pattern. Each is made as it is asked for, so millions take little memory. */
  mups(filter?: MupFilter): IterableIterator<Mup>;
  /** The gaps with a MATERIAL decision of their own, which stay open even where they are no MUP. */
  materialGaps(): Gap[];
}

/** Takes one of `level` and `minValueCount`. */
export interface PlanOptions {
  /** Cover every open pattern up to this level. */
  readonly level?: number;
  /** Cover every open pattern that stands for at least this many combinations. */
  readonly minValueCount?: number | bigint;
  /** By default FEWEST_ROWS. */
  readonly method?: PlanMethod;
  /** With these, the plan minimises cost rather than rows. */
  readonly costs?: readonly ValueCost[];
  /** At this limit, by default 30, FEWEST_ROWS gives its best complete plan. */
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
}

export interface ExcludedGap extends Gap {
  readonly status: 'INFEASIBLE' | 'IMMATERIAL';
}

export interface PlanData {
  readonly method: PlanMethod;
  readonly level: number | null;
  readonly minValueCount: string | null;
  readonly threshold: number;
  readonly totalRows: number;
  /** Proved: no plan has fewer rows. */
  readonly lowerBound: number;
  readonly totalCost: number;
  /** Proved: no plan costs less. */
  readonly costLowerBound: number;
  /** Most rows first. */
  readonly items: readonly PlanItem[];
  /** The open patterns that it brings up to the threshold. */
  readonly targets: readonly Gap[];
  /** The uncovered patterns within its goal that need no rows. */
  readonly excludedTargets: readonly ExcludedGap[];
}

export interface Plan extends PlanData {
  /** The items as CSV, as a server exports them. */
  toCsv(): string;
}
