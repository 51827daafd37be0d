import { readFileSync } from 'node:fs';
import {
  buildSchema,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isRequiredArgument,
  isRequiredInputField,
} from 'graphql';
import { keyedRoutes } from '../../../dist/server/api/routes/index.js';
import { newKey, overSocket, refusal, revokeKey, startEndlessRun } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { clientOf, startServer } from '../../support/server.js';

const ROLES = ['VIEWER', 'EXPERT', 'EDITOR', 'ADMIN'];

/** Written out apart from the schema, so that a change of role has to be made twice. Other reads need VIEWER. */
const NEEDS = {
  apiKeys: 'ADMIN',
  apiKeyCreate: 'ADMIN',
  apiKeyRevoke: 'ADMIN',
  datasetVersionCreate: 'EDITOR',
  reportPublish: 'EDITOR',
  '/datasets/:name/versions': 'EDITOR',
  '/previews': 'EDITOR',
  ...Object.fromEntries(
    [
      'runStart',
      'runCancel',
      'decisionRecord',
      'decisionBatchRecord',
      'oracleUpdate',
      'planStart',
      'planCancel',
      'impactStart',
      'impactCancel',
    ].map((name) => [name, 'EXPERT']),
  ),
};

const schema = buildSchema(readFileSync(new URL('../../../schema.graphql', import.meta.url), 'utf8'));

const someOf = (fields) => fields.map(({ name, type }) => `${name}: ${someValue(getNullableType(type))}`).join(', ');

function someValue(type) {
  if (isListType(type)) return '[]';
  if (isEnumType(type)) return type.getValues()[0].name;
  return isInputObjectType(type)
    ? `{ ${someOf(Object.values(type.getFields()).filter(isRequiredInputField))} }`
    : '"x"';
}

const operations = ['query', 'mutation', 'subscription'].flatMap((kind) =>
  Object.values(schema.getRootType(kind).getFields()).map(({ name, args, type }) => {
    const given = someOf(args.filter(isRequiredArgument));
    return [
      name,
      kind,
      `${kind} { ${name}${given && `(${given})`} ${isLeafType(getNamedType(type)) ? '' : '{ __typename }'} }`,
    ];
  }),
);

let server, clients;
beforeAll(async () => {
  server = await startServer({ env: { LACUNA_WORKERS: '0' } });
  clients = await Promise.all(ROLES.map((role) => newKey(server, `an ${role}`, role)));
});
afterAll(() => server.stop());

const expectedRefusals = (role) => ROLES.map((_, rank) => rank < ROLES.indexOf(role));
const isForbidden = ({ errors }) => errors?.[0].extensions.code === 'FORBIDDEN';

test.each(operations)('%s needs its role on every transport', async (name, kind, operation) => {
  const role = NEEDS[name] ?? (kind === 'mutation' ? undefined : 'VIEWER');
  expect(role).toBeDefined();
  const transports = [(client) => client.send(operation), async (client) => (await overSocket(client, operation))[0]];
  for (const send of transports)
    expect((await Promise.all(clients.map(send))).map(isForbidden)).toEqual(expectedRefusals(role));
  expect((await clientOf(server.url, 'wrong').send(operation)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
});

test.each(keyedRoutes.map(({ method, path }) => [method, path]))('%s %s needs its role', async (method, path) => {
  const role = NEEDS[path] ?? (method === 'get' ? 'VIEWER' : undefined);
  expect(role).toBeDefined();
  const url = path.replace(/:\w+/, 'x');
  const statuses = await Promise.all(clients.map(async (client) => (await client.request(url, { method })).status));
  expect(statuses.map((status) => status === 403)).toEqual(expectedRefusals(role));
  expect(statuses.at(-1)).toBeLessThan(500);
  const stranger = await fetch(server.url + url, { method });
  expect([stranger.status, (await stranger.json()).error.code]).toEqual([401, 'UNAUTHENTICATED']);
});

test('a WebSocket needs a key', async () => {
  for (const key of [undefined, 'wrong'])
    await expect(overSocket({ url: server.url, key }, '{ viewer { name } }')).rejects.toMatchObject({ code: 4403 });
});

test('keys are listed, stored hashed, and never share a name', async () => {
  const { apiKeys } = await server.graphql('{ apiKeys { nodes { name role } } }');
  expect(apiKeys.nodes).toEqual(
    expect.arrayContaining([
      { name: 'admin', role: 'ADMIN' },
      { name: 'an EXPERT', role: 'EXPERT' },
    ]),
  );
  const stored = JSON.stringify(await query(server.databaseUrl, 'SELECT * FROM api_keys, audit_events'));
  for (const { key } of [server, ...clients]) expect(stored).not.toContain(key);
  for (const name of ['An expert', 'Lacuna'])
    await expect(newKey(server, name, 'VIEWER')).rejects.toMatchObject(refusal('CONFLICT', 'taken'));
});

test('a revoked key loses its access, and its subscriptions on every server', async () => {
  const replica = await startServer({ env: server.env });
  try {
    const leaver = await newKey(server, 'leaver', 'VIEWER');
    const { id } = await startEndlessRun(server);
    const subscription = overSocket(
      { url: replica.url, key: leaver.key },
      `subscription { runUpdated(id: "${id}") { status } }`,
      () => revokeKey(server, leaver.id),
    );
    await expect(subscription).rejects.toMatchObject({ code: 4403 });
    await expect(leaver.graphql('{ viewer { name } }')).rejects.toMatchObject(refusal('UNAUTHENTICATED'));
  } finally {
    await replica.stop();
  }
});

test("a server's own key cannot be revoked, and is retired by changing the setting", async () => {
  const { viewer } = await server.graphql('{ viewer { id } }');
  await expect(revokeKey(server, viewer.id)).rejects.toMatchObject(refusal('CONFLICT', 'LACUNA_ADMIN_KEY'));
  const changed = await startServer({ env: { ...server.env, LACUNA_ADMIN_KEY: 'another-long-enough-key' } });
  try {
    expect((await changed.graphql('{ viewer { name } }')).viewer.name).toBe('admin-2');
    await expect(clientOf(changed.url, server.key).graphql('{ viewer { name } }')).rejects.toMatchObject(
      refusal('UNAUTHENTICATED'),
    );
  } finally {
    await changed.stop();
  }
});
