import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ClauseInput, RuleInput } from '../generated/graphql.js';
import { Checklist } from '../ui/checklist.js';
import { optionsOf, plainOptions, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { ListEditor } from '../ui/list-editor.js';
import { Loaded } from '../ui/loaded.js';
import { RuleNote } from './rule-note.js';
import { RuledOut, useRulePreview } from './ruled-out.js';

const PopulationValuesQuery = graphql(`
  query PopulationValues($dataset: String!) {
    dataset(name: $dataset) {
      population {
        tables {
          attributes {
            attribute
            onlyInPopulation {
              value
            }
          }
        }
      }
    }
  }
`);

const TESTS = { any: { label: 'is one of' }, none: { label: 'is none of' } };

interface Props {
  initial?: RuleInput;
  /** The rest of the rule set, and this rule's place in it. */
  others: RuleInput[];
  position: number;
  onSave: (rules: RuleInput[]) => Promise<void>;
}

/** The values that a rule can name: the data's, and those that only the population has. */
function useValuesOf(): (attribute: string) => string[] {
  const { name, latest } = useDataset();
  const tables = useData(PopulationValuesQuery, { dataset: name }).data?.dataset?.population?.tables ?? [];
  const others = tables.flatMap(({ attributes }) => attributes);
  return (wanted) =>
    [
      ...(latest.attributes.find(({ name }) => name === wanted)?.values ?? []),
      ...others.flatMap(({ attribute, onlyInPopulation }) => (attribute === wanted ? onlyInPopulation : [])),
    ].map(({ value }) => value);
}

export function RuleForm({ initial, others, position, onSave }: Props): ReactNode {
  const { attributes } = useDataset().latest;
  const unit = useUnit();
  const valuesOf = useValuesOf();
  const names = attributes.map(({ name }) => name);
  const newClause = (taken: ClauseInput[]): ClauseInput => ({
    attribute: names.find((name) => !taken.some(({ attribute }) => attribute === name)) ?? names[0] ?? '',
    values: [],
    negate: false,
  });
  const [clauses, setClauses] = useState<ClauseInput[]>(initial?.clauses ?? [newClause([])]);
  const [description, setDescription] = useState(initial?.description ?? '');
  const complete = clauses.every(({ values }) => values.length > 0);

  async function submit(): Promise<void> {
    if (!complete) throw new Error('Tick at least one value in each condition.');
    await onSave(others.toSpliced(position, 0, { description: description.trim() || undefined, clauses }));
  }

  return (
    <Form submit="Save rule" onSubmit={submit}>
      <p>No {unit.one} can exist that meets all of these conditions:</p>
      <ListEditor noun="condition" least={1} items={clauses} onChange={setClauses} create={() => newClause(clauses)}>
        {({ attribute, values, negate }, change) => (
          <>
            <div className="fields compact">
              <Select
                label="Attribute"
                options={plainOptions([...new Set([...names, attribute])])}
                value={attribute}
                onChange={(attribute) => change({ attribute, values: [] })}
              />
              <Select
                label="Test"
                options={optionsOf(TESTS)}
                value={negate ? 'none' : 'any'}
                onChange={(test) => change({ negate: test === 'none' })}
              />
            </div>
            <Checklist
              key={attribute}
              label="Values"
              choices={valuesOf(attribute)}
              value={values}
              onChange={(values) => change({ values })}
            />
          </>
        )}
      </ListEditor>
      <TextField
        label={`Why can such ${unit.many} not exist?`}
        hint="Shown beside the rule, and in reports."
        value={description}
        onChange={setDescription}
      />
      {complete && <DraftEffect rules={others.toSpliced(position, 0, { clauses })} position={position} />}
    </Form>
  );
}

function DraftEffect({ rules, position }: { rules: RuleInput[]; position: number }): ReactNode {
  const result = useRulePreview(rules);
  const preview = result.data?.dataset?.oraclePreview;
  const rule = preview?.rules[position];
  return (
    <div className="inset stack">
      <h3>If you save it</h3>
      <Loaded result={result}>
        {() => (
          <>
            {rule && <RuleNote rule={rule} />}
            {preview && <RuledOut preview={preview} />}
          </>
        )}
      </Loaded>
    </div>
  );
}
