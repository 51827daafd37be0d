import { useState, type ReactNode } from 'react';
import { useMutate } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { Dialog } from '../ui/dialog.js';
import { TextArea } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { useDataset } from './dataset-context.js';

const WithdrawVersion = graphql(`
  mutation WithdrawVersion($input: DatasetVersionWithdrawInput!) {
    datasetVersionWithdraw(input: $input) {
      warnings
    }
  }
`);

interface Props {
  version: number;
  onClose: () => void;
  onWithdrawn: (warnings: string[]) => void;
}

export function WithdrawDialog({ version, onClose, onWithdrawn }: Props): ReactNode {
  const dataset = useDataset().name;
  const withdraw = useMutate(WithdrawVersion);
  const [reason, setReason] = useState('');

  async function submit(): Promise<void> {
    onWithdrawn((await withdraw({ input: { dataset, version, reason } })).datasetVersionWithdraw.warnings);
    onClose();
  }

  return (
    <Dialog title={`Withdraw version ${version}?`} onClose={onClose}>
      <p>It stays on record, but no longer counts as the latest or in the history, and no later import builds on it.</p>
      <Form submit="Withdraw the version" onSubmit={submit} onCancel={onClose}>
        <TextArea label="What is wrong with it?" required rows={2} value={reason} onChange={setReason} />
      </Form>
    </Dialog>
  );
}
