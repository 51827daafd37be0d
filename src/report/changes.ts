import { type Condition, patternKey } from '../coverage/pattern.js';
import { ruleText } from '../coverage/statuses/rule-text.js';
import type { Rule } from '../coverage/statuses/types.js';
import { recodedAttributes } from '../ingest/values/recoding.js';
import type { CountUnit } from '../ingest/types.js';
import type { ReportedProgress } from './assessment.js';
import type { ReportContent, ReportedDecision, ReportedSettings } from './content.js';
import { openMupCount } from './verdict.js';

export interface ChangedGroup {
  readonly conditions: readonly Condition[];
  readonly before: number;
  readonly coverage: number;
}

/** How the MUPs of two runs with the same settings differ. */
export interface GapChanges {
  readonly closedCount: number;
  /** New MUPs that had enough rows before, and the first of them. */
  readonly lostCount: number;
  readonly lost: readonly ChangedGroup[];
  /** New MUPs that lay under a gap which has closed. */
  readonly cameIntoViewCount: number;
  /** New MUPs that a higher threshold or a new value brought. */
  readonly otherNewCount: number;
}

/** What the dataset's last report said, and what is different now. */
export interface Changes {
  readonly before: ReportedSettings & {
    readonly number: number;
    readonly createdAt: string;
    readonly version: number;
    readonly contentHash: string;
    readonly rowCount: number;
    readonly unit: CountUnit;
    readonly openCount: number;
    readonly decisionNumber: number;
    readonly populationNumber: number | null;
    readonly progress: ReportedProgress | null;
    readonly shareInGaps: number | null;
  };
  /** Attributes that are now binned or grouped otherwise. */
  readonly recoded: readonly string[];
  readonly rulesAdded: readonly Rule[];
  readonly rulesRemoved: readonly Rule[];
  /** The groups that had a decision, and now have none. */
  readonly decisionsWithdrawn: readonly Pick<ReportedDecision, 'conditions' | 'verdict'>[];
  /** The gaps that were material then, where they can still be counted. */
  readonly materialGaps: readonly ChangedGroup[];
  /** Null where the two runs cannot be compared. */
  readonly gaps: GapChanges | null;
}

type Later = Pick<ReportContent, 'version' | 'review'>;

/** Those of one list that the other lacks. */
function lacking<Item>(list: readonly Item[], other: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const keys = new Set(other.map(keyOf));
  return list.filter((item) => !keys.has(keyOf(item)));
}

const recodedSince = (earlier: ReportContent, { version }: Later): string[] =>
  recodedAttributes(earlier.version.definitions, version.definitions);

/** The earlier report's material gaps that still name the same people. */
export function gapsToFollow(earlier: ReportContent, later: Later): Omit<ChangedGroup, 'coverage'>[] {
  const recoded = recodedSince(earlier, later);
  const names = later.version.attributes.map(({ name }) => name).filter((name) => !recoded.includes(name));
  return earlier.findings.materialGaps
    .filter(({ conditions }) => conditions.every(({ attribute }) => names.includes(attribute)))
    .map(({ conditions, coverage }) => ({ conditions, before: coverage }));
}

/** `counted` is what takes the two versions' tables. The rest follows from the two reports. */
export function changesSince(
  earlier: ReportContent,
  later: Later,
  counted: Pick<Changes, 'materialGaps' | 'gaps'> & { progressBefore: ReportedProgress | null },
): Changes {
  const { number, createdAt, version, review, run } = earlier;
  const withdrawn = lacking(review.decisions, later.review.decisions, ({ conditions }) => patternKey(conditions));
  return {
    before: {
      number,
      createdAt,
      version: version.number,
      contentHash: version.contentHash,
      rowCount: version.rowCount,
      unit: version.unit ?? 'ROWS',
      attributes: run.attributes,
      threshold: run.threshold,
      thresholdRate: run.thresholdRate,
      maxLevel: run.maxLevel,
      openCount: openMupCount(earlier.findings),
      decisionNumber: review.decisionNumber,
      populationNumber: earlier.population?.record?.number ?? null,
      progress: counted.progressBefore,
      shareInGaps: earlier.representation?.shareInGaps ?? null,
    },
    recoded: recodedSince(earlier, later),
    rulesAdded: lacking(later.review.rules, review.rules, ruleText),
    rulesRemoved: lacking(review.rules, later.review.rules, ruleText),
    decisionsWithdrawn: withdrawn.map(({ conditions, verdict }) => ({ conditions, verdict })),
    materialGaps: counted.materialGaps,
    gaps: counted.gaps,
  };
}
