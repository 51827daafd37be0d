import type { ReactNode } from 'react';
import { graphql } from '../generated/gql.js';
import type { FileFormat, VersionAccountFragment } from '../generated/graphql.js';
import { inControlWords } from '../import/control-words.js';
import { count, plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';

graphql(`
  fragment VersionAccount on DatasetVersion {
    fileName
    entityColumn
    where {
      column
      values
      negate
    }
    warnings
    form {
      format
      gzip
      encoding
      delimiter
      header
      headerRows
      sheet
      zipEntry
      files
    }
    lines {
      read
      counted
      skipped {
        reason
        count
        firstLine
      }
    }
  }
`);

/** Where the API's word for a reason would not read. */
const REASONS: Record<string, string> = { where: 'filtered out', total: 'totals', skipLines: 'at the top' };

const FORMATS: Record<FileFormat, string> = {
  DELIMITED: 'text',
  XLSX: 'an Excel workbook',
  PARQUET: 'Parquet',
  JSON: 'JSON',
  JSON_LINES: 'JSON Lines',
  XLS: 'an Excel 97 workbook',
  ODS: 'an OpenDocument spreadsheet',
  SPSS: 'an SPSS file',
  STATA: 'a Stata file',
  SAS_TRANSPORT: 'a SAS transport file',
  DATABASE: 'counts that the database made',
};

export const DELIMITERS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
  ['|', 'vertical bars'],
  [' ', 'spaces'],
]);

type Form = VersionAccountFragment['form'];

export interface Account
  extends
    Pick<VersionAccountFragment, 'lines' | 'warnings'>,
    Partial<Pick<VersionAccountFragment, 'fileName' | 'entityColumn' | 'where'>> {
  form: Pick<Form, 'format' | 'header'> & Partial<Form>;
}

/** How a file was read, what became of each line, and what its user should know. */
export function FileAccount({ of }: { of: Account }): ReactNode {
  const { form, lines, warnings, fileName, entityColumn, where = [] } = of;
  const traits = [
    FORMATS[form.format],
    form.files && `in ${plural(form.files, 'file')}`,
    form.gzip && 'compressed',
    form.zipEntry && `“${form.zipEntry}” in a zip`,
    form.encoding?.toUpperCase(),
    form.delimiter && `separated by ${DELIMITERS.get(form.delimiter) ?? `“${form.delimiter}”`}`,
    form.sheet && `sheet “${form.sheet}”`,
    !form.header && 'with no header row',
    form.headerRows && `with a header of ${form.headerRows} rows`,
  ];
  const skipped = lines.skipped.map(
    (lines) =>
      ` Skipped ${count(lines.count)} (${REASONS[lines.reason] ?? lines.reason}${lines.firstLine ? `, from line ${count(lines.firstLine)}` : ''}).`,
  );
  const filters = where.map(
    ({ column, values, negate }) => `${column} is ${negate ? 'not ' : ''}${values.join(' or ')}`,
  );
  return (
    <>
      <p className="muted">
        Read {fileName} as {traits.filter(Boolean).join(', ')}. Counted {count(lines.counted)} of{' '}
        {plural(lines.read, 'line')}.{skipped}
        {filters.length > 0 && ` Only rows where ${filters.join(', and ')} count.`}
        {entityColumn && ` Rows with the same ${entityColumn} count as one person.`}
      </p>
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.map((warning, index) => (
            <p key={index}>{inControlWords(warning)}</p>
          ))}
        </Notice>
      )}
    </>
  );
}
