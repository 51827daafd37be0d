import { useState, type ReactNode } from 'react';
import { DELIMITERS } from '../datasets/file-account.js';
import { plainOptions, Select, TextArea, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { linesOf, optionalNumber } from '../ui/format.js';
import type { ReadOptions } from './types.js';

type Typed = Record<
  Exclude<keyof ReadOptions, 'headerRows' | 'dateOrder' | 'totals' | 'countMissingValues' | 'entityColumn' | 'where'>,
  string
>;

const BLANK: Typed = {
  sheet: '',
  delimiter: '',
  encoding: '',
  header: '',
  skipLines: '',
  decimalSeparator: '',
  countColumn: '',
  countEmptyRows: '',
  columnNames: '',
  missingValues: '',
};

const optionalLines = (text: string): string[] | undefined => (text.trim() ? linesOf(text) : undefined);

const toOptions = (typed: Typed): ReadOptions => ({
  sheet: typed.sheet || undefined,
  delimiter: typed.delimiter || undefined,
  encoding: typed.encoding || undefined,
  header: typed.header ? typed.header === 'true' : undefined,
  skipLines: optionalNumber(typed.skipLines),
  decimalSeparator: typed.decimalSeparator || undefined,
  countColumn: typed.countColumn || undefined,
  countEmptyRows: typed.countEmptyRows ? true : undefined,
  columnNames: optionalLines(typed.columnNames),
  missingValues: optionalLines(typed.missingValues),
});

/** Settles what a file leaves open. Each hint gives the option's name, which is how the server's messages refer to it. */
export function ReadOptionsForm({
  sheets,
  onApply,
}: {
  sheets?: string[];
  onApply: (options: ReadOptions) => void;
}): ReactNode {
  const [typed, setTyped] = useState(BLANK);
  const bind = (name: keyof Typed): { value: string; hint: ReactNode; onChange: (value: string) => void } => ({
    value: typed[name],
    hint: <code>{name}</code>,
    onChange: (value) => setTyped({ ...typed, [name]: value }),
  });
  return (
    <Form submit="Read the file again" onSubmit={() => onApply(toOptions(typed))}>
      <div className="fields">
        <Select
          label="Cells are separated by"
          none="Detect"
          options={[...DELIMITERS].map(([value, label]) => ({ value, label }))}
          {...bind('delimiter')}
        />
        <Select
          label="Text encoding"
          none="Detect"
          options={plainOptions(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])}
          {...bind('encoding')}
        />
        <Select
          label="The first row holds"
          none="Detect"
          options={[
            { value: 'true', label: 'column names' },
            { value: 'false', label: 'data' },
          ]}
          {...bind('header')}
        />
        <Select
          label="Decimals are written"
          none="Detect"
          options={[
            { value: '.', label: 'with a point: 1.5' },
            { value: ',', label: 'with a comma: 1,5' },
          ]}
          {...bind('decimalSeparator')}
        />
        <Select
          label="Rows with only empty cells are"
          none="skipped"
          options={[{ value: 'true', label: 'counted as missing' }]}
          {...bind('countEmptyRows')}
        />
        <TextField label="Lines to skip at the top" type="number" min={0} {...bind('skipLines')} />
        {sheets ? (
          <Select label="Excel sheet" none="Detect" options={plainOptions(sheets)} {...bind('sheet')} />
        ) : (
          <TextField label="Excel sheet" {...bind('sheet')} />
        )}
        <TextArea label="Column names, one a line" {...bind('columnNames')} />
        <TextArea label="Texts that mean missing, one a line" placeholder={'NA\n?'} {...bind('missingValues')} />
        <TextField label="Column that counts each line’s rows" {...bind('countColumn')} />
      </div>
    </Form>
  );
}
