import { searchOnThreads } from '../../compute/threads/search-on-threads.js';
import { rowCountOf, valueRowCounts } from '../../coverage/count-table.js';
import { classifyMups } from '../../coverage/findings/kinds.js';
import { type RunGaps, runTableOf } from '../../coverage/findings/types.js';
import type { Population } from '../../coverage/representation/types.js';
import { thresholdFromRate } from '../../coverage/search/threshold.js';
import { coverageCounter } from '../../coverage/statuses/coverage-counter.js';
import { Review } from '../../coverage/statuses/review.js';
import type { ByteSource } from '../../ingest/source.js';
import { type Assessment, type AssessmentChoice, assessmentOf } from '../assessment.js';
import { type ReportContent, unitOf } from '../content.js';
import { findingsOf } from '../findings.js';
import { thisRelease } from '../release.js';
import { VerificationFailure } from '../signing/envelope.js';
import { verdictOf } from '../verdict.js';
import { agree, disagreements } from './agreement.js';
import { recount } from './recount.js';

export interface DataVerdict {
  /** Whether its sentences are, to the letter, those that the data gives. */
  readonly wordingChecked: boolean;
  /** What a reader should know, although nothing failed. */
  readonly notes: readonly string[];
}

function requireAgreement(computed: object, stated: object): void {
  const differing = disagreements(computed, stated);
  if (differing.length > 0) {
    throw new VerificationFailure(`The data gives other findings than the report states: ${differing.join(', ')}.`);
  }
}

const sentencesOf = ({ headline, highlights, threshold, progress }: Assessment['wording']): string[] => [
  headline,
  ...highlights.map(({ text }) => text),
  threshold,
  progress,
];

/** Another release may have chosen other groups to list, so the figures are computed for those that it did. */
function choiceOf({ figures, representation }: ReportContent): AssessmentChoice {
  return {
    gaps: figures?.gaps.map(({ conditions }) => conditions),
    progressLevel: figures?.progress.level,
    thresholds: figures?.thresholds.map(({ threshold }) => threshold),
    shortfalls: representation?.shortfalls.map(({ conditions }) => conditions),
  };
}

function verifyAssessment(content: ReportContent, gaps: RunGaps): DataVerdict {
  const { wording, representation } = content;
  const lacksPopulation = Boolean(content.population) && !gaps.population;
  const isBinding = !lacksPopulation && wording?.release === thisRelease();
  const enrolment = representation?.enrolment?.attributes ?? [];
  const again = assessmentOf(gaps, { ...(isBinding ? {} : choiceOf(content)), enrolment });
  // Releases may differ on which thresholds are quick enough to count.
  const wasCounted = (stated: { threshold: number }): boolean =>
    isBinding || again.figures.thresholds.some(({ threshold }) => threshold === stated.threshold);
  const figures = content.figures && { ...content.figures, thresholds: content.figures.thresholds.filter(wasCounted) };
  if (lacksPopulation) {
    requireAgreement(again.figures, {
      ...figures,
      gaps: figures?.gaps.map((gap) => ({ ...gap, populationShare: null })),
    });
    return { wordingChecked: false, notes: [] };
  }
  requireAgreement({ ...again.figures, representation: again.representation }, { ...figures, representation });
  const sentences = sentencesOf(again.wording);
  const stated = wording ? sentencesOf(wording) : [];
  if (isBinding) requireAgreement({ sentences }, { sentences: stated });
  if (agree(sentences, stated)) return { wordingChecked: true, notes: [] };
  const reworded = sentences.filter((sentence) => !stated.includes(sentence));
  const notice = `Lacuna ${wording?.release} wrote the report's sentences, and Lacuna ${thisRelease()} words them differently, so they were not checked. Read the report's beside these: ${(reworded.length > 0 ? reworded : sentences).join(' ')}`;
  return { wordingChecked: false, notes: [notice] };
}

/**
 * Reads the original files as the report says that they were read, searches them, and compares all of its findings.
 * Without its `population`, what follows from that is left unchecked.
 */
export async function verifyAgainstData(
  content: ReportContent,
  sources: readonly ByteSource[],
  population?: Population,
): Promise<DataVerdict> {
  const { version, run, findings, verdict, changes } = content;
  const { data, notes } = await recount(version, sources);
  const { table } = data;
  const review = {
    versionAttributes: table.attributes,
    runAttributes: run.attributes.map((wanted) => table.attributes.findIndex(({ name }) => name === wanted)),
    rules: content.review.rules,
    decisions: content.review.decisions,
  };
  if (review.runAttributes.includes(-1))
    throw new VerificationFailure('The report names an attribute that its data lacks.');
  const settings = { threshold: run.threshold, maxLevel: run.maxLevel ?? undefined };
  const runTable = runTableOf({ table, review });
  const search = await searchOnThreads(runTable, { ...settings, maxMups: Number.MAX_SAFE_INTEGER });
  const again = findingsOf(table, settings, search, review);

  const rowCount = rowCountOf(table);
  const unit = unitOf(data);
  const followed = [...(changes?.materialGaps ?? []), ...(changes?.gaps?.lost ?? [])];
  const coverageOf = coverageCounter(table, followed.length);
  requireAgreement(
    {
      ...again,
      verdict: verdictOf(run, again, unit),
      rowCount,
      unit,
      attributes: table.attributes.map(({ name, values }, at) => ({
        name,
        values,
        rowCounts: valueRowCounts(table, at),
      })),
      threshold: run.thresholdRate === null ? run.threshold : thresholdFromRate(run.thresholdRate, rowCount),
      changes: followed.map(({ conditions }) => coverageOf(conditions)),
    },
    {
      ...findings,
      verdict,
      rowCount: version.rowCount,
      unit: unitOf(version),
      attributes: version.attributes,
      threshold: run.threshold,
      changes: followed.map(({ coverage }) => coverage),
    },
  );
  // Format 1 says no more.
  if (!(content.figures ?? content.wording ?? content.representation)) return { wordingChecked: true, notes };

  const { mups } = search;
  const [kinds, statuses] = [classifyMups(runTable, mups), new Review(review).statusesOf(mups)];
  const assessed = verifyAssessment(content, { table, review, ...settings, population, unit, mups, kinds, statuses });
  return { ...assessed, notes: [...notes, ...assessed.notes] };
}
