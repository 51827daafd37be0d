import { useState, type ReactNode } from 'react';
import { explainConflict } from '../api/errors.js';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { MupStatus, PatternPartsFragment, Verdict } from '../generated/graphql.js';
import { useAddRules } from '../rules/use-add-rules.js';
import { optionsOf, Radios, Select, TextArea } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Notice } from '../ui/layout.js';
import type { Outcome } from './wording.js';

export const RecordDecisions = graphql(`
  mutation RecordDecisions($input: DecisionBatchRecordInput!) {
    decisionBatchRecord(input: $input) {
      decisions {
        id
      }
    }
  }
`);

const RationalesQuery = graphql(`
  query Rationales($dataset: String!) {
    dataset(name: $dataset) {
      rationales(first: 20) {
        text
        verdict
      }
      oracle {
        rules {
          description
        }
      }
    }
  }
`);

const CHOICES: Record<Outcome, { label: string; hint: string }> = {
  MATERIAL: { label: 'It matters', hint: 'More must be collected.' },
  IMMATERIAL: { label: 'Waive it', hint: 'It and its parts can stay small.' },
  INFEASIBLE: { label: 'Cannot exist', hint: 'Makes a rule against it.' },
  UNDECIDED: { label: 'Withdraw the decision', hint: 'Leave it for someone to review.' },
};

const CONFLICT =
  'Someone else decided while you were writing, so yours was not recorded. Their decision now shows above. To replace it, record yours again.';

interface Props {
  groups: {
    pattern: PatternPartsFragment;
    coverage: number;
    status: MupStatus;
    ownDecision: { id: string; verdict: Verdict } | null;
  }[];
  /** The number of the version that is being judged. */
  version: number;
  onRecorded: (outcome: Outcome) => void;
}

/** The reasons that were given before, for decisions and for rules, each with what it was given for. */
function useEarlierReasons(): Map<string, Outcome> {
  const { dataset } = useData(RationalesQuery, { dataset: useDataset().name }).data ?? {};
  const reasons = new Map<string, Outcome>(dataset?.rationales.map(({ text, verdict }) => [text, verdict]));
  for (const { description } of dataset?.oracle?.rules.slice(-10).reverse() ?? []) {
    if (description && !reasons.has(description)) reasons.set(description, 'INFEASIBLE');
  }
  return reasons;
}

/** Records one verdict on one group or many, or a rule against each: for all of them or none. */
export function DecisionForm({ groups, version, onRecorded }: Props): ReactNode {
  const dataset = useDataset().name;
  const unit = useUnit();
  const record = useMutate(RecordDecisions);
  const addRules = useAddRules();
  const earlier = useEarlierReasons();
  const [outcome, setOutcome] = useState<Outcome>();
  const [rationale, setRationale] = useState('');
  const offered: Record<Outcome, boolean> = {
    MATERIAL: true,
    IMMATERIAL: true,
    INFEASIBLE: groups.every(({ pattern, status }) => pattern.conditions.length > 0 && status !== 'INFEASIBLE'),
    UNDECIDED: groups.every(({ ownDecision }) => ownDecision && ownDecision.verdict !== 'UNDECIDED'),
  };
  const inhabited = groups.filter(({ coverage }) => coverage > 0);

  async function submit(): Promise<void> {
    if (!outcome) return;
    if (outcome === 'INFEASIBLE') {
      if (!rationale.trim()) throw new Error('Say why it cannot exist.');
      await addRules(
        groups.map(({ pattern }) => ({
          description: rationale.trim(),
          clauses: pattern.conditions.map(({ attribute, value }) => ({ attribute, values: [value] })),
        })),
      );
    } else {
      const decisions = groups.map(({ pattern, ownDecision }) => ({
        pattern: pattern.conditions,
        verdict: outcome,
        rationale,
        version,
        supersedes: ownDecision?.id,
      }));
      await record({ input: { dataset, decisions } }).catch(explainConflict(CONFLICT));
    }
    setOutcome(undefined);
    setRationale('');
    onRecorded(outcome);
  }

  return (
    <Form submit="Record decision" onSubmit={submit}>
      <Radios
        label="Your decision"
        options={optionsOf(CHOICES).filter(({ value }) => offered[value])}
        value={outcome}
        onChange={setOutcome}
      />
      {outcome === 'INFEASIBLE' && inhabited[0] && (
        <Notice tone="warning">
          The data has {groups.length === 1 ? unit.of(inhabited[0].coverage) : unit.many} in{' '}
          {groups.length === 1 ? 'this group' : `${inhabited.length} of these groups`}. If the rule is right, the data
          is wrong there.
        </Notice>
      )}
      <TextArea
        label="Why?"
        hint="Kept under your name, and shown in reports. Ctrl+Enter records it."
        required
        rows={2}
        value={rationale}
        onChange={setRationale}
      />
      {earlier.size > 0 && (
        <Select
          label="Or use an earlier reason"
          none="Choose one"
          options={[...earlier].map(([text, given]) => ({ value: text, label: `${CHOICES[given].label}: ${text}` }))}
          value={earlier.has(rationale) ? rationale : ''}
          onChange={(text) => {
            const given = earlier.get(text);
            setRationale(text);
            // A verdict that came with the last reason goes with it. One that was chosen by hand stays.
            if (given && offered[given] && outcome === earlier.get(rationale)) setOutcome(given);
            else if (given && offered[given]) setOutcome(outcome ?? given);
          }}
        />
      )}
    </Form>
  );
}
