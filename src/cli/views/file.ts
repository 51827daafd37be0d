import type { AttributeDefinition, ColumnPreview, DetectedForm, LineAccount, Preview } from '../../ingest/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import { describeOrigin, engineOf } from '../../ingest/databases/address.js';
import { note } from '../output/print.js';
import { table } from '../output/table.js';
import { wordFor } from '../output/text.js';
import { inFlagTerms } from '../failure.js';

const FORMAT_NAMES = {
  DELIMITED: 'delimited text',
  XLSX: 'Excel workbook',
  PARQUET: 'Parquet',
  JSON: 'JSON',
  JSON_LINES: 'JSON Lines',
  XLS: 'Excel 97 workbook',
  ODS: 'OpenDocument spreadsheet',
  SPSS: 'SPSS',
  STATA: 'Stata',
  SAS_TRANSPORT: 'SAS transport',
  DATABASE: 'counted in the database',
};
const VALUES_SHOWN = 3;
const VALUE_LENGTH = 24;

/** What may be printed or saved of a file argument. A database's URL may hold a password. */
export const publicName = (file: string): string => (engineOf(file) ? `${engineOf(file)} database` : file);

export const titleOf = (file: string): string => (file === '-' ? 'Standard input' : publicName(file));

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${inFlagTerms(warning)}`);
}

export function readingLines({ form, lines }: { form: DetectedForm; lines: LineAccount }): string[] {
  const traits = [
    form.engine && describeOrigin(form),
    FORMAT_NAMES[form.format],
    form.files && countOf(form.files, 'file'),
    form.gzip && 'gzip',
    form.zipEntry && `${JSON.stringify(form.zipEntry)} in a zip`,
    form.encoding,
    form.delimiter && `cells split at ${JSON.stringify(form.delimiter)}`,
    form.sheet && `sheet ${JSON.stringify(form.sheet)}`,
    !form.header && 'no header',
    form.headerRows && `a header of ${form.headerRows} rows`,
  ];
  const skipped = lines.skipped.map(
    ({ reason, count, firstLine }) =>
      `, ${formatCount(count)} skipped (${reason}${firstLine ? `, ${count > 1 ? 'from ' : ''}line ${firstLine}` : ''})`,
  );
  return [
    `Form:  ${traits.filter(Boolean).join(', ')}`,
    ...(form.sheets && form.sheets.length > 1 ? [`Sheets: ${form.sheets.join(', ')}`] : []),
    `Lines: ${formatCount(lines.read)} read, ${formatCount(lines.counted)} counted${skipped.join('')}`,
  ];
}

function commonest({ values }: ColumnPreview): string {
  const shorten = (text: string): string =>
    [...text].length > VALUE_LENGTH ? `${[...text].slice(0, VALUE_LENGTH - 1).join('')}…` : text;
  return values
    .slice(0, VALUES_SHOWN)
    .map(({ value, rowCount }) => `${shorten(value)} (${formatCount(rowCount)})`)
    .join(', ');
}

function kindText({ kind, personal, suggestedDates, suggestedSeparator }: ColumnPreview): string {
  if (personal && personal !== 'identifiers') return personal;
  return suggestedDates ? 'dates' : suggestedSeparator ? 'lists of options' : wordFor(kind);
}

/** Flags that can be pasted into a POSIX shell, whatever the columns are called. */
function flagsFor(attributes: readonly AttributeDefinition[], countColumn: string | undefined): string {
  const escape = (text: string | number): string => String(text).replace(/[\\,=]/g, '\\$&');
  const quote = (text: string): string => (/^[\w.,=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const details = attributes.flatMap(({ name, column, bins, values, missingValues, separator }) => {
    const lists = {
      column: column && [column],
      bins: bins?.dates ?? bins?.cuts,
      values,
      missing: missingValues,
      separator: separator && [separator],
    };
    return Object.entries(lists).flatMap(([flag, list]) =>
      list ? `--${flag} ${quote(`${escape(name)}=${list.map(escape).join()}`)}` : [],
    );
  });
  const names = attributes.map(({ name }) => escape(name));
  return [
    `--attributes ${quote(names.join())}`,
    ...details,
    ...(countColumn ? [`--count-column ${quote(countColumn)}`] : []),
  ].join(' ');
}

function suggestionLines({ suggestion: { attributes, outcome, countColumn } }: Preview): string[] {
  if (attributes.length === 0) return ['No column looks like an attribute.'];
  const reasons = attributes.map(({ attribute: { name, column }, reason }) => [
    column ? `${name} (${column})` : name,
    reason,
  ]);
  return [
    ...table(['Attribute', 'Why'], reasons),
    ...(outcome ? [`${JSON.stringify(outcome)} is left out: it may be the outcome.`] : []),
    ...(countColumn ? [`${JSON.stringify(countColumn)} seems to say how many rows each line stands for.`] : []),
    '',
    'To take these, give --suggested to "lacuna analyze" or "lacuna import". To change them, start from this line.',
    `Suggested: ${flagsFor(
      attributes.map(({ attribute }) => attribute),
      countColumn,
    )}`,
  ];
}

export function previewLines(title: string, preview: Preview): string[] {
  const columns = preview.columns.map((column) => [
    column.name,
    kindText(column) + (column.distinctValuesCapped ? ', more values than' : ''),
    column.distinctValues,
    column.missingCells,
    commonest(column),
  ]);
  return [
    `${title}: ${countOf(preview.rowCount, 'row')}, ${countOf(columns.length, 'column')}`,
    ...readingLines(preview),
    '',
    ...table(['Column', 'Kind', 'Values', 'Missing', 'Commonest'], columns),
    '',
    ...suggestionLines(preview),
  ];
}
