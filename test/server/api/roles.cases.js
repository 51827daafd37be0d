import { once } from 'node:events';
import WebSocket from 'ws';
import { keyedRoutes } from '../../../dist/server/api/routes/index.js';
import { cancelRun, newKey, overSocket, refusal, revokeKey, startEndlessRun } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { clientOf } from '../../support/server.js';
import { keyFor, schema } from '../changes.js';
import { callOf, KINDS, leafOr } from './operations.js';

const ROLES = ['VIEWER', 'EXPERT', 'EDITOR', 'ADMIN'];

/** Written out apart from the schema, so that a change of role has to be made twice. Other reads need VIEWER. */
const NEEDS = {
  apiKeys: 'ADMIN',
  apiKeyCreate: 'ADMIN',
  apiKeyRevoke: 'ADMIN',
  datasetErase: 'ADMIN',
  datasetRename: 'EDITOR',
  datasetVersionCreate: 'EDITOR',
  datasetVersionWithdraw: 'EDITOR',
  reportPreview: 'EDITOR',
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
      'oracleRulesAdd',
      'standardSet',
      'populationSet',
      'populationPreview',
      '/datasets/:name/populations',
      '/datasets/:name/population-previews',
      'planStart',
      'planCancel',
      'impactStart',
      'impactCancel',
    ].map((name) => [name, 'EXPERT']),
  ),
};

const operations = KINDS.flatMap((kind) =>
  Object.values(schema.getRootType(kind).getFields()).map((field) => [
    field.name,
    kind,
    `${kind} { ${callOf(field)} ${leafOr(field, '__typename')} }`,
  ]),
);

const expectedRefusals = (role) => ROLES.map((_, rank) => rank < ROLES.indexOf(role));
const isForbidden = ({ errors }) => errors?.[0].extensions.code === 'FORBIDDEN';

/** `replica` has an admin key of its own. */
export function roleCases(server, replica) {
  let clients;
  beforeAll(async () => {
    clients = await Promise.all(ROLES.map((role) => newKey(server, `an ${role}`, role)));
  });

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
    const leaver = await newKey(server, 'leaver', 'VIEWER');
    const { id } = await startEndlessRun(server);
    let revoking;
    const subscription = overSocket(
      { url: replica.url, key: leaver.key },
      `subscription { runUpdated(id: "${id}") { status } }`,
      () => (revoking ??= revokeKey(server, leaver.id)),
    );
    await expect(subscription).rejects.toMatchObject({ code: 4403 });
    await expect(leaver.graphql('{ viewer { name } }')).rejects.toMatchObject(refusal('UNAUTHENTICATED'));
    await cancelRun(server, id);
  });

  test('a key that expires loses its access and its open socket, and makes no key that outlives it', async () => {
    const inAnHour = new Date(Date.now() + 3600_000).toISOString();
    const visitor = await keyFor(server, { name: 'visitor', role: 'ADMIN', expiresAt: inAnHour });
    expect((await visitor.graphql('{ viewer { expiresAt } }')).viewer.expiresAt).toBe(inAnHour);
    for (const expiresAt of [undefined, '2999-01-01']) {
      await expect(keyFor(visitor, { role: 'VIEWER', expiresAt })).rejects.toMatchObject(
        refusal('FORBIDDEN', inAnHour),
      );
    }
    await expect(keyFor(server, { role: 'VIEWER', expiresAt: '2020-01-01' })).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', 'expiresAt'),
    );

    // On a busy machine a short life may end before the socket is open, so it is doubled until that has not happened.
    for (let milliseconds = 300, reason; reason !== 'The key has expired'; milliseconds *= 2) {
      const expiresAt = new Date(Date.now() + milliseconds).toISOString();
      const brief = await keyFor(visitor, { role: 'VIEWER', expiresAt }).catch((error) => {
        expect(error.message).toContain('has passed');
      });
      if (!brief) continue;
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/graphql`, 'graphql-transport-ws');
      await once(socket, 'open');
      socket.send(JSON.stringify({ type: 'connection_init', payload: { authorization: `Bearer ${brief.key}` } }));
      const [code, text] = await once(socket, 'close');
      expect([code, new Date() >= new Date(expiresAt)]).toEqual([4403, true]);
      await expect(brief.graphql('{ viewer { name } }')).rejects.toMatchObject(refusal('UNAUTHENTICATED', 'expired'));
      reason = String(text);
    }
  });

  test("a server's own key cannot be revoked, and is retired by changing the setting", async () => {
    const { viewer } = await server.graphql('{ viewer { id } }');
    await expect(revokeKey(server, viewer.id)).rejects.toMatchObject(refusal('CONFLICT', 'LACUNA_ADMIN_KEY'));
    expect((await replica.graphql('{ viewer { name } }')).viewer.name).toBe('admin-2');
    await expect(clientOf(replica.url, server.key).graphql('{ viewer { name } }')).rejects.toMatchObject(
      refusal('UNAUTHENTICATED'),
    );
  });
}
