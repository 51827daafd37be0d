import { notFound } from '../../coverage/errors.js';
import { suggestNearest } from '../../coverage/nearest.js';
import { listOf } from '../../coverage/wording.js';
import { leadWith } from '../../library/field-order.js';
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
    expiresAt
    datasets {
      name
    }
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

type Key = Omit<KeyFragment, 'datasets'> & { datasets: string[] | null };

const keyOf = (key: KeyFragment): Key => ({ ...key, datasets: key.datasets?.map(({ name }) => name) ?? null });

const readKeys = async (client: Client): Promise<Key[]> =>
  (await client.all(KEYS, {}, (data) => data.apiKeys)).map(keyOf);

const RELEASED_FIELDS = ['id', 'name', 'role', 'createdAt', 'revokedAt', 'secret'];

/** The secret stands alone on stdout, so that `$(lacuna keys create ...)` captures it. */
export async function createKey(
  name: string,
  flags: OutputFlags & { role: Role; datasets?: string[]; expires?: string },
): Promise<void> {
  const { role, datasets, expires: expiresAt } = flags;
  const { created } = await connect().graphql(CREATE, { input: { name, role, datasets, expiresAt } });
  const key = keyOf(created.apiKey);
  const limits =
    (key.datasets ? ` for ${listOf(key.datasets)}` : '') +
    (key.expiresAt ? `, good until ${minuteOf(key.expiresAt)}` : '');
  note(`Made the ${wordFor(key.role)} key ${JSON.stringify(key.name)}${limits}. Its secret is shown only now.`);
  const printed = leadWith(RELEASED_FIELDS, { ...key, secret: created.secret });
  await printResult(flags, printed, ({ secret }) => [secret]);
}

export async function listKeys(flags: OutputFlags): Promise<void> {
  await printResult(flags, { keys: await readKeys(connect()) }, ({ keys }) =>
    table(
      ['Name', 'Role', 'Made', 'Revoked', 'Expires', 'Only for'],
      keys.map(({ name, role, createdAt, revokedAt, expiresAt, datasets }) => [
        name,
        wordFor(role),
        ...[createdAt, revokedAt, expiresAt].map((moment) => (moment ? minuteOf(moment) : '')),
        datasets?.length === 0 ? '(no dataset)' : (datasets?.join(', ') ?? ''),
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
  await printResult(flags, keyOf(revoked.apiKey), () => [`The key ${JSON.stringify(name)} is revoked.`]);
}
