import type { ReactNode } from 'react';
import { valuesInWords } from '../datasets/version-card.js';
import { Checklist } from '../ui/checklist.js';
import { Checkbox, TextArea, TextField } from '../ui/fields.js';
import { count, listOf, plural } from '../ui/format.js';
import { More, Notice } from '../ui/layout.js';
import { ListEditor } from '../ui/list-editor.js';
import { parseCuts, type ColumnChoice } from './column-choice.js';
import { ATTRIBUTE_NAME, CONTROLS, OWN_MISSING } from './control-words.js';
import type { ColumnPreview, Offer } from './types.js';

const KINDS: Record<ColumnPreview['kind'], string> = {
  CATEGORY: 'Categories',
  MEASUREMENT: 'Numbers',
  IDENTIFIER: 'Looks like an identifier',
  FREE_TEXT: 'Free text',
  EMPTY: 'Empty',
};

interface Props {
  column: Offer;
  choice: ColumnChoice;
  onChange: (changes: Partial<ColumnChoice>) => void;
}

function Contents({ column }: { column: Offer }): ReactNode {
  const { checkboxes, personal, suggestedDates, kind } = column;
  if (checkboxes) return <p>Checkboxes: {listOf(checkboxes)}. Each becomes an attribute with the values yes and no.</p>;
  return (
    <>
      <p>{valuesInWords(column.values, 6)}</p>
      <small>
        {personal ? `Looks like ${personal}` : suggestedDates ? 'Dates' : KINDS[kind]} ·{' '}
        {column.distinctValuesCapped && 'over '}
        {plural(column.distinctValues, 'different value')} · {count(column.missingCells)} missing
      </small>
    </>
  );
}

/** One column of a preview: what it holds, whether to use it, and how. `note` says why it is or is not suggested. */
export function ColumnEditor({ isOutcome, note, ...props }: Props & { isOutcome: boolean; note?: string }): ReactNode {
  const { column, choice, onChange } = props;
  const isBinned = (choice.cuts + choice.width).trim() !== '';
  const canBin = isBinned || column.kind === 'MEASUREMENT' || Boolean(column.suggestedCuts ?? column.suggestedDates);
  const title = choice.name.trim() && choice.name !== column.name ? `${choice.name} (${column.name})` : column.name;
  return (
    <div className="column" role="group" aria-label={`Column ${column.name}`}>
      {isOutcome ? (
        <strong>
          {title} <small>(the outcome)</small>
        </strong>
      ) : (
        <Checkbox label={title} value={choice.chosen} onChange={(chosen) => onChange({ chosen })} />
      )}
      <div className="stack tight">
        {note && !isOutcome && <em>{note}</em>}
        <Contents column={column} />
        {(choice.chosen || isOutcome) && (
          <>
            {column.personal && !isBinned && (
              <Notice tone="warning">
                This looks like {column.personal}. Its values would be stored, and anyone who can read this dataset
                could look a person up by them.
              </Notice>
            )}
            {choice.separator && !isBinned && !isOutcome && (
              <small>Split at “{choice.separator}”: each option becomes an attribute with the values yes and no.</small>
            )}
            {canBin && <Ranges {...props} />}
            {!isBinned && !column.checkboxes && <Values {...props} />}
            <Details {...props} isBinned={isBinned} canSplit={!isBinned && !isOutcome && !column.checkboxes} />
          </>
        )}
      </div>
    </div>
  );
}

function rangesInWords({ cuts: text, width }: ColumnChoice, areDates: boolean): string {
  const cuts = parseCuts(text, areDates);
  if (width) return `Cut at every multiple of ${width} within the data.`;
  if (!cuts)
    return areDates
      ? 'Give years or dates in rising order, such as 1970, 1990-07-01.'
      : 'Give numbers in rising order, such as 21, 41, 61.';
  if (cuts.length === 0) return `With no cut points, each ${areDates ? 'date' : 'number'} is a value of its own.`;
  const [under, over] = typeof cuts[0] === 'string' ? ['before', 'later'] : ['under', 'over'];
  const ranges = cuts.map((cut, index) => (index === 0 ? `${under} ${cut}` : `${cuts[index - 1]} to ${under} ${cut}`));
  return `Makes ${cuts.length + 1} ranges: ${ranges.join('; ')}; ${cuts.at(-1)} and ${over}.`;
}

