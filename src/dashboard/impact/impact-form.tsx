import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { decodePattern, PatternPicker } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment } from '../generated/graphql.js';
import { plainOptions, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { More } from '../ui/layout.js';
import { useParams } from '../ui/use-params.js';

const GroupSizeQuery = graphql(`
  query GroupSize($dataset: String!, $pattern: [ConditionInput!]!) {
    dataset(name: $dataset) {
      version {
        coverage(pattern: $pattern)
      }
    }
  }
`);

const StartImpact = graphql(`
  mutation StartImpact($input: ImpactStartInput!) {
    impactStart(input: $input) {
      impact {
        id
      }
    }
  }
`);

export function ImpactForm({ outcome }: { outcome: DomainFragment }): ReactNode {
  const { name, latest, path } = useDataset();
  const unit = useUnit();
  const start = useMutate(StartImpact, { leaving: true });
  const linked = decodePattern(useParams().text('group')) ?? [];
  const [pattern, setPattern] = useState(
    linked.filter(({ attribute }) => latest.attributes.some(({ name }) => name === attribute)),
  );
  const [repeats, setRepeats] = useState('30');
  const [seed, setSeed] = useState('1');
  const [positiveLabel, setPositiveLabel] = useState('');
  const size = useData(GroupSizeQuery, { dataset: name, pattern }).data?.dataset?.version?.coverage;

  async function submit(): Promise<void> {
    if (pattern.length === 0) throw new Error('Choose a value for at least one attribute.');
    const { impactStart } = await start({
      input: {
        dataset: name,
        version: latest.number,
        pattern,
        repeats: Number(repeats),
        seed: Number(seed),
        positiveLabel: positiveLabel || undefined,
      },
    });
    navigate(path(`/impact/${impactStart.impact.id}`));
  }

  return (
    <Form submit="Start the study" onSubmit={submit}>
      <PatternPicker attributes={latest.attributes} value={pattern} onChange={setPattern} />
      <p role="status">
        {size !== undefined && (
          <>
            This group has <strong>{unit.of(size)}</strong>.
          </>
        )}
      </p>
      <More title="Settings of the study">
        <div className="fields">
          <TextField
            label="Repeats"
            hint="More repeats give steadier averages."
            type="number"
            required
            min={2}
            value={repeats}
            onChange={setRepeats}
          />
          <TextField
            label="Seed"
            hint="The same seed gives the same result."
            type="number"
            required
            value={seed}
            onChange={setSeed}
          />
          <Select
            label="Outcome that F1 looks for"
            none="Automatic"
            options={plainOptions(outcome.values.map(({ value }) => value))}
            value={positiveLabel}
            onChange={setPositiveLabel}
          />
        </div>
      </More>
    </Form>
  );
}
