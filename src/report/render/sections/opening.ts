// Page one: what the report is for, what it found, and why its threshold is what it is.
import { expectedNotes, KIND_WORDS } from '../../../coverage/findings/kind-wording.js';
import { thresholdText } from '../../../coverage/thresholds.js';
import { formatCount, formatShare, listOf, pluralOf, unitsOf } from '../../../coverage/wording.js';
import { type ReportBody, unitOf } from '../../content.js';
import { openMupCount } from '../../verdict.js';
import { capitalised, dayOf, type Facts, type Part, type Section, when } from '../parts.js';
import { filterSentences } from './data.js';
import { isUnreviewed, materialGroups } from './gaps.js';

const KEY =
  'A gap is rare if one value is, unexpected if it is far smaller than its parts would suggest, and otherwise thin. It is open until it is waived or ruled out.';

export function purposeSection(report: ReportBody): Section {
  const { version, run, purpose, note, population } = report;
  const unit = unitOf(version);
  const names = [...new Set(version.files.flatMap(({ name }) => name ?? []))];
  const source = names.length === 0 ? 'the data' : names.length > 3 ? `${names.length} files` : listOf(names);
  const counted =
    unit === 'person'
      ? 'Each person counts once.'
      : 'It counts rows: someone who has several is counted several times.';
  const question = [
    `This report looks among the ${unitsOf(version.rowCount, unit)} of ${source} for groups that are missing or too small, by ${listOf(run.attributes)}.`,
    ...(population ? ['It also compares them with the population that the data should stand for.'] : []),
    counted,
    ...filterSentences(version),
  ];
  return {
    heading: 'Purpose',
    parts: [
      ...when(purpose, { text: purpose ?? '' }),
      { text: question.join(' ') },
      ...when(note, { text: `The author's note: ${note}` }),
    ],
  };
}

function figuresOf(report: ReportBody): Facts {
  const { version, findings, figures, representation } = report;
  const counted = [`${capitalised(pluralOf(unitOf(version)))} counted`, formatCount(version.rowCount)] as const;
  if (!figures) return [counted, ['Open gaps', formatCount(openMupCount(findings))]];
  const share = representation?.shareInGaps;
  return [
    counted,
    ...(share == null ? [] : [['Population in a gap', formatShare(share)] as const]),
    ...(representation ? [['Under-represented', formatCount(representation.openShortfallCount)] as const] : []),
    ['Gaps that matter', isUnreviewed(report) ? 'Undecided' : formatCount(materialGroups(report).size)],
    ...figures.kinds.map(({ kind, openCount }) => [`${KIND_WORDS[kind].label}, open`, formatCount(openCount)] as const),
  ];
}

export function findingsSection(report: ReportBody): Section {
  const { wording, verdict, run } = report;
  const isCapped = run.maxLevel !== null && run.maxLevel < run.attributes.length;
  const said: Part[] = wording
    ? [
        { text: wording.headline, tone: 'lead' },
        { list: wording.highlights.map(({ text }) => text), numbered: true },
        ...when(isCapped, {
          text: `Groups described by more than ${run.maxLevel} of the attributes were not examined.`,
          tone: 'quiet',
        }),
      ]
    : [{ text: verdict, tone: 'lead' }];
  return {
    heading: 'What was found',
    framed: true,
    parts: [
      ...said,
      { facts: figuresOf(report), style: 'figures' },
      ...when(wording, { text: [KEY, ...expectedNotes(wording?.highlights ?? [])].join(' '), tone: 'quiet' }),
    ],
  };
}

export function thresholdSection({ version, run, standard, thresholdReason, wording }: ReportBody): Section {
  const unit = unitOf(version);
  const enough = unitsOf(run.threshold, unit);
  const rate =
    run.thresholdRate === null ? '' : `, which is ${Number((run.thresholdRate * 100).toPrecision(12))}% of all`;
  const agreed = standard && `set by ${standard.author} on ${dayOf(standard.createdAt)}`;
  return {
    heading: `Why ${enough}`,
    parts: [
      {
        text: `A group is a gap when it has fewer than ${enough}${rate}. ${wording?.threshold ?? thresholdText(run.threshold, unit)}`,
      },
      ...when(thresholdReason, { text: `The author's reason: ${thresholdReason}` }),
      ...when(standard?.followed, {
        text: `These are the dataset's agreed settings, ${agreed}: ${standard?.rationale}`,
      }),
      ...when(standard && !standard.followed, {
        text: `This report is on an exploration. It does not use the dataset's agreed settings, ${agreed}.`,
        tone: 'warning',
      }),
    ],
  };
}
