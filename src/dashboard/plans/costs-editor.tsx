import type { ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import type { DomainFragment } from '../generated/graphql.js';
import { plainOptions, Select, TextField } from '../ui/fields.js';
import { ListEditor } from '../ui/list-editor.js';

export interface TypedCost {
  attribute: string;
  value: string;
  cost: string;
}

interface Props {
  attributes: DomainFragment[];
  costs: TypedCost[];
  onChange: (costs: TypedCost[]) => void;
}

export function CostsEditor({ attributes, costs, onChange }: Props): ReactNode {
  const unit = useUnit();
  const valuesOf = (attribute: string): string[] =>
    attributes.find(({ name }) => name === attribute)?.values.map(({ value }) => value) ?? [];
  const firstValue = (attribute: string): Omit<TypedCost, 'cost'> => ({
    attribute,
    value: valuesOf(attribute)[0] ?? '',
  });
  return (
    <ListEditor
      noun="cost"
      items={costs}
      onChange={onChange}
      create={() => ({ ...firstValue(attributes[0]?.name ?? ''), cost: '1' })}
    >
      {({ attribute, value, cost }, change) => (
        <div className="fields compact">
          <Select
            label="Attribute"
            options={plainOptions(attributes.map(({ name }) => name))}
            value={attribute}
            onChange={(name) => change(firstValue(name))}
          />
          <Select
            label="Value"
            options={plainOptions(valuesOf(attribute))}
            value={value}
            onChange={(value) => change({ value })}
          />
          <TextField
            label={`Extra cost a ${unit.one}`}
            type="number"
            required
            min={0}
            step="any"
            value={cost}
            onChange={(cost) => change({ cost })}
          />
        </div>
      )}
    </ListEditor>
  );
}
