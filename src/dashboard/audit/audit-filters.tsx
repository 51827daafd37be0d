import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDatasetNames } from '../datasets/use-dataset-names.js';
import { graphql } from '../generated/gql.js';
import type { AuditQueryVariables } from '../generated/graphql.js';
import { plainOptions, Select, TextField } from '../ui/fields.js';
import { Form } from '../ui/form.js';
import { startOfDay } from '../ui/format.js';
import { useParams } from '../ui/use-params.js';

const ActionsQuery = graphql(`
  query AuditActions {
    auditActions
  }
`);

/** `VERSION_IMPORTED` becomes "Version imported". The dashboard calls an oracle its rules. */
export const actionInWords = (action: string): string =>
  (action.charAt(0) + action.slice(1).toLowerCase().replaceAll('_', ' ')).replace('Oracle', 'Rules');

export function useAuditFilters(): AuditQueryVariables {
  const { text } = useParams();
  return {
    dataset: text('dataset'),
    author: text('author'),
    action: text('action'),
    since: startOfDay(text('from')),
    until: startOfDay(text('to'), 1),
  };
}

export function AuditFilters(): ReactNode {
  const params = useParams();
  const [edits, setEdits] = useState<Record<string, string>>({});
  const names = useDatasetNames();
  const actions = useData(ActionsQuery, {}).data?.auditActions ?? [];
  const bind = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: edits[name] ?? params.text(name) ?? '',
    onChange: (value) => setEdits({ ...edits, [name]: value }),
  });
  return (
    <Form
      submit="Filter"
      onSubmit={() => {
        params.set(edits);
        setEdits({});
      }}
    >
      <div className="fields compact">
        <Select label="Dataset" none="Any" options={plainOptions(names)} {...bind('dataset')} />
        <Select
          label="Action"
          none="Any"
          options={actions.map((value) => ({ value, label: actionInWords(value) }))}
          {...bind('action')}
        />
        <TextField label="Author" placeholder="A key’s name" {...bind('author')} />
        <TextField label="From" type="date" {...bind('from')} />
        <TextField label="To" type="date" {...bind('to')} />
      </div>
    </Form>
  );
}
