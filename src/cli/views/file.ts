import type { ColumnPreview, DetectedForm, LineAccount, Preview } from '../../ingest/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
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
};
const VALUES_SHOWN = 3;
const VALUE_LENGTH = 24;

export const titleOf = (file: string): string => (file === '-' ? 'Standard input' : file);

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) note(`Warning: ${inFlagTerms(warning)}`);
}

export function readingLines({ form, lines }: { form: DetectedForm; lines: LineAccount }): string[] {
  const traits = [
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
      `, ${formatCount(count)} skipped (${reason}, ${count > 1 ? 'from ' : ''}line ${firstLine})`,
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

/** With flags that can be pasted into a POSIX shell, whatever the columns are called. */
function suggestionLine({ suggestedAttributes: attributes }: Preview): string {
  if (attributes.length === 0) return 'No column looks like an attribute.';
  const escape = (name: string): string => name.replace(/[\\,=]/g, '\\$&');
  const quote = (text: string): string => (/^[\w.,=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);
  const names = attributes.map(({ name }) => escape(name));
  const bins = attributes.map(({ name, bins }) =>
    bins ? ` --bins ${quote(`${escape(name)}=${bins.cuts.join()}`)}` : '',
  );
  return `Suggested: --attributes ${quote(names.join())}${bins.join('')}`;
}

export function previewLines(title: string, preview: Preview): string[] {
  const columns = preview.columns.map((column) => [
    column.name,
    wordFor(column.kind) + (column.distinctValuesCapped ? ', more values than' : ''),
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
    suggestionLine(preview),
  ];
}
