import { useState, type ReactNode } from 'react';
import { explainConflict } from '../api/errors.js';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import type { PatternPartsFragment, Verdict } from '../generated/graphql.js';
import { optionsOf, Radios, TextArea } from '../ui/fields.js';
import { Form } from '../ui/form.js';

const RecordDecisions = graphql(`
  mutation RecordDecisions($input: DecisionBatchRecordInput!) {
    decisionBatchRecord(input: $input) {
      decisions {
        id
      }
    }
  }
`);

const CHOICES: Record<Verdict, { label: string; hint: string }> = {
  MATERIAL: { label: 'It matters', hint: 'Rows must be collected for it.' },
  IMMATERIAL: { label: 'Waive it', hint: 'Neither it nor any group within it needs rows.' },
  UNDECIDED: { label: 'Withdraw the decision', hint: 'Leave it for someone to review.' },
};

const CONFLICT =
  'Someone else decided while you were writing, so yours was not recorded. Their decision now shows above. To replace it, record yours again.';

interface Props {
  groups: { pattern: PatternPartsFragment; ownDecision: { id: string; verdict: Verdict } | null }[];
  /** The number of the version that is being judged. */
  version: number;
  onRecorded: () => void;
}

/** Records one verdict on one group or many: on all of them or none. */
export function DecisionForm({ groups, version, onRecorded }: Props): ReactNode {
  const dataset = useDataset().name;
  const record = useMutate(RecordDecisions);
  const [verdict, setVerdict] = useState<Verdict>();
  const [rationale, setRationale] = useState('');
  const canWithdraw = groups.every(({ ownDecision }) => ownDecision && ownDecision.verdict !== 'UNDECIDED');

  async function submit(): Promise<void> {
    if (!verdict) return;
    const decisions = groups.map(({ pattern, ownDecision }) => ({
      pattern: pattern.conditions,
      verdict,
      rationale,
      version,
      supersedes: ownDecision?.id,
    }));
    await record({ input: { dataset, decisions } }).catch(explainConflict(CONFLICT));
    setVerdict(undefined);
    setRationale('');
    onRecorded();
  }

  return (
    <Form submit="Record decision" onSubmit={submit}>
      <Radios
        label="Your decision"
        options={optionsOf(CHOICES).filter(({ value }) => value !== 'UNDECIDED' || canWithdraw)}
        value={verdict}
        onChange={setVerdict}
      />
      <TextArea
        label="Why?"
        hint="Kept for good under your name, and shown in reports. Ctrl+Enter records it."
        required
        rows={2}
        value={rationale}
        onChange={setRationale}
      />
    </Form>
  );
}
