import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { DomainFragment, PlanMethod, RunSettingsFragment } from '../generated/graphql.js';
import { deepestLevel } from '../runs/run-settings.js';
import { optionsOf, Radios, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { plural } from '../ui/format.js';
import { More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { CostsEditor, type TypedCost } from './costs-editor.js';
import { describeLevel } from './plan-goal.js';

const PlanBasisQuery = graphql(`
  query PlanBasis($run: ID!) {
    run(id: $run) {
      maxCoveredLevel
      version {
        attributes {
          ...Domain
        }
      }
    }
  }
`);

const StartPlan = graphql(`
  mutation StartPlan($input: PlanStartInput!) {
    planStart(input: $input) {
      plan {
        id
      }
    }
  }
`);

const METHODS: Record<PlanMethod, { label: string; hint: string }> = {
  FEWEST_ROWS: { label: 'Fewest rows', hint: 'The best plan that can be found in the time limit.' },
  GREEDY: { label: 'Quick', hint: 'The greedy method. It may ask for more rows.' },
};

const BY_BREADTH = 'breadth';

export function PlanForm({ run }: { run: RunSettingsFragment }): ReactNode {
  return (
    <Loaded result={useData(PlanBasisQuery, { run: run.id })}>
      {({ run: basis }) =>
        basis && (
          <Fields
            run={run}
            firstOpenLevel={(basis.maxCoveredLevel ?? 0) + 1}
            attributes={basis.version.attributes.filter(({ name }) => run.attributes.includes(name))}
          />
        )
      }
    </Loaded>
  );
}

function Fields({
  run,
  firstOpenLevel,
  attributes,
}: {
  run: RunSettingsFragment;
  firstOpenLevel: number;
  attributes: DomainFragment[];
}): ReactNode {
  const { path } = useDataset();
  const start = useMutate(StartPlan);
  const [goal, setGoal] = useState(String(Math.min(firstOpenLevel, deepestLevel(run))));
  const [minValueCount, setMinValueCount] = useState('');
  const [method, setMethod] = useState<PlanMethod>('FEWEST_ROWS');
  const [seconds, setSeconds] = useState('30');
  const [costs, setCosts] = useState<TypedCost[]>([]);
  const levels = Array.from({ length: deepestLevel(run) + 1 }, (_, level) => ({
    value: String(level),
    label: `${describeLevel(level)}${level < firstOpenLevel ? ' (already met)' : ''}`,
  }));

  async function submit(): Promise<void> {
    const { planStart } = await start({
      input: {
        run: run.id,
        ...(goal === BY_BREADTH ? { minValueCount } : { level: Number(goal) }),
        method,
        timeLimitSeconds: Number(seconds),
        costs: costs.length > 0 ? costs.map((typed) => ({ ...typed, cost: Number(typed.cost) })) : undefined,
      },
    });
    navigate(path(`/plans/${planStart.plan.id}`));
  }

  return (
    <Form submit="Make the plan" onSubmit={submit}>
      <Select
        label="Goal"
        hint={`These groups will all have at least ${plural(run.threshold, 'row')}, unless they are waived or impossible.`}
        options={[...levels, { value: BY_BREADTH, label: 'Every group that spans many combinations' }]}
        value={goal}
        onChange={setGoal}
      />
      {goal === BY_BREADTH && (
        <TextField
          label="At least this many combinations"
          hint="The ways to fill in the attributes that a group leaves open: its value count."
          required
          inputMode="numeric"
          pattern="\d+"
          value={minValueCount}
          onChange={setMinValueCount}
        />
      )}
      <More title="Some rows are harder to collect">
        <p className="muted">
          Every row costs 1. Add to that for values that are hard to reach, and the plan will keep its cost down rather
          than its rows.
        </p>
        <CostsEditor attributes={attributes} costs={costs} onChange={setCosts} />
      </More>
      <More title="Method and time limit">
        <Radios label="Method" options={optionsOf(METHODS)} value={method} onChange={setMethod} />
        <TextField label="Time limit in seconds" type="number" required min={1} value={seconds} onChange={setSeconds} />
      </More>
    </Form>
  );
}
