import type { ReactNode } from 'react';
import type { FileFormat, VersionFactsFragment } from '../generated/graphql.js';
import { count, plural } from '../ui/format.js';
import { Notice } from '../ui/layout.js';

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
};

export const DELIMITERS = new Map([
  [',', 'commas'],
  [';', 'semicolons'],
  ['\t', 'tabs'],
  ['|', 'vertical bars'],
  [' ', 'spaces'],
]);

type Form = VersionFactsFragment['form'];

export interface Account extends Pick<VersionFactsFragment, 'lines' | 'warnings'> {
  form: Pick<Form, 'format' | 'header'> & Partial<Form>;
}

/** How a file was read, what became of each line, and what its user should know. */
export function FileAccount({ of: { form, lines, warnings } }: { of: Account }): ReactNode {
  const traits = [
    FORMATS[form.format],
    form.gzip && 'compressed',
    form.encoding?.toUpperCase(),
    form.delimiter && `separated by ${DELIMITERS.get(form.delimiter) ?? `“${form.delimiter}”`}`,
    form.sheet && `sheet “${form.sheet}”`,
    !form.header && 'with no header row',
  ];
  const skipped = lines.skipped.map(
    (lines) => ` Skipped ${count(lines.count)} (${lines.reason}, from line ${count(lines.firstLine)}).`,
  );
  return (
    <>
      <p className="muted">
        Read as {traits.filter(Boolean).join(', ')}. Counted {count(lines.counted)} of {plural(lines.read, 'line')}.
        {skipped}
      </p>
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.map((warning, index) => (
            <p key={index}>{warning}</p>
          ))}
        </Notice>
      )}
    </>
  );
}
