import { useState, type ReactNode } from 'react';
import { navigate } from 'wouter/use-browser-location';
import { useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { forgetDismissals } from '../rules/dismissals.js';
import { linkTo } from '../shell/paths.js';
import { Dialog } from '../ui/dialog.js';
import { TextArea, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { Card, Notice } from '../ui/layout.js';

const EraseDataset = graphql(`
  mutation EraseDataset($input: DatasetEraseInput!) {
    datasetErase(input: $input) {
      warnings
    }
  }
`);

/** What the list of datasets is told on arrival. */
export interface Erasure {
  erased: string;
  warnings: string[];
}

export function EraseCard(): ReactNode {
  const [asking, setAsking] = useState(false);
  return (
    <Card
      title="Erase"
      lead="For data that should never have been here, such as names. To set a wrong import aside, withdraw its version instead."
      actions={<button onClick={() => setAsking(true)}>Erase this dataset</button>}
    >
      {asking && <EraseDialog onClose={() => setAsking(false)} />}
    </Card>
  );
}

function EraseDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { id, name } = useDataset();
  const erase = useMutate(EraseDataset, { leaving: true });
  const [typed, setTyped] = useState('');
  const [reason, setReason] = useState('');

  async function submit(): Promise<void> {
    if (typed !== name) throw new Error(`That is not its name, so nothing was erased. Type “${name}”.`);
    const { warnings } = (await erase({ input: { dataset: name, reason } })).datasetErase;
    forgetDismissals(id);
    navigate(linkTo('/'), { replace: true, state: { erased: name, warnings } satisfies Erasure });
  }

  return (
    <Dialog title={`Erase “${name}” for good?`} onClose={onClose}>
      <Notice tone="error">
        Its versions, results, decisions, rules and reports go, and so does its text in the audit trail. This cannot be
        undone. Older backups and downloaded reports still hold it.
      </Notice>
      <Form submit="Erase for good" danger onSubmit={submit} onCancel={onClose}>
        <TextArea
          label="Why?"
          hint="This stays in the audit trail under your name, so keep personal data out of it."
          required
          rows={2}
          value={reason}
          onChange={setReason}
        />
        <TextField label="Type the dataset’s name" required autoComplete="off" value={typed} onChange={setTyped} />
      </Form>
    </Dialog>
  );
}
