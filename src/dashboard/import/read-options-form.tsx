import { useState, type ReactNode } from 'react';
import { DELIMITERS } from '../datasets/file-account.js';
import { Checkbox, plainOptions, Select, TextArea, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { linesOf, optionalNumber } from '../ui/format.js';
import type { DateOrder, TotalsAction } from '../generated/schema.js';
import { CONTROLS, ONE_ROW_A_LINE } from './control-words.js';
import type { ReadOptions } from './types.js';

type Typed = Record<keyof ReadOptions, string>;

const BLANK: Typed = {
  sheet: '',
  delimiter: '',
  encoding: '',
  header: '',
  headerRows: '',
  dateOrder: '',
  totals: '',
  countMissingValues: '',
  skipLines: '',
  decimalSeparator: '',
  countColumn: '',
  countEmptyRows: '',
  columnNames: '',
  missingValues: '',
};

const optionalLines = (text: string): string[] | undefined => (text.trim() ? linesOf(text) : undefined);

const toOptions = (typed: Typed, oneRowALine: boolean): ReadOptions => ({
  sheet: typed.sheet || undefined,
  delimiter: typed.delimiter || undefined,
  encoding: typed.encoding || undefined,
  header: typed.header ? typed.header === 'true' : undefined,
  skipLines: optionalNumber(typed.skipLines),
  decimalSeparator: typed.decimalSeparator || undefined,
  headerRows: optionalNumber(typed.headerRows),
  dateOrder: (typed.dateOrder as DateOrder) || undefined,
  countColumn: oneRowALine ? '' : typed.countColumn || undefined,
  countMissingValues: optionalLines(typed.countMissingValues),
  totals: (typed.totals as TotalsAction) || undefined,
  countEmptyRows: typed.countEmptyRows ? true : undefined,
  columnNames: optionalLines(typed.columnNames),
  missingValues: optionalLines(typed.missingValues),
});

/** Settles what a file leaves open. */
export function ReadOptionsForm({
  sheets,
  onApply,
}: {
  sheets?: string[];
  onApply: (options: ReadOptions) => void;
}): ReactNode {
  const [typed, setTyped] = useState(BLANK);
  const [oneRowALine, setOneRowALine] = useState(false);
  const bind = (name: keyof Typed): { label: string; value: string; onChange: (value: string) => void } => ({
    label: CONTROLS[name],
    value: typed[name],
    onChange: (value) => setTyped({ ...typed, [name]: value }),
  });
  return (
    <Form submit="Read the file again" onSubmit={() => onApply(toOptions(typed, oneRowALine))}>
      <div className="fields">
        <Select
          none="Detect"
          options={[...DELIMITERS].map(([value, label]) => ({ value, label }))}
          {...bind('delimiter')}
        />
        <Select
          none="Detect"
          options={plainOptions(['utf-8', 'utf-16le', 'utf-16be', 'windows-1252'])}
          {...bind('encoding')}
        />
        <Select
          none="Detect"
          options={[
            { value: 'true', label: 'column names' },
            { value: 'false', label: 'data' },
          ]}
          {...bind('header')}
        />
        <Select
          none="Detect"
          options={[
            { value: '.', label: 'with a point: 1.5' },
            { value: ',', label: 'with a comma: 1,5' },
          ]}
          {...bind('decimalSeparator')}
        />
        <Select none="skipped" options={[{ value: 'true', label: 'counted as missing' }]} {...bind('countEmptyRows')} />
        <Select
          none="Detect"
          options={[
            { value: 'DMY', label: 'day first: 31/12/2024' },
            { value: 'MDY', label: 'month first: 12/31/2024' },
          ]}
          {...bind('dateOrder')}
        />
        <TextField type="number" min={0} {...bind('skipLines')} />
        <TextField type="number" min={1} max={10} placeholder="Detect" {...bind('headerRows')} />
        {sheets ? (
          <Select none="Detect" options={plainOptions(sheets)} {...bind('sheet')} />
        ) : (
          <TextField {...bind('sheet')} />
        )}
        <TextArea hint="One a line." {...bind('columnNames')} />
        <TextArea hint="One a line." placeholder={'NA\n?'} {...bind('missingValues')} />
      </div>
      <div className="fields">
        <TextField disabled={oneRowALine} {...bind('countColumn')} />
        <Select
          none="skipped if they add up"
          options={[
            { value: 'SKIP', label: 'skipped' },
            { value: 'COUNT', label: 'counted' },
          ]}
          {...bind('totals')}
        />
        <TextArea
          hint="One a line. Such a count is taken as 0."
          placeholder={'Suppressed\n<5'}
          {...bind('countMissingValues')}
        />
      </div>
      <Checkbox label={ONE_ROW_A_LINE} value={oneRowALine} onChange={setOneRowALine} />
    </Form>
  );
}
