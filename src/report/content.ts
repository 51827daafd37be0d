// The content of a report at format version 1. Published reports must keep verifying and rendering, so a field
// here can be added to but never removed, renamed or given another meaning.
import type { Condition } from '../coverage/pattern.js';
import type { PlanMethod, ValueCost } from '../coverage/planning/types.js';
import type { MupStatus, Rule } from '../coverage/statuses/types.js';
import type { Algorithm } from '../coverage/search/types.js';
import type { AttributeSummary } from '../coverage/count-table.js';
import type { Unit } from '../coverage/wording.js';
import type { AttributeDefinition, CountUnit, DetectedForm, ReadOptions } from '../ingest/types.js';
import type { PlanSummary } from './plan-summary.js';
import type { Envelope } from './signing/envelope.js';

export interface ReportedGap {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly status: MupStatus;
  /** The id of the decision that sets the status. */
  readonly decision: string | null;
}

export interface ReportedLevel {
  readonly level: number;
  readonly mupCount: number;
  readonly statuses: Readonly<Record<MupStatus, number>>;
}

/** What follows from the counts, the settings and the review, and so can be computed again. */
export interface Findings {
  readonly maxCoveredLevel: number;
  readonly coverageGap: number;
  readonly mupCount: number;
  /** Only those that have a MUP. */
  readonly levels: readonly ReportedLevel[];
  /** Of the whole list, and of its statuses. */
  readonly mupDigest: string;
  readonly statusDigest: string;
  /** All of a short list. Of a long one, the first of each status. */
  readonly mups: readonly ReportedGap[];
  /** Uncovered patterns that were judged material, MUPs or not. */
  readonly materialGaps: readonly ReportedGap[];
  /** For each rule, the rows that contradict it. */
  readonly violatingRows: readonly number[];
  /** The positions of the rules that do not apply to this version. */
  readonly idleRules: readonly number[];
}

export interface ReportedFile {
  readonly version: number;
  readonly options: ReadOptions;
  /** For each attribute, in the version's order. */
  readonly columns: readonly string[];
  /** What the file was found to be, which settles it if a later reader should guess otherwise. */
  readonly form: DetectedForm;
}

export interface ReportedVersion {
  readonly id: string;
  readonly number: number;
  readonly rowCount: number;
  readonly contentHash: string;
  readonly attributes: readonly AttributeSummary[];
  readonly definitions: readonly AttributeDefinition[];
  /** How each file was read, oldest first. There is more than one where rows were appended. */
  readonly files: readonly ReportedFile[];
  readonly warnings: readonly string[];
}

export interface ReportedRun {
  readonly id: string;
  readonly attributes: readonly string[];
  readonly threshold: number;
  readonly thresholdRate: number | null;
  readonly maxLevel: number | null;
  readonly algorithm: Algorithm;
}

export interface ReportedDecision {
  readonly id: string;
  readonly number: number;
  readonly conditions: readonly Condition[];
  readonly verdict: 'MATERIAL' | 'IMMATERIAL';
  readonly rationale: string;
  /** The number of the version that it was made on, and the pattern's rows there. */
  readonly version: number;
  readonly coverage: number;
  readonly author: string;
  readonly createdAt: string;
}

export interface ReportedReview {
  readonly oracleNumber: number;
  readonly decisionNumber: number;
  readonly rules: readonly Rule[];
  /** Those in force, oldest first. */
  readonly decisions: readonly ReportedDecision[];
}

export interface ReportedPlan extends PlanSummary {
  readonly id: string;
  readonly method: PlanMethod;
  readonly level: number | null;
  readonly minValueCount: string | null;
  readonly costs: readonly ValueCost[];
  readonly oracleNumber: number;
  readonly decisionNumber: number;
  readonly targetCount: number;
  readonly infeasibleCount: number;
  readonly waivedCount: number;
  readonly itemCount: number;
  /** The largest, where there are very many. */
  readonly items: readonly {
    readonly conditions: readonly Condition[];
    readonly example: readonly Condition[];
    readonly rows: number;
  }[];
}

/** The last event of the audit trail at some moment. */
export interface ChainHead {
  readonly sequence: number;
  readonly hash: string;
}

export interface ReportContent {
  readonly id: string;
  readonly dataset: string;
  readonly number: number;
  readonly previousHash: string | null;
  readonly author: string;
  readonly createdAt: string;
  readonly note: string | null;
  readonly verdict: string;
  readonly version: ReportedVersion;
  readonly run: ReportedRun;
  readonly review: ReportedReview;
  readonly findings: Findings;
  readonly plan: ReportedPlan | null;
  /** Just before the report's own event. */
  readonly audit: ChainHead;
}

export type SignedReport = Envelope<ReportContent>;

export const unitOf = ({ unit }: { readonly unit?: CountUnit }): Unit => (unit === 'PEOPLE' ? 'person' : 'row');
