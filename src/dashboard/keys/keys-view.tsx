import { useState, type ReactNode } from 'react';
import { useData, useMutate } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { ROLES, useManagesKeys, useViewer } from '../shell/viewer.js';
import { Dialog } from '../ui/dialog.js';
import { Form } from '../ui/form.js';
import { listOf, when } from '../ui/format.js';
import { Card, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { InviteCard } from './invite-card.js';

const KeysQuery = graphql(`
  query Keys($first: Int, $after: String) {
    apiKeys(first: $first, after: $after) {
      totalCount
      pageInfo {
        endCursor
      }
      nodes {
        id
        name
        role
        createdAt
        revokedAt
        expiresAt
        datasets {
          name
        }
      }
    }
  }
`);

const RevokeKey = graphql(`
  mutation RevokeKey($id: ID!) {
    apiKeyRevoke(input: { id: $id }) {
      apiKey {
        id
      }
    }
  }
`);

export function KeysView(): ReactNode {
  if (!useManagesKeys()) return <Page title="Keys" lead="Only an admin of all datasets can see and give keys." />;
  return (
    <Page title="Keys" lead="Give each person a key of their own. Its name goes on everything that they do.">
      <InviteCard />
      <KeyList />
    </Page>
  );
}

function KeyList(): ReactNode {
  const viewer = useViewer();
  const { page, pager } = useCursor();
  const result = useData(KeysQuery, page);
  const revoke = useMutate(RevokeKey);
  const [doomed, setDoomed] = useState<{ id: string; name: string }>();
  const close = (): void => setDoomed(undefined);
  return (
    <Card title="All keys">
      <Loaded result={result}>
        {({ apiKeys }) => (
          <>
            <Table
              label="Keys"
              rows={apiKeys.nodes}
              columns={[
                { heading: 'Name', cell: ({ name }) => <strong>{name}</strong> },
                { heading: 'Role', cell: ({ role }) => ROLES[role].label },
                {
                  heading: 'Datasets',
                  cell: ({ datasets }) => (datasets ? listOf(datasets.map(({ name }) => name)) || 'None left' : 'All'),
                },
                { heading: 'Made', cell: ({ createdAt }) => when(createdAt) },
                { heading: 'Expires', cell: ({ expiresAt }) => (expiresAt ? when(expiresAt) : 'Never') },
                {
                  heading: 'Access',
                  cell: (key) => {
                    if (key.revokedAt) return `Revoked ${when(key.revokedAt)}`;
                    if (key.expiresAt && new Date(key.expiresAt) <= new Date()) return 'Expired';
                    if (key.id === viewer.id) return 'Your key';
                    return (
                      <button className="link" aria-label={`Revoke ${key.name}`} onClick={() => setDoomed(key)}>
                        Revoke
                      </button>
                    );
                  },
                },
              ]}
            />
            {pager(apiKeys)}
          </>
        )}
      </Loaded>
      {doomed && (
        <Dialog title={`Revoke the key of ${doomed.name}?`} onClose={close}>
          <Form submit="Revoke key" onSubmit={() => revoke({ id: doomed.id }).then(close)} onCancel={close}>
            <p>It stops working at once and for good. What was done with it stays on record.</p>
          </Form>
        </Dialog>
      )}
    </Card>
  );
}
