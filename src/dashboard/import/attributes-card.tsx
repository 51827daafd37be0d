import type { ReactNode } from 'react';
import { plainOptions, Select } from '../ui/fields.js';
import { plural } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { isFor, type ColumnChoice } from './column-choice.js';
import { ColumnEditor } from './column-editor.js';
import { CONTROLS } from './control-words.js';
import type { Offer, Preview } from './types.js';

/** Up to this many columns that are not preselected are shown without being asked for. */
const FEW_OTHERS = 3;

interface Props {
  columns: readonly Offer[];
  /** Left out where the choices start from an earlier version. */
  suggestion?: Preview['suggestion'];
  isPreselected: (column: Offer) => boolean;
  choiceOf: (column: Offer) => ColumnChoice;
  onChange: (column: Offer, changes: Partial<ColumnChoice>) => void;
  outcome: string;
  earlierOutcome?: string;
  onOutcome: (name: string) => void;
}

export function AttributesCard(props: Props): ReactNode {
  const { columns, suggestion, isPreselected, outcome } = props;
  const noteOf = (column: Offer): string | undefined =>
    column.name === suggestion?.outcome
      ? 'Not suggested: it may be the outcome, which describes a result and not a group.'
      : suggestion?.attributes.find(({ attribute }) => isFor(column, attribute))?.reason;
  const list = (among: readonly Offer[]): ReactNode => (
    <ul className="entries">
      {among.map((column) => (
        <li key={column.name}>
          <ColumnEditor
            column={column}
            choice={props.choiceOf(column)}
            note={noteOf(column)}
            isOutcome={column.name === outcome}
            onChange={(changes) => props.onChange(column, changes)}
          />
        </li>
      ))}
    </ul>
  );
  const first = columns.filter(isPreselected);
  const others = columns.filter((column) => !isPreselected(column));
  const folds = first.length > 0 && others.length > FEW_OTHERS;
  return (
    <Card
      title={CONTROLS.attributes}
      lead="Attributes are the columns that tell groups apart, such as sex, age or region. Lacuna checks every combination of them, so a few give the clearest answer."
    >
      {list(folds ? first : [...first, ...others])}
      {folds && <More title={`Add from the ${plural(others.length, 'other column')}`}>{list(others)}</More>}
      <Select
        label={`${CONTROLS.label} (optional)`}
        hint="Also called the label. With one, you can measure what a gap costs a model. It is not searched for gaps."
        none={props.earlierOutcome ? `As before (${props.earlierOutcome})` : 'None'}
        options={plainOptions(columns.filter(({ checkboxes }) => !checkboxes).map(({ name }) => name))}
        value={outcome}
        onChange={props.onOutcome}
      />
    </Card>
  );
}
