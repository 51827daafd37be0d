import type { ReactNode } from 'react';
import type { RowFilterInput } from '../generated/schema.js';
import { Checklist } from '../ui/checklist.js';
import { plainOptions, Select, TextArea } from '../ui/fields.js';
import { linesOf, plural } from '../ui/format.js';
import { Card, More, Notice } from '../ui/layout.js';
import { ListEditor } from '../ui/list-editor.js';
import { CONTROLS } from './control-words.js';
import type { ColumnPreview, Preview } from './types.js';

/** Which rows count, and as what. */
export interface RowChoice {
  entityColumn: string;
  filters: (RowFilterInput & { typedValues?: string })[];
}

export function toRowOptions({ entityColumn, filters }: RowChoice): { entityColumn: string; where: RowFilterInput[] } {
  const where = filters.map(({ column, values, negate, typedValues = '' }) => ({
    column,
    values: [...values, ...linesOf(typedValues)],
    negate,
  }));
  const empty = where.find(({ values }) => values.length === 0);
  if (empty) throw new Error(`Tick at least one value in the filter on “${empty.column}”, or remove that filter.`);
  return { entityColumn, where };
}

const peopleIn = ({ distinctValues, distinctValuesCapped, missingCells }: ColumnPreview): string =>
  (distinctValuesCapped ? 'over ' : '') + plural(distinctValues + missingCells, 'person', 'people');

interface Props {
  preview: Preview;
  choice: RowChoice;
  onChange: (changes: Partial<RowChoice>) => void;
}

export function RowsCard({ preview, choice, onChange }: Props): ReactNode {
  const { columns, suggestion, rowCount } = preview;
  const named = (name: string | undefined): ColumnPreview | undefined => columns.find((column) => column.name === name);
  const [offered, entity] = [named(suggestion.entityColumn), named(choice.entityColumn)];
  const names = columns.map(({ name }) => name);
  const isSet = choice.entityColumn !== '' || choice.filters.length > 0;
  return (
    <Card title={CONTROLS.where}>
      {offered && !choice.entityColumn && (
        <Notice tone="warning">
          <p>
            <strong>{offered.name}</strong> repeats: these {plural(rowCount, 'row')} may be {peopleIn(offered)}. Counted
            by rows, one person with many of them can fill a group alone.
          </p>
          <div className="row">
            <button type="button" onClick={() => onChange({ entityColumn: offered.name })}>
              Count each person once
            </button>
          </div>
        </Notice>
      )}
      <More
        title={isSet ? 'People and filters' : 'Every row counts. Count people instead, or filter the rows'}
        open={isSet || undefined}
      >
        <Select
          label={CONTROLS.entityColumn}
          hint={
            entity
              ? `The file has ${peopleIn(entity)}. Each counts under the first value that is not missing. The identifiers are not stored.`
              : 'If one person can have several rows, pick the column that identifies them.'
          }
          none="Each row"
          options={[...new Set([...names, choice.entityColumn || []].flat())].map((value) => ({
            value,
            label: `Each person, by ${value}`,
          }))}
          value={choice.entityColumn}
          onChange={(entityColumn) => onChange({ entityColumn })}
        />
        <ListEditor
          noun="filter"
          items={choice.filters}
          onChange={(filters) => onChange({ filters })}
          create={() => ({
            column: (columns.find(({ kind }) => kind === 'CATEGORY') ?? columns[0])?.name ?? '',
            values: [],
          })}
        >
          {(filter, change) => <Filter names={names} column={named(filter.column)} filter={filter} change={change} />}
        </ListEditor>
      </More>
    </Card>
  );
}

interface FilterProps {
  names: string[];
  column?: ColumnPreview;
  filter: RowChoice['filters'][number];
  change: (changes: Partial<FilterProps['filter']>) => void;
}

function Filter({ names, column, filter, change }: FilterProps): ReactNode {
  const values = column?.values.map(({ value }) => value) ?? [];
  return (
    <>
      <div className="fields">
        <Select
          label="Filter on"
          options={plainOptions([...new Set([...names, filter.column])])}
          value={filter.column}
          onChange={(name) => change({ column: name, values: [], typedValues: '' })}
        />
        <Select
          label="The rows with these values are"
          none="the only ones counted"
          options={[{ value: 'negate', label: 'left out' }]}
          value={filter.negate ? 'negate' : undefined}
          onChange={(value) => change({ negate: Boolean(value) })}
        />
      </div>
      <Checklist
        label="Values"
        choices={column?.missingCells ? [...values, '(missing)'] : values}
        value={filter.values}
        onChange={(picked) => change({ values: picked })}
      />
      {column && values.length < column.distinctValues && (
        <TextArea
          label="And these rarer values"
          hint="One a line."
          value={filter.typedValues ?? ''}
          onChange={(typedValues) => change({ typedValues })}
        />
      )}
    </>
  );
}
