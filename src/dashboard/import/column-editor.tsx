import type { ReactNode } from 'react';
import { valuesInWords } from '../datasets/version-card.js';
import { Checklist } from '../ui/checklist.js';
import { Checkbox, TextArea, TextField } from '../ui/fields.js';
import { count, plural } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { ListEditor } from '../ui/list-editor.js';
import { parseCuts, type ColumnChoice } from './column-choice.js';
import type { ColumnPreview } from './types.js';

const KINDS: Record<ColumnPreview['kind'], string> = {
  CATEGORY: 'Categories',
  MEASUREMENT: 'Numbers',
  IDENTIFIER: 'Looks like an identifier',
  FREE_TEXT: 'Free text',
  EMPTY: 'Empty',
};

interface Props {
  column: ColumnPreview;
  choice: ColumnChoice;
  onChange: (changes: Partial<ColumnChoice>) => void;
}

/** One column of a preview: what it holds, whether to use it, and how. */
export function ColumnEditor({ isOutcome, ...props }: Props & { isOutcome: boolean }): ReactNode {
  const { column, choice, onChange } = props;
  const numeric = column.kind === 'MEASUREMENT' || column.suggestedCuts !== undefined;
  return (
    <div className="column" role="group" aria-label={`Column ${column.name}`}>
      {isOutcome ? (
        <strong>
          {column.name} <small>(the outcome)</small>
        </strong>
      ) : (
        <Checkbox label={column.name} value={choice.chosen} onChange={(chosen) => onChange({ chosen })} />
      )}
      <div className="stack tight">
        <p>{valuesInWords(column.values, 6)}</p>
        <small>
          {KINDS[column.kind]} · {column.distinctValuesCapped && 'over '}
          {plural(column.distinctValues, 'different value')} · {count(column.missingCells)} missing
        </small>
        {(choice.chosen || isOutcome) && (
          <>
            {numeric && <Ranges {...props} />}
            {choice.cuts.trim() === '' && <Values {...props} />}
          </>
        )}
      </div>
    </div>
  );
}

function rangesInWords(text: string): string {
  const cuts = parseCuts(text);
  if (!cuts) return 'Give numbers in rising order, such as 21, 41, 61.';
  if (cuts.length === 0) return 'With no cut points, each number is a value of its own.';
  const ranges = cuts.map((cut, index) => (index === 0 ? `under ${cut}` : `${cuts[index - 1]} to under ${cut}`));
  return `Makes ${cuts.length + 1} ranges: ${ranges.join('; ')}; ${cuts.at(-1)} and over.`;
}

function Ranges({ choice, onChange }: Props): ReactNode {
  return (
    <>
      <TextField
        label="Cut into ranges at"
        hint={rangesInWords(choice.cuts)}
        value={choice.cuts}
        onChange={(cuts) => onChange({ cuts })}
      />
      {choice.cuts.trim() !== '' && (
        <More title="Name the ranges">
          <TextArea
            label="Names of the ranges"
            hint="One a line, lowest first."
            value={choice.rangeNames}
            onChange={(rangeNames) => onChange({ rangeNames })}
          />
        </More>
      )}
    </>
  );
}

function Values({ column, choice, onChange }: Props): ReactNode {
  return (
    <More title="Group values, or add expected ones">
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
              choices={column.values.map(({ value }) => value)}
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
      <TextArea
        label="Expected values"
        hint="One a line. A value that should be there, but that no row has, then shows as a gap."
        value={choice.expectedValues}
        onChange={(expectedValues) => onChange({ expectedValues })}
      />
    </More>
  );
}
