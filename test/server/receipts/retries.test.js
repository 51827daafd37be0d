import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { dropOldReceipts } from '../../../dist/server/receipts/store.js';
import { connect } from '../../../dist/server/db/client.js';
import { eventually, readDataset, refusal, startRun, where } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { clientOf, startServer } from '../../support/server.js';
import {
  contentsOf,
  fillDataset,
  INTACT,
  keyFor,
  mutate,
  mutationOf,
  schema,
  verification,
  withIdempotencyKey,
} from '../changes.js';
import { serversForFile } from '../servers.js';

const { server, replica } = serversForFile();

const sql = (text, values) => query(server.databaseUrl, text, values);

/** As if the server had died between a change's commit and its answer. */
const loseAnswers = () => sql("DELETE FROM receipts WHERE step = ''");

/** Leaves out the ends of jobs, which come when they like. */
const countChanges = async () =>
  Number((await sql("SELECT count(*) FROM audit_events WHERE action NOT LIKE '%_SUCCEEDED'"))[0].count);

const rowCounts = async (dataset) =>
  (await readDataset(server, dataset, 'versions(first: 1000) { nodes { rowCount } }')).versions.nodes.map(
    ({ rowCount }) => rowCount,
  );

test('every mutation gives a repeat its first answer, on any server, even if that answer was never kept', async () => {
  const tried = new Set();
  async function change(client, name, input, fields = '__typename') {
    tried.add(name);
    const key = randomUUID();
    const send = (to) => mutate(withIdempotencyKey(to, key), name, input, fields);
    const first = await send(client);
    const changes = await countChanges();
    expect(await send(replica)).toEqual(first);
    await loseAnswers();
    expect(await send(replica)).toEqual(first);
    await expect(mutate(withIdempotencyKey(client, key), name, input, 'other: __typename')).rejects.toMatchObject(
      refusal('CONFLICT', 'other content'),
    );
    expect(await countChanges()).toBe(changes);
    return first;
  }
  const ids = await fillDataset(server, 'everything', 'word', change);
  for (const kind of ['run', 'plan', 'impact']) await change(server, `${kind}Cancel`, { id: ids[kind] });
  const { apiKey, secret } = await change(
    server,
    'apiKeyCreate',
    { name: 'k', role: 'VIEWER' },
    'secret apiKey { id }',
  );
  expect((await clientOf(server.url, secret).graphql('{ viewer { name } }')).viewer.name).toBe('k');
  const stored = JSON.stringify(await contentsOf(server.databaseUrl));
  for (const text of [secret, server.key]) expect(stored).not.toContain(text);
  await change(server, 'apiKeyRevoke', { id: apiKey.id }, 'apiKey { revokedAt }');
  await change(server, 'datasetErase', { dataset: 'everything', reason: 'A test' }, 'event { hash }');
  expect([...tried].sort()).toEqual(Object.keys(schema.getMutationType().getFields()).sort());
});

test('an append that is sent many times at once, to two servers, counts once', async () => {
  await server.upload('once', 'a\nx');
  const key = randomUUID();
  const append = (to, csv = 'a\ny', options = { append: true }, name = 'once') =>
    withIdempotencyKey(to, key).upload(name, csv, options);
  const answers = await Promise.all([server, replica, server, replica].map((to) => append(to)));
  await loseAnswers();
  answers.push(await append(replica));
  expect(answers).toEqual(new Array(5).fill(answers[0]));
  expect(answers[0]).toMatchObject({ number: 2, rowCount: 2 });
  for (const other of [['a\nz'], ['a\ny', {}], ['a\ny', { append: true }, 'another']]) {
    await expect(append(server, ...other)).rejects.toMatchObject({ status: 409, code: 'CONFLICT' });
  }
  expect(await rowCounts('once')).toEqual([1, 2]);
});

test('of two requests that race under one key with different content, one is refused', async () => {
  const key = randomUUID();
  const outcomes = await Promise.allSettled(
    [server, replica].map((to, at) => withIdempotencyKey(to, key).upload(`rival ${at}`, 'a\nx')),
  );
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual(['CONFLICT', undefined]);
  expect(await sql("SELECT FROM datasets WHERE name LIKE 'rival%'")).toHaveLength(1);
});

