import type { AttributeSummary } from '../../../coverage/count-table.js';
import { countOf, formatCount, listOf, unitsOf } from '../../../coverage/wording.js';
import { withoutAdvice } from '../../../ingest/option-names.js';
import type { AttributeDefinition, RowFilter } from '../../../ingest/types.js';
import { type ExaminedData, type ReportBody, type ReportedFile, unitOf } from '../../content.js';
import { type Part, type Section, when } from '../parts.js';

const MAX_VALUES = 16;
const MAX_NAMES = 200;
const MAX_FILES = 20;

function names(all: readonly string[]): string {
  const rest = all.length - MAX_NAMES;
  return listOf(rest > 0 ? [...all.slice(0, MAX_NAMES), `${formatCount(rest)} more`] : all);
}

const filterText = ({ column, values, negate }: RowFilter): string =>
  `${column} is ${negate ? 'not ' : ''}${listOf(values, 'or')}`;

/** Which rows an import's `where` kept. */
export function filterSentences({ files }: ExaminedData): string[] {
  const filters = files.map(({ options: { where = [] } }) => listOf(where.map(filterText)));
  if (new Set(filters).size > 1) return ['Some rows were left out of its files, as "What was examined" says.'];
  return filters[0] ? [`Only rows where ${filters[0]} were counted.`] : [];
}

function fileText({ name, form, options, lines, version }: ReportedFile, isOneOfSeveral: boolean): string {
  const { where = [], entityColumn, countColumn } = options;
  const within = [form.zipEntry, form.sheet && `sheet ${form.sheet}`, form.files && countOf(form.files, 'file')].filter(
    Boolean,
  );
  const skipped =
    lines?.skipped.map(
      ({ reason, count }) => `${formatCount(count)} (${reason === 'where' ? 'by the filter' : reason})`,
    ) ?? [];
  return [
    `${name ?? 'A file whose name was not recorded'}${within.length > 0 ? ` (${within.join(', ')})` : ''}${isOneOfSeveral ? `, imported as version ${version}` : ''}.`,
    lines && `Of ${countOf(lines.read, 'line')}, ${formatCount(lines.counted)} counted.`,
    skipped.length > 0 && `Left out: ${skipped.join(', ')}.`,
    where.length > 0 && `Only rows where ${listOf(where.map(filterText))} were kept.`,
    entityColumn && `Rows with the same ${entityColumn} are one person.`,
    countColumn && `Column ${countColumn} says how many each line stands for.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function definitionText({ name, column, bins, groups = [], option }: AttributeDefinition): string {
  return [
    ...(column && column !== name ? [`From column ${column}.`] : []),
    ...(option === undefined ? [] : [`Yes where ${option} was chosen.`]),
    ...(bins ? [`Cut at ${(bins.dates ?? bins.cuts).join(', ')}.`] : []),
    ...groups.map(({ label, values }) => `${label} counts ${values.join(', ')}.`),
  ].join(' ');
}

/** Of a long list, the commonest and the rarest. */
function valuesChart({ version, run }: ReportBody, { name, values, rowCounts }: AttributeSummary, at: number): Part[] {
  const all = values.map((value, code) => ({ value, count: rowCounts[code] }));
  const bySize = all.toSorted((a, b) => b.count - a.count);
  const isLong = all.length > MAX_VALUES;
  const shown = isLong ? [...bySize.slice(0, MAX_VALUES / 2), ...bySize.slice(-MAX_VALUES / 2)] : all;
  const most = Math.max(1, bySize[0]?.count ?? 0);
  const cut = isLong ? `The commonest and the rarest of ${formatCount(all.length)} values.` : '';
  const about = `${definitionText(version.definitions[at])} ${cut}`.trim();
  const bars = shown.map(({ value, count }) => ({
    label: value,
    text: unitsOf(count, unitOf(version)) + (count < run.threshold ? ', too few' : ''),
    length: count / most,
    alert: count < run.threshold,
  }));
  return [{ subheading: name }, ...when(about, { text: about, tone: 'quiet' }), { bars }];
}

export function dataSection(report: ReportBody): Section {
  const { version, run } = report;
  const { files, attributes } = version;
  const unsearched = attributes.map(({ name }) => name).filter((name) => !run.attributes.includes(name));
  const unused = [...new Set(files.flatMap(({ unusedColumns }) => unusedColumns ?? []))];
  const isRecorded = files.every(({ unusedColumns }) => unusedColumns);
  const leftOut = unused.length > 0 ? `${names(unused)}.` : isRecorded ? 'None.' : '';
  const earlier = files.length - MAX_FILES;
  return {
    heading: 'What was examined',
    parts: [
      {
        facts: [
          ...(earlier > 0
            ? [['Source', `${countOf(earlier, 'earlier file')}, which the signed report lists.`] as const]
            : []),
          ...files.slice(-MAX_FILES).map((file) => ['Source', fileText(file, files.length > 1)] as const),
          [
            'Columns left out',
            `${leftOut} ${isRecorded ? '' : 'An earlier release imported this data, and kept no record of them.'}`.trim(),
          ],
          ...(unsearched.length > 0 ? [['Counted, but not searched', `${names(unsearched)}.`] as const] : []),
        ],
      },
      ...when(
        version.warnings.length > 0,
        { text: 'Reading the data gave these warnings:' },
        { list: version.warnings.map(withoutAdvice) },
      ),
      ...attributes.flatMap((attribute, at) =>
        run.attributes.includes(attribute.name) ? valuesChart(report, attribute, at) : [],
      ),
    ],
  };
}
