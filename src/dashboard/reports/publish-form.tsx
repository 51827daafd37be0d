import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { describeGoal } from '../plans/plan-goal.js';
import { Select, TextArea } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { plural, when } from '../ui/format.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';

const PlansOfRunQuery = graphql(`
  query PlansOfRun($run: ID!) {
    run(id: $run) {
      plans(first: 100) {
        nodes {
          ...PlanGoal
          status
          createdAt
        }
      }
    }
  }
`);

const PublishReport = graphql(`
  mutation PublishReport($input: ReportPublishInput!) {
    reportPublish(input: $input) {
      report {
        id
      }
    }
  }
`);

export function PublishForm({ run }: { run: string }): ReactNode {
  const { path } = useDataset();
  const publish = useMutate(PublishReport);
  const result = useData(PlansOfRunQuery, { run });
  const [chosen, setChosen] = useState(useParams().text('plan'));
  const [note, setNote] = useState('');
  const plans = result.data?.run?.plans.nodes.filter(({ status }) => status === 'SUCCEEDED') ?? [];
  const plan = chosen === '' ? undefined : (plans.find(({ id }) => id === chosen) ?? plans[0])?.id;

  async function submit(): Promise<void> {
    const { reportPublish } = await publish({ input: { run, plan, note: note.trim() || undefined } });
    navigate(path(`/reports/${reportPublish.report.id}`));
  }

  return (
    <Loaded result={result}>
      {() => (
        <Form submit="Publish" onSubmit={submit}>
          <Select
            label="With this plan"
            none="No plan"
            options={plans.map((plan) => ({
              value: plan.id,
              label: `${describeGoal(plan)} · ${plural(plan.totalRows ?? 0, 'row')} · ${when(plan.createdAt)}`,
            }))}
            value={plan}
            onChange={setChosen}
          />
          <TextArea
            label="Your note (optional)"
            hint="For example, what the data is for and why you chose this threshold."
            value={note}
            onChange={setNote}
          />
        </Form>
      )}
    </Loaded>
  );
}
