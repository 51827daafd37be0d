// The content of a report. Published reports must keep verifying and rendering, so a field here can be added to but
// never removed, renamed or given another meaning. What format 2 added is optional, since format 1 lacks it.
import type { AttributeSummary } from '../coverage/count-table.js';
import type { Condition } from '../coverage/pattern.js';
import type { PlanFindings } from '../coverage/planning/findings.js';
import type { PlanItem, PlanMethod, ValueCost } from '../coverage/planning/types.js';
import type { Algorithm } from '../coverage/search/types.js';
import type { MupStatus, Rule } from '../coverage/statuses/types.js';
import type { Unit } from '../coverage/wording.js';
import type { AttributeDefinition, CountUnit, DetectedForm, LineAccount, ReadOptions } from '../ingest/types.js';
import type { Assessment } from './assessment.js';
import type { Changes } from './changes.js';
import type { PlanSummary } from './plan-summary.js';
import type { ReportedPopulation } from './population.js';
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
  readonly name?: string;
  readonly lines?: LineAccount;
  /** The columns of which nothing was kept. A file that release 0.1.0 imported has no record of them. */
  readonly unusedColumns?: readonly string[];
}

export interface ExaminedData {
  readonly rowCount: number;
  readonly contentHash: string;
  readonly attributes: readonly AttributeSummary[];
  readonly definitions: readonly AttributeDefinition[];
  /** How each file was read, oldest first. There is more than one where rows were appended. */
  readonly files: readonly ReportedFile[];
  readonly warnings: readonly string[];
  /** Rows, where it is left out. */
  readonly unit?: CountUnit;
}

export const unitOf = ({ unit }: { readonly unit?: CountUnit }): Unit => (unit === 'PEOPLE' ? 'person' : 'row');

export interface ReportedVersion extends ExaminedData {
  readonly id: string;
  readonly number: number;
}

export interface ReportedSettings {
  readonly attributes: readonly string[];
  readonly threshold: number;
  readonly thresholdRate: number | null;
  readonly maxLevel: number | null;
}

export interface ReportedRun extends ReportedSettings {
  readonly id: string;
  readonly algorithm: Algorithm;
}

export interface ShownDecision {
  readonly id: string;
  readonly conditions: readonly Condition[];
  readonly verdict: 'MATERIAL' | 'IMMATERIAL';
  readonly rationale: string;
}

export interface ReportedDecision extends ShownDecision {
  readonly number: number;
  /** The number of the version that it was made on, and the pattern's rows there. */
  readonly version: number;
  readonly coverage: number;
  readonly author: string;
  readonly createdAt: string;
}

interface ReviewMoment {
  readonly oracleNumber: number;
  readonly decisionNumber: number;
}

export interface ReportedReview extends ReviewMoment {
  readonly rules: readonly Rule[];
  /** Those in force, oldest first. */
  readonly decisions: readonly ReportedDecision[];
}

export interface ShownPlan extends Omit<PlanSummary, 'resultDigest'>, Partial<ReviewMoment> {
  readonly method: PlanMethod;
  readonly level: number | null;
  readonly minValueCount: string | null;
  readonly costs: readonly ValueCost[];
  readonly targetCount: number;
  readonly infeasibleCount: number;
  readonly waivedCount: number;
  readonly itemCount: number;
  /** The largest, where there are very many. */
  readonly items: readonly {
    readonly conditions: readonly Condition[];
    readonly example: readonly Condition[];
    readonly rows: number;
    readonly rarity?: PlanItem['rarity'];
  }[];
  /** It lists the first of `beyondPoolCount` gaps that the pool cannot close. */
  readonly findings?: PlanFindings;
  readonly beyondPoolCount?: number;
}

export type ReportedPlan = ShownPlan & PlanSummary & ReviewMoment & { readonly id: string };

/** The dataset's agreed settings, as they stood. */
export interface ReportedStandard {
  readonly number: number;
  readonly rationale: string;
  readonly author: string;
  readonly createdAt: string;
  /** Whether the report's run has them. */
  readonly followed: boolean;
}

/** The last event of the audit trail at some moment. */
export interface ChainHead {
  readonly sequence: number;
  readonly hash: string;
}

/** What the author says beside the findings. */
export interface AuthorsWords {
  readonly note: string | null;
  readonly purpose?: string | null;
  readonly thresholdReason?: string | null;
}

/** All that a page needs. It can be made from a file alone, with no server. */
export interface ReportBody extends AuthorsWords, Partial<Assessment> {
  readonly dataset: string;
  readonly number?: number;
  readonly author?: string;
  readonly createdAt: string;
  readonly verdict: string;
  readonly version: ExaminedData & { readonly number?: number };
  readonly run: ReportedSettings;
  readonly review: Partial<ReviewMoment> & {
    readonly rules: readonly Rule[];
    readonly decisions: readonly (ShownDecision | ReportedDecision)[];
  };
  readonly findings: Findings;
  readonly plan: ShownPlan | null;
  readonly standard?: ReportedStandard | null;
  readonly population?: ReportedPopulation | null;
  readonly changes?: Changes | null;
}

export interface ReportContent extends ReportBody {
  readonly id: string;
  readonly number: number;
  readonly previousHash: string | null;
  readonly author: string;
  readonly version: ReportedVersion;
  readonly run: ReportedRun;
  readonly review: ReportedReview;
  readonly plan: ReportedPlan | null;
  /** Just before the report's own event. */
  readonly audit: ChainHead;
}

export type SignedReport = Envelope<ReportContent>;