test('appending the same bytes as last time gets a warning', async () => {
  const twice = expect.stringContaining('same bytes as the one imported as version 2');
  const options = { append: true };
  await server.upload('twice', 'a\nx\ny');
  expect((await server.upload('twice', 'a\ny', options)).warnings).toEqual([]);
  const inline = await mutate(server, 'datasetVersionCreate', { dataset: 'twice', csv: 'a\ny', options }, 'warnings');
  expect(inline.warnings).toEqual([twice]);
  expect((await server.upload('twice', 'a\ny', options)).warnings).toEqual([expect.stringContaining('count twice')]);
  expect((await server.upload('twice', 'a\ny')).warnings.join()).not.toContain('same bytes');
});

test("a key is its API key's own, and a refusal or a query does not use it up", async () => {
  const key = randomUUID();
  const [mine, theirs] = [server, await keyFor(server, { role: 'EDITOR' })].map((to) => withIdempotencyKey(to, key));
  await expect(mine.upload('own', 'a\nx', { countColumn: 'n' })).rejects.toMatchObject({ status: 400 });
  await expect(mutate(mine, 'oracleUpdate', { dataset: 'own', rules: [] })).rejects.toMatchObject({
    code: 'NOT_FOUND',
  });
  expect(await readDataset(mine, 'own', 'id')).toBeNull();
  expect((await mine.upload('own', 'a\nx')).number).toBe(1);
  expect((await theirs.upload('own', 'a\nx')).number).toBe(2);
  expect(await readDataset(mine, 'own', 'name')).toEqual({ name: 'own' });
  const body = '{"query": "mutation { __typename }", "variables": {"n": 1e999}}';
  const headers = { 'content-type': 'application/json' };
  expect((await mine.request('/graphql', { method: 'POST', headers, body })).status).toBe(400);
  await expect(withIdempotencyKey(server, 'k'.repeat(256)).upload('own', 'a\nx')).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'Idempotency-Key'),
  );
});

test('a request of several mutations goes on from the one at which it failed', async () => {
  await server.upload('several', 'a\nx');
  const append = 'datasetVersionCreate(input: { dataset: "several", csv: "a\\ny", options: { append: true } })';
  const operation = `mutation {
    first: ${append} { version { number } }
    oracleUpdate(input: { dataset: "several", rules: [] }) { oracle { number } }
    second: ${append} { version { number } }
  }`;
  const client = withIdempotencyKey(server);
  await sql('ALTER TABLE oracles ADD CONSTRAINT passing CHECK (false) NOT VALID');
  await expect(client.graphql(operation)).rejects.toMatchObject({ code: 'INTERNAL_SERVER_ERROR' });
  await sql('ALTER TABLE oracles DROP CONSTRAINT passing');
  const expected = {
    first: { version: { number: 2 } },
    oracleUpdate: { oracle: { number: 1 } },
    second: { version: { number: 3 } },
  };
  expect([await client.graphql(operation), await client.graphql(operation)]).toEqual([expected, expected]);
  expect(await rowCounts('several')).toEqual([1, 2, 3]);
});

test('a change is undone if its receipt cannot be written', async () => {
  await sql('ALTER TABLE receipts ADD CONSTRAINT passing CHECK (false) NOT VALID');
  await expect(withIdempotencyKey(server).upload('unsaved', 'a\nx')).rejects.toMatchObject({ status: 500 });
  await sql('ALTER TABLE receipts DROP CONSTRAINT passing');
  expect(await readDataset(server, 'unsaved', 'id')).toBeNull();
});

test('a repeat gets the first answer after things have moved on, or is told that it was carried out', async () => {
  await server.upload('moving', 'a\nx');
  const client = withIdempotencyKey(server);
  const input = { dataset: 'moving', pattern: where({ a: 'x' }), verdict: 'MATERIAL', rationale: 'An example' };
  const send = () => mutate(client, 'decisionRecord', input, 'decision { id } dataset { version { number } }');
  const first = await send();
  await server.upload('moving', 'b\ny', { attributes: [{ name: 'b' }] });
  expect(await send()).toEqual(first);
  await loseAnswers();
  await expect(send()).rejects.toMatchObject(refusal('CONFLICT', 'carried out before'));
});