function Ranges({ column, choice, onChange }: Props): ReactNode {
  return (
    <>
      <TextField
        label="Cut into ranges at"
        hint={rangesInWords(choice, Boolean(column.suggestedDates))}
        value={choice.cuts}
        onChange={(cuts) => onChange({ cuts, width: '' })}
      />
      <More title="Name the ranges, or give them one width">
        {choice.cuts.trim() !== '' && (
          <TextArea
            label="Names of the ranges"
            hint="One a line, lowest first."
            value={choice.rangeNames}
            onChange={(rangeNames) => onChange({ rangeNames })}
          />
        )}
        <TextField
          label={column.suggestedDates ? 'Width of each range, in years' : 'Width of each range'}
          hint="In place of the cut points."
          type="number"
          min={0}
          step="any"
          value={choice.width}
          onChange={(width) => onChange({ width, cuts: '', rangeNames: '' })}
        />
      </More>
    </>
  );
}

function ExpectedValues({ choice, onChange, hint }: Omit<Props, 'column'> & { hint: string }): ReactNode {
  return (
    <TextArea
      label={CONTROLS.values}
      hint={`One a line. ${hint}`}
      value={choice.expectedValues}
      onChange={(expectedValues) => onChange({ expectedValues })}
    />
  );
}

function Values({ column, choice, onChange }: Props): ReactNode {
  const cells = column.values.map(({ value }) => value);
  const options = choice.separator
    ? cells.flatMap((cell) => cell.split(choice.separator).map((one) => one.trim()))
    : cells;
  return (
    <More title={`${CONTROLS.groups}, or add expected ones`}>
      <ListEditor
        noun="group"
        items={choice.groups}
        onChange={(groups) => onChange({ groups })}
        create={() => ({ label: '', values: [], typedValues: '' })}
      >
        {(group, change) => (
          <>
            <Checklist
              label="Count these values as one"
              choices={options.filter(Boolean)}
              value={group.values}
              onChange={(values) => change({ values })}
            />
            {column.values.length < column.distinctValues && (
              <TextArea
                label="And these rarer values"
                hint="One a line."
                value={group.typedValues}
                onChange={(typedValues) => change({ typedValues })}
              />
            )}
            <TextField label="Name of the group" required value={group.label} onChange={(label) => change({ label })} />
          </>
        )}
      </ListEditor>
      <ExpectedValues
        choice={choice}
        onChange={onChange}
        hint="A value that should be there, but that no row has, then shows as a gap."
      />
    </More>
  );
}

function Details({
  column,
  choice,
  onChange,
  isBinned,
  canSplit,
}: Props & { isBinned: boolean; canSplit: boolean }): ReactNode {
  return (
    <More title={canSplit ? 'Rename, mark missing codes, or split lists' : 'Rename, or mark missing codes'}>
      <div className="fields">
        <TextField label={ATTRIBUTE_NAME} value={choice.name} onChange={(name) => onChange({ name })} />
        <TextArea
          label={OWN_MISSING}
          hint={
            column.missingCodes
              ? `One a line. Far from the other numbers: ${listOf(column.missingCodes)}.`
              : 'One a line.'
          }
          value={choice.missingValues}
          onChange={(missingValues) => onChange({ missingValues })}
        />
        {canSplit && (
          <TextField
            label={CONTROLS.separator}
            hint="Such as ; or |. Each option becomes an attribute with the values yes and no."
            maxLength={10}
            value={choice.separator}
            onChange={(separator) => onChange({ separator })}
          />
        )}
        {isBinned && (
          <ExpectedValues choice={choice} onChange={onChange} hint="Texts among the numbers, to count as they are." />
        )}
      </div>
    </More>
  );
}
