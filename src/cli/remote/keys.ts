import { notFound } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import type { OutputFlags } from '../flags/table.js';
import { graphql } from '../generated/gql.js';
import type { KeyFragment, Role } from '../generated/graphql.js';
import { note, printResult } from '../output/print.js';
import { table } from '../output/table.js';
import { minuteOf, wordFor } from '../output/text.js';
import { type Client, connect } from './client.js';

graphql(`
  fragment Key on ApiKey {
    id
    name
    role
    createdAt
    revokedAt
  }
`);

const KEYS = graphql(`
  query Keys($after: String) {
    apiKeys(first: 1000, after: $after) {
      nodes {
        ...Key
      }
      pageInfo {
        ...Page
      }
    }
  }
`);

const CREATE = graphql(`
  mutation CreateKey($input: ApiKeyCreateInput!) {
    created: apiKeyCreate(input: $input) {
      secret
      apiKey {
        ...Key
      }
    }
  }
`);

const REVOKE = graphql(`
  mutation RevokeKey($id: ID!) {
    revoked: apiKeyRevoke(input: { id: $id }) {
      apiKey {
        ...Key
      }
    }
  }
`);

const readKeys = (client: Client): Promise<KeyFragment[]> => client.all(KEYS, {}, (data) => data.apiKeys);

/** The secret stands alone on stdout, so that `$(lacuna keys create ...)` captures it. */
export async function createKey(name: string, flags: OutputFlags & { role: Role }): Promise<void> {
  const { created } = await connect().graphql(CREATE, { input: { name, role: flags.role } });
  const { apiKey, secret } = created;
  note(`Made the ${wordFor(apiKey.role)} key ${JSON.stringify(apiKey.name)}. Its secret is shown only now.`);
  await printResult(flags, { ...apiKey, secret }, () => [secret]);
}

export async function listKeys(flags: OutputFlags): Promise<void> {
  await printResult(flags, { keys: await readKeys(connect()) }, ({ keys }) =>
    table(
      ['Name', 'Role', 'Made', 'Revoked'],
      keys.map((key) => [
        key.name,
        wordFor(key.role),
        minuteOf(key.createdAt),
        key.revokedAt ? minuteOf(key.revokedAt) : '',
      ]),
    ),
  );
}

export async function revokeKey(name: string, flags: OutputFlags): Promise<void> {
  const client = connect();
  const keys = await readKeys(client);
  const key = keys.find((other) => other.name === name);
  if (!key) {
    const names = keys.map((other) => other.name);
    throw notFound(`There is no key ${JSON.stringify(name)}.${suggestNearest(name, names)}`);
  }
  const { revoked } = await client.graphql(REVOKE, { id: key.id });
  await printResult(flags, revoked.apiKey, () => [`The key ${JSON.stringify(name)} is revoked.`]);
}
