import type { ReactNode } from 'react';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ConditionInput, DomainFragment, PatternPartsFragment } from '../generated/graphql.js';
import { plainOptions, Select } from '../ui/fields.js';

graphql(`
  fragment PatternParts on Pattern {
    text
    conditions {
      attribute
      value
    }
  }
`);

/** A pattern as a parameter of the address. */
export const encodePattern = (conditions: readonly ConditionInput[]): string =>
  JSON.stringify(conditions.map(({ attribute, value }) => [attribute, value]));

export function decodePattern(text: string | undefined): ConditionInput[] | undefined {
  try {
    return (JSON.parse(text ?? '') as unknown[][]).map(([attribute, value]) => ({
      attribute: String(attribute),
      value: String(value),
    }));
  } catch {
    return undefined;
  }
}

export function Pattern({ of: { conditions } }: { of: Pick<PatternPartsFragment, 'conditions'> }): ReactNode {
  const { many } = useUnit();
  return (
    <span className="pattern">
      {conditions.length === 0 && <span>All {many}</span>}
      {conditions.map(({ attribute, value }) => (
        <span key={attribute}>
          <small>{attribute}</small> {value}{' '}
        </span>
      ))}
    </span>
  );
}

interface PickerProps {
  attributes: readonly DomainFragment[];
  value: ConditionInput[];
  onChange: (value: ConditionInput[]) => void;
}

/** Describes a group: a value, or any, for each attribute. */
export function PatternPicker({ attributes, value: conditions, onChange }: PickerProps): ReactNode {
  return (
    <div className="fields">
      {attributes.map(({ name, values }) => (
        <Select
          key={name}
          label={name}
          none="Any"
          options={plainOptions(values.map(({ value }) => value))}
          value={conditions.find(({ attribute }) => attribute === name)?.value}
          onChange={(value) => {
            const others = conditions.filter(({ attribute }) => attribute !== name);
            onChange(value === '' ? others : [...others, { attribute: name, value }]);
          }}
        />
      ))}
    </div>
  );
}
