import { patternText } from '../../../coverage/pattern.js';
import { ruleText } from '../../../coverage/statuses/rule-text.js';
import { sameSettings } from '../../../coverage/same-settings.js';
import { countOf, formatCount, formatShare, listOf, pluralOf, unitsOf } from '../../../coverage/wording.js';
import type { ChangedGroup, Changes, GapChanges } from '../../changes.js';
import { type ReportBody, unitOf } from '../../content.js';
import { openMupCount } from '../../verdict.js';
import { type Cell, dayOf, isSigned, type Section, STATUS_WORDS, table, when } from '../parts.js';

function dataSentence({ version }: ReportBody, { before }: Changes): string {
  if (before.contentHash === version.contentHash) return 'The data is the same.';
  const [then, now] = [before, version].map((data) => unitsOf(data.rowCount, unitOf(data)));
  return `The data went from ${then} in version ${before.version} to ${now} in version ${version.number}.`;
}

function settingSentences({ run, population }: ReportBody, { before, recoded }: Changes): string[] {
  const added = run.attributes.filter((name) => !before.attributes.includes(name));
  const dropped = before.attributes.filter((name) => !run.attributes.includes(name));
  const depth = ({ maxLevel }: { maxLevel: number | null }): string =>
    maxLevel === null ? 'any number of' : `up to ${maxLevel}`;
  const populationNumber = population?.record?.number ?? null;
  const newPopulation =
    before.populationNumber === null ? 'The data is now compared with a population.' : 'The population changed.';
  return [
    before.threshold !== run.threshold &&
      `The threshold went from ${formatCount(before.threshold)} to ${formatCount(run.threshold)}.`,
    added.length > 0 && `The search now includes ${listOf(added)}.`,
    dropped.length > 0 && `The search no longer includes ${listOf(dropped)}.`,
    before.maxLevel !== run.maxLevel &&
      `Groups of ${depth(run)} attributes were searched, against ${depth(before)} before.`,
    recoded.length > 0 && `The values of ${listOf(recoded)} are grouped differently.`,
    before.populationNumber !== populationNumber &&
      (population ? newPopulation : 'The data is no longer compared with a population.'),
  ].filter((sentence) => sentence !== false);
}

/** The number of gaps can rise as data improves, so what cannot comes first. */
function progressSentences(report: ReportBody, { before }: Changes): string[] {
  const now = report.figures?.progress;
  const share = report.representation?.shareInGaps;
  const many = pluralOf(unitOf(report.version));
  const open = ({ openCount, groupCount }: NonNullable<typeof now>): string =>
    `${formatCount(openCount)} of ${formatCount(groupCount)}`;
  const moved = (then: string, today: string): string =>
    then === today ? `is still ${today}` : `went from ${then} to ${today}`;
  return [
    ...(share != null && before.shareInGaps !== null
      ? [`The share of the population in a gap ${moved(formatShare(before.shareInGaps), formatShare(share))}.`]
      : []),
    ...(now && before.progress
      ? [
          `Among groups of up to ${countOf(now.level, 'attribute')}, the number with too few ${many} ${moved(open(before.progress), open(now))}.`,
        ]
      : []),
  ];
}

function gapSentences(report: ReportBody, { before }: Changes, gaps: GapChanges): string[] {
  const { closedCount, lostCount, cameIntoViewCount, otherNewCount } = gaps;
  const many = pluralOf(unitOf(report.version));
  const openCount = openMupCount(report.findings);
  return [
    (closedCount > 0 || before.contentHash !== report.version.contentHash) &&
      `${countOf(closedCount, 'gap')} closed. ${lostCount === 0 ? 'No group' : countOf(lostCount, 'group')} that had enough ${many} became a gap.`,
    cameIntoViewCount > 0 &&
      `${countOf(cameIntoViewCount, 'narrower gap')} came into view because a broader one closed. That is no loss of ${many}.`,
    otherNewCount > 0 && `${countOf(otherNewCount, 'gap')} came with a higher threshold or a new value.`,
    openCount !== before.openCount &&
      `Open gaps went from ${formatCount(before.openCount)} to ${formatCount(openCount)}.`,
  ].filter((sentence) => sentence !== false);
}

function reviewRows({ review }: ReportBody, changes: Changes): Cell[][] {
  const made = review.decisions.filter(
    (decision) => isSigned(decision) && decision.number > changes.before.decisionNumber,
  );
  return [
    ...changes.rulesAdded.map((rule) => [ruleText(rule), 'Ruled out']),
    ...changes.rulesRemoved.map((rule) => [ruleText(rule), 'No longer ruled out']),
    ...changes.decisionsWithdrawn.map(({ conditions, verdict }) => [
      patternText(conditions),
      `"${STATUS_WORDS[verdict]}" was withdrawn`,
    ]),
    ...made.map(({ conditions, verdict }) => [patternText(conditions), STATUS_WORDS[verdict]]),
  ];
}

export function changesSection(report: ReportBody, changes: Changes): Section {
  const { before, gaps, materialGaps } = changes;
  const decided = reviewRows(report, changes);
  const rowOf = ({ conditions, before: then, coverage }: ChangedGroup): Cell[] => [
    patternText(conditions),
    then,
    coverage,
  ];
  const why = sameSettings(before, report.run) ? 'count differently' : 'have different settings';
  return {
    heading: `What changed since report ${before.number}, of ${dayOf(before.createdAt)}`,
    parts: [
      {
        list: [
          ...progressSentences(report, changes),
          dataSentence(report, changes),
          ...settingSentences(report, changes),
          ...(gaps
            ? gapSentences(report, changes, gaps)
            : [`The two reports ${why}, so their gaps cannot be compared one by one.`]),
          decided.length === 0
            ? 'No decision or rule changed.'
            : `The decisions and rules had ${countOf(decided.length, 'change')}.`,
        ],
      },
      ...when(gaps?.lostCount, ...table(['Became a gap', 'Then', 'Now'], gaps?.lost.map(rowOf) ?? [], gaps?.lostCount)),
      ...table(
        ['Gap that mattered then', 'Then', 'Now', 'Enough now'],
        materialGaps.map((gap) => [...rowOf(gap), gap.coverage >= report.run.threshold ? 'Yes' : 'No']),
      ),
      ...table(['Group', 'New in the review'], decided),
    ],
  };
}
