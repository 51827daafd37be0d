import { KIND_WORDS } from '../../../coverage/findings/kind-wording.js';
import { GAP_KINDS } from '../../../coverage/findings/types.js';
import { patternKey, patternText } from '../../../coverage/pattern.js';
import { thresholdBrief } from '../../../coverage/thresholds.js';
import { countOf, formatCount, formatExpected, formatShare, pluralOf, unitsOf } from '../../../coverage/wording.js';
import type { AssessedGap } from '../../assessment.js';
import { type ReportBody, unitOf } from '../../content.js';
import { openMupCount } from '../../verdict.js';
import {
  type Bar,
  capitalised,
  decisionsById,
  type Part,
  reasonOf,
  type Section,
  table,
  when,
  type Cell,
} from '../parts.js';

const MAX_GAPS = 20;

/** The groups that were judged material and have too few rows, by the threshold or by the population. */
export function materialGroups({ findings, representation }: ReportBody): Set<string> {
  const groups = [...findings.materialGaps, ...(representation?.materialShortfalls ?? [])];
  return new Set(groups.map(({ conditions }) => patternKey(conditions)));
}

/** Then a count of no material gaps would read as a clean bill. */
export const isUnreviewed = ({ review, findings, representation }: ReportBody): boolean =>
  review.decisions.length === 0 && openMupCount(findings) + (representation?.openShortfallCount ?? 0) > 0;

/** Every one of them, however many. */
export function materialSection(report: ReportBody): Section {
  const { version, run, review, findings, representation } = report;
  const decisionOf = decisionsById(report);
  const [enough, heading] = [unitsOf(run.threshold, unitOf(version)), capitalised(pluralOf(unitOf(version)))];
  const gaps = findings.materialGaps.map(({ conditions, coverage, decision }) => [
    patternText(conditions),
    coverage,
    run.threshold - coverage,
    reasonOf(decisionOf(decision)),
  ]);
  const shortfalls = (representation?.materialShortfalls ?? []).map(({ conditions, coverage, expected, decision }) => [
    patternText(conditions),
    coverage,
    { figure: formatExpected(expected) },
    reasonOf(decisionOf(decision)),
  ]);
  const listed = materialGroups(report);
  const others = review.decisions
    .filter(({ verdict, conditions }) => verdict === 'MATERIAL' && !listed.has(patternKey(conditions)))
    .map((decision) => [patternText(decision.conditions), reasonOf(decision)]);
  const none = isUnreviewed(report)
    ? 'Nobody has yet decided which of the gaps matter.'
    : 'No group that was judged to matter is a gap here.';
  const introduced = (text: string, columns: string[], rows: Cell[][]): Part[] =>
    when(rows.length > 0, { text }, { columns, rows });
  return {
    heading: 'Gaps that matter',
    parts: [
      ...when(listed.size === 0, { text: none }),
      ...introduced(
        `These are all of the groups that were judged material and have fewer than ${enough}.`,
        ['Group', heading, 'Short by', 'Why it matters'],
        gaps,
      ),
      ...introduced(
        'These are all of the groups that were judged material and are under-represented against the population.',
        ['Group', heading, 'Expected', 'Why it matters'],
        shortfalls,
      ),
      ...introduced(
        `These groups were judged material too. Each has at least ${enough}, was ruled out, or lies outside this search.`,
        ['Group', 'Why it matters'],
        others,
      ),
    ],
  };
}

/** A format 1 report knows no kinds. */
function widestGaps({ version, run, findings }: ReportBody): Part[] {
  const open = findings.mups.filter(({ status }) => status === 'UNREVIEWED');
  const total = findings.levels.reduce((sum, { statuses }) => sum + statuses.UNREVIEWED, 0);
  const rows = open
    .slice(0, MAX_GAPS)
    .map(({ conditions, coverage }) => [patternText(conditions), coverage, run.threshold - coverage]);
  return [
    { text: total > 0 ? 'The broadest come first, and then the smallest.' : 'There are none.' },
    ...table(['Group', capitalised(pluralOf(unitOf(version))), 'Short by'], rows, total),
  ];
}

function gapsByKind({ version, run }: ReportBody, { kinds, gaps }: NonNullable<ReportBody['figures']>): Part[] {
  const unit = unitOf(version);
  const barOf = ({ conditions, coverage, expected, populationShare, kind }: AssessedGap): Bar => {
    const isUnexpected = kind === 'UNEXPECTED' && expected !== null;
    const against = isUnexpected ? `, where ${formatExpected(expected)} would be expected` : '';
    const share = populationShare === null ? '' : ` (${formatShare(populationShare)} of the population)`;
    return {
      label: patternText(conditions),
      text: unitsOf(coverage, unit) + against + share,
      length: coverage / (isUnexpected ? expected : run.threshold),
      alert: kind !== 'THIN',
    };
  };
  const parts = kinds.flatMap(({ kind, openCount }): Part[] => {
    const bars = gaps.filter((gap) => gap.kind === kind).map(barOf);
    const whole =
      kind === 'UNEXPECTED' ? `the ${pluralOf(unit)} expected` : `the ${unitsOf(run.threshold, unit)} needed`;
    const rest = bars.length === 0 ? '' : ` These are the ${formatCount(bars.length)} to look at first.`;
    return when(
      openCount > 0,
      { subheading: `${KIND_WORDS[kind].label}: ${countOf(openCount, 'open gap')}` },
      { text: KIND_WORDS[kind].meaning + (bars.length < openCount ? rest : '') },
      ...when(bars.length > 0, { bars, caption: `A full bar is ${whole}.` }),
    );
  });
  return parts.length > 0 ? parts : [{ text: 'There are none.' }];
}

export function openGapsSection(report: ReportBody): Section {
  return report.figures
    ? { heading: 'Open gaps', parts: gapsByKind(report, report.figures) }
    : { heading: 'Gaps that nobody has reviewed', parts: widestGaps(report) };
}

function thresholdParts({ version, run, figures }: ReportBody): Part[] {
  const rows = (figures?.thresholds ?? []).map(({ threshold, kinds }) => [
    thresholdBrief(threshold, unitOf(version)) + (threshold === run.threshold ? ' (this report)' : ''),
    ...kinds.map(({ openCount }) => openCount),
  ]);
  return when(
    rows.length > 1,
    { subheading: 'Open gaps at other thresholds' },
    { text: 'A higher threshold can give fewer gaps, since one broad gap then takes the place of many narrow ones.' },
    { columns: ['Threshold', ...GAP_KINDS.map((kind) => KIND_WORDS[kind].label)], rows },
  );
}

export function allGapsSection(report: ReportBody): Section {
  const { version, run, findings, wording, verdict } = report;
  const enough = unitsOf(run.threshold, unitOf(version));
  const meaning = `Only the broadest gaps are counted: groups with fewer than ${enough}, although each broader group around them has enough. They are also called maximal uncovered patterns (MUPs). A gap stays open until someone waives it or a rule calls it impossible.`;
  return {
    heading: 'All gaps, by how many attributes describe them',
    parts: [
      ...when(wording, { text: `${wording?.progress ?? ''} ${verdict}`.trim() }),
      { text: meaning },
      findings.mupCount > 0 ? { levels: findings.levels } : { text: 'There are none.' },
      ...thresholdParts(report),
    ],
  };
}
