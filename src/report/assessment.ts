// What format 2 says of a run beyond its list of MUPs. Figures have definitions that will not change, so any release can
// compute them again. Sentences, and the choice of what to list, belong to the release that made them.
import { progressOf, progressText } from '../coverage/comparison/progress.js';
import { headlineOf, highlightsOf } from '../coverage/findings/highlights.js';
import { GapEvidence, type KindCount, tallyKinds } from '../coverage/findings/kinds.js';
import { PriorityOrder } from '../coverage/findings/priority.js';
import { gapsAtThresholds } from '../coverage/findings/threshold-sweep.js';
import {
  type GapKind,
  RARE,
  type RunBasis,
  type RunGaps,
  runTableOf,
  THIN,
  UNEXPECTED,
} from '../coverage/findings/types.js';
import { patternAt } from '../coverage/mup-list.js';
import { type Condition, conditionsOf, findPattern } from '../coverage/pattern.js';
import { Representation } from '../coverage/representation/representation.js';
import { coverageCounter } from '../coverage/statuses/coverage-counter.js';
import { Review } from '../coverage/statuses/review.js';
import { MUP_STATUSES, type MupStatus, runAttributesOf } from '../coverage/statuses/types.js';
import { thresholdsAround, thresholdText } from '../coverage/thresholds.js';
import { thisRelease } from './release.js';
import { type ReportedRepresentation, representationOf, type RepresentationChoice } from './representation.js';

const HIGHLIGHTS = 5;
const LISTED_PER_KIND = 15;
/** A thin gap is worth a line only if the population says how many people it stands for, or nothing else is open. */
const LISTED_THIN = 5;

const OPEN = [MUP_STATUSES.indexOf('MATERIAL'), MUP_STATUSES.indexOf('UNREVIEWED')];

export interface AssessedGap {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly status: MupStatus;
  readonly kind: GapKind;
  readonly expected: number | null;
  readonly pValue: number | null;
  readonly populationShare: number | null;
}

/** All groups up to a level that are neither waived nor ruled out, and those of them with too few rows. */
export interface ReportedProgress {
  readonly level: number;
  readonly groupCount: number;
  readonly openCount: number;
}

export interface Assessment {
  readonly figures: {
    readonly kinds: readonly KindCount[];
    /** The first open MUPs of each kind, by priority. */
    readonly gaps: readonly AssessedGap[];
    readonly progress: ReportedProgress;
    /** The gaps at this threshold and a few others, where they were quick to count. */
    readonly thresholds: readonly { readonly threshold: number; readonly kinds: readonly KindCount[] }[];
  };
  readonly representation: ReportedRepresentation | null;
  readonly wording: {
    /** The version of Lacuna whose sentences these are. */
    readonly release: string;
    readonly headline: string;
    readonly highlights: readonly { readonly topic: string; readonly text: string }[];
    readonly threshold: string;
    readonly progress: string;
  };
}

/** What to give figures for. What is left out is chosen as this release chooses. */
export interface AssessmentChoice extends RepresentationChoice {
  readonly gaps?: readonly (readonly Condition[])[];
  readonly progressLevel?: number;
  readonly thresholds?: readonly number[];
}

function leadingGaps(gaps: RunGaps): Condition[][] {
  const priority = new PriorityOrder(gaps);
  const attributes = runAttributesOf(gaps.review);
  function first(count: number, kind: number): Condition[][] {
    const found: Condition[][] = [];
    for (const { index } of priority.matching({ kinds: [kind], statuses: OPEN })) {
      if (found.push(conditionsOf(patternAt(gaps.mups, index), attributes)) === count) break;
    }
    return found;
  }
  const notable = [...first(LISTED_PER_KIND, RARE), ...first(LISTED_PER_KIND, UNEXPECTED)];
  return gaps.population || notable.length === 0 ? [...notable, ...first(LISTED_THIN, THIN)] : notable;
}

function assessGaps(
  basis: RunBasis,
  listed: readonly (readonly Condition[])[],
  shares?: Representation,
): AssessedGap[] {
  const { review } = basis;
  const table = runTableOf(basis);
  const [evidence, judged, coverageOf] = [
    new GapEvidence(table),
    new Review(review),
    coverageCounter(table, listed.length),
  ];
  return listed.flatMap((conditions) => {
    const pattern = findPattern(conditions, table.attributes);
    const coverage = coverageOf(conditions);
    if (!pattern || coverage >= basis.threshold) return [];
    const { kind, expected, pValue } = evidence.of(pattern);
    const { status } = judged.judge(pattern);
    return [{ conditions, coverage, status, kind, expected, pValue, populationShare: shares?.of(pattern) ?? null }];
  });
}

// Fields are picked by name, so that what the core adds later does not enter the format unseen.
const reportedKinds = (kinds: readonly KindCount[]): KindCount[] =>
  kinds.map(({ kind, mupCount, openCount }) => ({ kind, mupCount, openCount }));

export const reportedProgress = ({ level, groupCount, openCount }: ReportedProgress): ReportedProgress => ({
  level,
  groupCount,
  openCount,
});

/** Publishing calls this with the stored run, and verifying with a new search of the original file. */
export function assessmentOf(gaps: RunGaps, choice: AssessmentChoice = {}): Assessment {
  const { population, threshold, unit } = gaps;
  const progress = progressOf(gaps, choice.progressLevel);
  const representation = population && new Representation({ ...gaps, population });
  return {
    figures: {
      kinds: reportedKinds(tallyKinds(gaps.kinds, gaps.statuses)),
      gaps: assessGaps(gaps, choice.gaps ?? leadingGaps(gaps), representation),
      progress: reportedProgress(progress),
      thresholds: gapsAtThresholds(gaps, choice.thresholds ?? thresholdsAround(threshold))
        .filter(({ mupCount }) => mupCount !== null)
        .map((point) => ({ threshold: point.threshold, kinds: reportedKinds(point.kinds) })),
    },
    representation: representation ? representationOf(representation, choice) : null,
    wording: {
      release: thisRelease(),
      headline: headlineOf(gaps, representation),
      highlights: highlightsOf(gaps, HIGHLIGHTS, representation).map(({ topic, text }) => ({ topic, text })),
      threshold: thresholdText(threshold, unit),
      progress: progressText(progress, unit),
    },
  };
}
