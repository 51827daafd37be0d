import { useState, type ReactNode } from 'react';
import { useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { listOf } from '../ui/format.js';
import { Card } from '../ui/layout.js';

const FormerNamesQuery = graphql(`
  query FormerNames($dataset: String!) {
    dataset(name: $dataset) {
      formerNames
    }
  }
`);

const RenameDataset = graphql(`
  mutation RenameDataset($input: DatasetRenameInput!) {
    datasetRename(input: $input) {
      dataset {
        id
      }
    }
  }
`);

/** The frame notices the new name, and moves to its address. */
export function RenameCard(): ReactNode {
  const dataset = useDataset().name;
  const formerNames = useData(FormerNamesQuery, { dataset }).data?.dataset?.formerNames ?? [];
  const rename = useMutate(RenameDataset);
  const [name, setName] = useState('');
  return (
    <Card
      title="Name"
      lead="After a change, links and scripts that use the old name keep working, and so do its reports."
    >
      {formerNames.length > 0 && <p>It used to be called {listOf(formerNames.map((name) => `“${name}”`))}.</p>}
      <Form submit="Rename" onSubmit={() => rename({ input: { dataset, name: name.trim() } })}>
        <TextField label="New name" required autoComplete="off" value={name} onChange={setName} />
      </Form>
    </Card>
  );
}
