import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useAsk, useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { ReportChoicesQuery } from '../generated/graphql.js';
import { describeGoal } from '../plans/plan-goal.js';
import { Checkbox, Select, TextArea } from '../ui/fields.js';
import { ActionButton, Form } from '../ui/form.js';
import { when } from '../ui/format.js';
import { Notice } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';
import { FramedPage } from './report-page.js';

const ChoicesQuery = graphql(`
  query ReportChoices($dataset: String!, $run: ID!) {
    dataset(name: $dataset) {
      standard {
        rationale
      }
      reports(newestFirst: true, first: 1) {
        nodes {
          purpose
        }
      }
    }
    run(id: $run) {
      id
      exploratory
      thresholdAdvice {
        brief
      }
      representation {
        comparableAttributes
      }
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

const PreviewQuery = graphql(`
  query PreviewReport($input: ReportPublishInput!) {
    reportPreview(input: $input) {
      html
      fingerprint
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

const scrollTo = (element: Element | null): void => void element?.scrollIntoView({ block: 'start' });

interface ChoiceProps {
  attributes: string[];
  chosen: string[];
  onChange: (chosen: string[]) => void;
}

function EnrolmentChoice({ attributes, chosen, onChange }: ChoiceProps): ReactNode {
  return (
    <fieldset>
      <legend>Enrolment table, with expected beside actual</legend>
      <div className="row">
        {attributes.map((name) => (
          <Checkbox
            key={name}
            label={name}
            value={chosen.includes(name)}
            onChange={(isOn) => onChange(isOn ? [...chosen, name] : chosen.filter((other) => other !== name))}
          />
        ))}
      </div>
      <small>With none ticked, it is by race, ethnicity and sex, as far as the data has them.</small>
    </fieldset>
  );
}

function Fields({ dataset, run }: ReportChoicesQuery & { run: NonNullable<ReportChoicesQuery['run']> }): ReactNode {
  const { path } = useDataset();
  const unit = useUnit();
  const [publish, askForPreview] = [useMutate(PublishReport, { leaving: true }), useAsk(PreviewQuery)];
  const [chosenPlan, setPlan] = useState(useParams().text('plan'));
  const [purpose, setPurpose] = useState(dataset?.reports.nodes[0]?.purpose ?? '');
  const [reason, setReason] = useState('');
  const [note, setNote] = useState('');
  const [enrolment, setEnrolment] = useState<string[]>([]);
  const [lastPreview, setPreview] = useState<{ of: string; html: string; fingerprint: string }>();

  const plans = run.plans.nodes.filter(({ status }) => status === 'SUCCEEDED');
  const input = {
    run: run.id,
    plan: chosenPlan === '' ? undefined : (plans.find(({ id }) => id === chosenPlan) ?? plans[0])?.id,
    purpose: purpose.trim() || undefined,
    thresholdReason: reason.trim() || undefined,
    note: note.trim() || undefined,
    enrolmentAttributes: enrolment.length > 0 ? enrolment : undefined,
  };
  // A preview of other words would mislead, so it goes as soon as a field changes.
  const preview = lastPreview?.of === JSON.stringify(input) ? lastPreview : undefined;
  const standard = run.exploratory ? undefined : dataset?.standard;

  async function showPreview(): Promise<void> {
    setPreview({ of: JSON.stringify(input), ...(await askForPreview({ input })).reportPreview });
  }

  async function submit(): Promise<void> {
    const { reportPublish } = await publish({ input: { ...input, fingerprint: preview?.fingerprint } });
    navigate(path(`/reports/${reportPublish.report.id}`));
  }

  return (
    <Form submit="Publish" onSubmit={submit}>
      {run.exploratory && (
        <Notice tone="warning">This run does not use the dataset’s agreed settings, and the report will say so.</Notice>
      )}
      <TextArea
        label="What the data is for (optional)"
        hint="It opens the report."
        rows={2}
        value={purpose}
        onChange={setPurpose}
      />
      <TextArea
        label="Why this threshold (optional)"
        hint={`The report already says what it buys (${run.thresholdAdvice.brief})${standard ? `, and quotes the standard: ${standard.rationale}` : '.'}`}
        rows={2}
        value={reason}
        onChange={setReason}
      />
      <TextArea label="Your note (optional)" rows={2} value={note} onChange={setNote} />
      <Select
        label="With this plan"
        none="No plan"
        options={plans.map((plan) => ({
          value: plan.id,
          label: `${describeGoal(plan)} · ${unit.of(plan.totalRows ?? 0)} · ${when(plan.createdAt)}`,
        }))}
        value={input.plan}
        onChange={setPlan}
      />
      {run.representation && (
        <EnrolmentChoice
          attributes={[...new Set(run.representation.comparableAttributes.flat())]}
          chosen={enrolment}
          onChange={setEnrolment}
        />
      )}
      <div className="row">
        <ActionButton onClick={showPreview}>Preview before signing</ActionButton>
      </div>
      {preview && (
        <div className="stack" ref={scrollTo}>
          <FramedPage html={preview.html} title="The preview" />
        </div>
      )}
    </Form>
  );
}

export function PublishForm({ run }: { run: string }): ReactNode {
  const result = useData(ChoicesQuery, { dataset: useDataset().name, run });
  return <Loaded result={result}>{(data) => data.run && <Fields dataset={data.dataset} run={data.run} />}</Loaded>;
}
