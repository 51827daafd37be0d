import { patternKey, patternText } from '../../../coverage/pattern.js';
import { isOpen } from '../../../coverage/statuses/types.js';
import {
  countOf,
  formatCount,
  formatExpected,
  formatShare,
  listOf,
  pluralOf,
  type Unit,
  unitsOf,
} from '../../../coverage/wording.js';
import { withoutAdvice } from '../../../ingest/option-names.js';
import { type ReportBody, unitOf } from '../../content.js';
import type { ReportedPopulation, ReportedTable } from '../../population.js';
import type { ReportedEnrolment, ReportedRepresentation, ReportedShortfall } from '../../representation.js';
import {
  type Bar,
  capitalised,
  type Cell,
  cutShort,
  dayOf,
  decisionsById,
  type Part,
  reasonOf,
  type Section,
  STATUS_WORDS,
  when,
} from '../parts.js';

const MAX_BARS = 50;
/** The ratio at the chart's right edge. */
const WIDEST_RATIO = 1.1;
const MAX_COLUMNS = 5;

const ORIGINS = { TEXT: 'Figures that were given directly', FILE: 'A file', DATASET: 'Another dataset' };

function tableText({ origin, fileName, attributes, weightColumn, sampleSize, mappings }: ReportedTable): string {
  if (attributes.length === 0) return `${fileName ?? ORIGINS[origin]}, which has none of this version's attributes.`;
  return [
    `${fileName ?? ORIGINS[origin]}, by ${listOf(attributes.map(({ name }) => name))}${weightColumn ? `, weighted by ${weightColumn}` : ''}.`,
    sampleSize === null ? 'Taken as exact.' : `Taken as a sample of ${formatCount(sampleSize)}.`,
    ...mappings.map(({ attribute, from, to }) => `In ${attribute}, ${from} counts as ${to}.`),
  ].join(' ');
}

function shortfallParts(
  report: ReportBody,
  floor: number,
  { shortfalls, shortfallCount }: ReportedRepresentation,
): Part[] {
  const unit = unitOf(report.version);
  const decisionOf = decisionsById(report);
  const rule = `clearly less than ${formatShare(floor)} of the ${pluralOf(unit)} that its share of the population would give`;
  if (shortfallCount === 0) return [{ text: `No group has ${rule}.` }];
  const barOf = ({ conditions, coverage, expected, ratio, status, decision }: ReportedShortfall): Bar => {
    const figures = `${unitsOf(coverage, unit)} of ${formatExpected(expected)} expected: ratio ${ratio.mean.toFixed(2)} (${ratio.low.toFixed(2)} to ${ratio.high.toFixed(2)})`;
    return {
      label: patternText(conditions),
      text: decision === null ? figures : `${figures}. ${STATUS_WORDS[status]}: ${reasonOf(decisionOf(decision))}`,
      length: ratio.mean / WIDEST_RATIO,
      interval: [ratio.low / WIDEST_RATIO, ratio.high / WIDEST_RATIO],
      alert: isOpen(status),
    };
  };
  const bars = shortfalls.slice(0, MAX_BARS).map(barOf);
  return [
    {
      text: `A group is under-represented when it has ${rule}. Only the broadest such groups are listed, the largest shortfall first.`,
    },
    {
      bars,
      marks: [floor / WIDEST_RATIO, 1 / WIDEST_RATIO],
      caption: `Each dot is the ratio of actual to expected, with its 95% interval. The two lines mark ${floor} and 1.`,
    },
    ...cutShort(bars.length, shortfallCount),
  ];
}

type Row = ReportedEnrolment['rows'][number];

function cellOf(row?: Row): Cell {
  if (!row) return '';
  const aside = row.expected === null ? undefined : `(${formatExpected(row.expected)})`;
  return { figure: formatCount(row.coverage), aside, alert: row.underRepresented };
}

/** The last attribute's values run across, unless they are too many for a page. */
function enrolmentTable({ attributes, rows }: ReportedEnrolment, unit: Unit): Part {
  const valueOf = ({ conditions }: Row, name: string): string | undefined =>
    conditions.find(({ attribute }) => attribute === name)?.value;
  const last = attributes[attributes.length - 1];
  const values = [...new Set(rows.map((row) => valueOf(row, last)))];
  const labels = (row: Row, names: readonly string[]): string[] => names.map((name) => valueOf(row, name) ?? 'All');
  if (attributes.length === 1 || values.length > MAX_COLUMNS) {
    return {
      columns: [...attributes, `${capitalised(pluralOf(unit))} (expected)`],
      rows: rows.map((row) => [...labels(row, attributes), cellOf(row)]),
    };
  }
  const byKey = new Map(rows.map((row) => [patternKey(row.conditions), row]));
  const within = (row: Row, value?: string): Row | undefined =>
    value === undefined ? row : byKey.get(patternKey([...row.conditions, { attribute: last, value }]));
  const down = attributes.slice(0, -1);
  return {
    columns: [...down, ...values.map((value) => (value === undefined ? 'All' : `${last}: ${value}`))],
    rows: rows
      .filter((row) => valueOf(row, last) === undefined)
      .map((row) => [...labels(row, down), ...values.map((value) => cellOf(within(row, value)))]),
  };
}

function enrolmentParts(enrolment: ReportedEnrolment, unit: Unit): Part[] {
  const { attributes, rows, excludedRows } = enrolment;
  return [
    { subheading: `Enrolment by ${listOf(attributes)}` },
    {
      text: `Each cell has the actual number and, in brackets, the number that the population would give. ▼ marks a group that is under-represented.`,
    },
    enrolmentTable(enrolment, unit),
    ...when(
      rows.some(({ expected }) => expected === null),
      {
        text: 'Nothing is expected of a missing value, or of a group that no table of the population describes.',
        tone: 'quiet',
      },
    ),
    ...when(excludedRows > 0, {
      text: `The table leaves out ${unitsOf(excludedRows, unit)} that the rules call impossible.`,
      tone: 'quiet',
    }),
  ];
}

export function populationSection(
  report: ReportBody,
  population: ReportedPopulation,
  representation: ReportedRepresentation,
): Section {
  const { source, floor, tables, warnings, record } = population;
  const { shareInGaps, shareInGapsLevel, shortfallLevel, enrolment } = representation;
  const unit = unitOf(report.version);
  const setBy = record ? ` (version ${record.number}, set by ${record.author} on ${dayOf(record.createdAt)})` : '';
  return {
    heading: 'Against the population',
    parts: [
      { facts: [['Population', source + setBy], ...tables.map((one) => ['From', tableText(one)] as const)] },
      ...when(
        warnings.length > 0,
        { text: 'Matching it with the data gave these warnings:' },
        { list: warnings.map(withoutAdvice) },
      ),
      {
        text:
          shareInGaps === null
            ? 'The share of the population in a gap is not known, since no one table has all of the attributes.'
            : `Counting groups of up to ${countOf(shareInGapsLevel, 'attribute')}, ${formatShare(shareInGaps)} of the population is in an open gap.`,
      },
      { subheading: 'Under-represented groups' },
      ...shortfallParts(report, floor, representation),
      ...when(shortfallLevel < report.run.attributes.length, {
        text: `Groups of more than ${countOf(shortfallLevel, 'attribute')} were not tested.`,
        tone: 'quiet',
      }),
      ...(enrolment ? enrolmentParts(enrolment, unit) : []),
    ],
  };
}