test('a late repeat does not bring an erased dataset back, and those of other datasets still work', async () => {
  const [doomed, spared] = [withIdempotencyKey(server), withIdempotencyKey(server)];
  await doomed.upload('doomed', 'a\nx');
  const first = await spared.upload('spared', 'a\nx');
  await mutate(server, 'datasetErase', { dataset: 'doomed', reason: 'A test' });
  await expect(doomed.upload('doomed', 'a\nx')).rejects.toMatchObject(refusal('CONFLICT', 'erased'));
  expect(await spared.upload('spared', 'a\nx')).toEqual(first);
  expect(await readDataset(server, 'doomed', 'id')).toBeNull();
});

test('a key is forgotten after 7 days', async () => {
  const client = withIdempotencyKey(server);
  const db = connect(server.databaseUrl, 1);
  await client.upload('old', 'a\nx');
  const numbers = [];
  for (const hours of [167, 169]) {
    await sql("UPDATE receipts SET created_at = now() - $1 * interval '1 hour'", [hours]);
    await dropOldReceipts(db);
    numbers.push((await client.upload('old', 'a\nx')).number);
  }
  await db.$disconnect();
  expect(numbers).toEqual([1, 2]);
});

test('clients that retry through kills end with every write present exactly once', async () => {
  const dataset = 'killed';
  await server.upload(dataset, 'a\nx\ny\n');
  const { id: run } = await startRun(server, { dataset, threshold: 2 });
  const decision = { dataset, pattern: where({ a: 'x' }), verdict: 'MATERIAL', rationale: 'An example' };
  const idFrom = async (client, name, input, field) =>
    (await client.graphql(mutationOf(name, `${field} { id }`), { input }))[name][field].id;
  const writes = {
    VERSION_IMPORTED: async (client) => (await client.upload(dataset, 'a\nx', { append: true })).id,
    DECISION_RECORDED: (client) => idFrom(client, 'decisionRecord', decision, 'decision'),
    ORACLE_UPDATED: (client) => idFrom(client, 'oracleUpdate', { dataset, rules: [] }, 'oracle'),
    RUN_STARTED: (client) => idFrom(client, 'runStart', { dataset, threshold: 2 }, 'run'),
    REPORT_PUBLISHED: (client) => idFrom(client, 'reportPublish', { run }, 'report'),
    KEY_CREATED: (client, name) => idFrom(client, 'apiKeyCreate', { name, role: 'VIEWER' }, 'apiKey'),
  };
  const [{ last }] = await sql('SELECT max(sequence) AS last FROM audit_events');
  const answered = Object.fromEntries(Object.keys(writes).map((action) => [action, []]));
  let going = true;
  let retries = 0;
  const clients = Object.entries(writes).map(async ([action, write]) => {
    for (let key = randomUUID(); going || key;) {
      key ??= randomUUID();
      try {
        answered[action].push(await write(withIdempotencyKey(replica, key), key));
        key = undefined;
      } catch (error) {
        // A report may rightly be refused while the other clients keep changing the review.
        if (error.name === 'TypeError') retries++;
        else if (!error.message.includes('kept changing')) throw error;
      }
      await sleep(key ? 200 : 20);
    }
  });
  const finished = Promise.all(clients);
  for (let kills = 0; kills < 2; kills++) {
    const before = answered.VERSION_IMPORTED.length;
    await Promise.race([finished, eventually(() => answered.VERSION_IMPORTED.length > before)]);
    // The worst moment: changes have committed, and their answers are held up on their way to the receipts.
    const db = connect(server.databaseUrl, 1);
    await db.$transaction(async (tx) => {
      await tx.$executeRaw`SELECT pg_advisory_xact_lock(${0x4c414345})`;
      await eventually(
        async () =>
          (await sql("SELECT FROM pg_locks WHERE mode = 'ShareLock' AND objid = $1", [0x4c414345])).length > 2,
      );
      await replica.kill('SIGKILL');
    });
    await db.$disconnect();
    Object.assign(replica, await startServer({ env: replica.env }));
  }
  going = false;
  await finished;

  expect(retries).toBeGreaterThan(0);
  for (const [action, ids] of Object.entries(answered)) {
    const events = await sql(
      'SELECT subject_id FROM audit_events WHERE action = $1 AND sequence > $2 ORDER BY sequence',
      [action, last],
    );
    expect(events.map((event) => event.subject_id)).toEqual(ids);
  }
  expect((await rowCounts(dataset)).at(-1)).toBe(2 + answered.VERSION_IMPORTED.length);
  expect(await verification(server)).toEqual(INTACT);
});
