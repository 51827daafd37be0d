import { generateKeyPairSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { seal } from '../../../dist/report/signing/envelope.js';
import { parsePublicKeys } from '../../../dist/report/signing/pem.js';
import { hashOfEvent } from '../../../dist/server/audit/chain.js';
import { NO_LINKS, withLink } from '../../../dist/server/audit/erasure.js';
import { verifyTrail } from '../../../dist/server/audit/verification/trail.js';
import { backUp } from '../../../dist/server/db/backup/back-up.js';
import { withBackupFile } from '../../../dist/server/db/backup/read-file.js';
import { restore } from '../../../dist/server/db/backup/restore.js';
import {
  decide,
  eventually,
  overSocket,
  publish,
  readDataset,
  refusal,
  setRules,
  startEndlessRun,
  startPlan,
  startRun,
  untilRunning,
} from '../../support/actions.js';
import { createDatabase, query } from '../../support/postgres.js';
import { scratchFiles } from '../../support/program.js';
import { afterTampering, disconnect, readEvents } from '../audit/tampering.js';
import { contentsOf, fillDataset, INTACT, mutate, verification, withIdempotencyKey } from '../changes.js';
import { serversForFile } from '../servers.js';

const released = (name) => fileURLToPath(new URL(`../../released/0.1.0/${name}`, import.meta.url));
const releasedReport = readFileSync(released('report.json'), 'utf8');
const { content: releasedContent } = JSON.parse(releasedReport);
const file = scratchFiles();

const WORD = 'zebra';
const erase = (client, dataset, fields = 'event { sequence }') =>
  mutate(client, 'datasetErase', { dataset, reason: 'Consent was withdrawn' }, fields);
const checkpointOf = async (client) => JSON.stringify((await client.graphql('{ auditCheckpoint }')).auditCheckpoint);

// The database starts as one that the release stored.
let database;
const { server, replica } = serversForFile({
  async prepare() {
    database = await createDatabase();
    await withBackupFile(released('backup'), (backup) => restore(database.url, backup));
    return { DATABASE_URL: database.url };
  },
});
afterAll(async () => {
  await disconnect();
  await database.drop();
});

const KEPT_TABLES = ['_prisma_migrations', 'api_keys', 'audit_events', 'receipts'];
const tablesWithRows = async () =>
  Object.entries(await contentsOf(database.url))
    .filter(([, rows]) => rows.length > 0)
    .map(([name]) => name)
    .sort();

test('a dataset that the release stored is erased, and the trail still holds its report', async () => {
  const { dataset } = releasedContent;
  const checkpoint = await checkpointOf(server);
  const { event } = await erase(server, dataset, 'event { action author summary erased dataset { id } }');
  expect(event).toEqual({
    action: 'DATASET_ERASED',
    author: expect.stringMatching(/^admin/),
    summary: `Erased the dataset "${dataset}": Consent was withdrawn`,
    erased: false,
    dataset: null,
  });
  expect(await verification(server, [releasedReport, checkpoint])).toEqual(INTACT);
  const { datasets } = await server.graphql('{ datasets { nodes { name } } }');
  expect(datasets.nodes).toHaveLength(1);
  await erase(server, datasets.nodes[0].name);
  expect(await tablesWithRows()).toEqual(KEPT_TABLES.slice(0, 3));
  expect(JSON.stringify(await contentsOf(database.url))).not.toMatch(/ethnicity|rationale/);
  expect(await verification(server, [releasedReport])).toEqual(INTACT);

  // Away from the server, only the auditor's own files can say whose key may vouch for an erasure.
  const { signingKeys } = await server.graphql('{ signingKeys { publicKey } }');
  const [releasedKey, serverKey] = [readFileSync(released('public-key.txt'), 'utf8'), signingKeys[0].publicKey].map(
    (text) => parsePublicKeys(text, 'A key')[0],
  );
  const problemWith = async (saved, trusted) => (await verifyTrail(database.url, saved, trusted)).problem;
  expect(await problemWith([releasedReport], [releasedKey, serverKey])).toBeNull();
  expect(await problemWith([releasedReport, checkpoint])).toBeNull();
  expect(await problemWith([releasedReport])).toContain('--public-key');
  expect(await problemWith([], [releasedKey])).toContain('not among the public keys');
});

test('every record of a dataset goes, from every table, every server and a new backup', async () => {
  const keyed = (client, ...rest) => mutate(withIdempotencyKey(client), ...rest);
  const ids = await fillDataset(server, 'patients', WORD, keyed);
  // A table that this leaves empty would go unnoticed below.
  expect(await tablesWithRows()).toEqual(Object.keys(await contentsOf(database.url)).sort());
  const reads = `{ ${Object.entries(ids).map(([kind, id]) => `${kind}: node(id: "${id}") { id }`)} }`;
  const files = [`/runs/${ids.run}/mups.csv`, `/plans/${ids.plan}.csv`, `/reports/${ids.report}.json`];
  for (const client of [server, replica]) {
    expect((await client.graphql(reads)).run).toEqual({ id: ids.run });
    for (const path of files) expect(await client.download(path)).toContain(WORD);
  }
  const saved = [await server.download(files[2]), await checkpointOf(server)];

  // The replica is told of nothing, as if its notification were lost.
  await query(
    database.url,
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'LISTEN%'",
  );
  await erase(server, 'patients');
  for (const client of [replica, server]) {
    expect(Object.values(await client.graphql(reads)).filter(Boolean)).toEqual([]);
    for (const path of files) expect((await client.request(path)).status).toBe(404);
    for (const name of ['patients', `${WORD} draft`]) expect(await readDataset(client, name, 'id')).toBeNull();
  }
  expect(await tablesWithRows()).toEqual(KEPT_TABLES);
  expect(await query(database.url, 'SELECT FROM receipts WHERE sealed IS NOT NULL OR content IS NOT NULL')).toEqual([]);

  await backUp(database.url, file('backup'));
  const restored = await createDatabase();
  await withBackupFile(file('backup'), (backup) => restore(restored.url, backup));
  expect(JSON.stringify(await contentsOf(restored.url))).not.toContain(WORD);
  expect(await verifyTrail(restored.url, saved)).toMatchObject(INTACT);
  await restored.drop();

  const { auditEvents } = await server.graphql(
    '{ auditEvents(newestFirst: true, first: 2) { nodes { action erased summary details dataset { id } } } }',
  );
  expect(auditEvents.nodes[1]).toEqual({
    action: 'REPORT_PUBLISHED',
    erased: true,
    summary: expect.stringContaining('Erased with its dataset'),
    details: {},
    dataset: null,
  });
});

test('an erased name is free again, and each erasure under it stays on record', async () => {
  expect((await server.upload('patients', 'a\nx')).number).toBe(1);
  const actions = async () =>
    (await server.graphql('{ auditEvents(dataset: "patients") { nodes { action } } }')).auditEvents.nodes.map(
      ({ action }) => action,
    );
  expect(await actions()).toEqual(['DATASET_ERASED', 'VERSION_IMPORTED']);
  await expect(mutate(server, 'datasetErase', { dataset: 'patients', reason: ' ' })).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'reason'),
  );
  await expect(erase(server, 'patient')).rejects.toMatchObject(refusal('NOT_FOUND', '"patients"'));
  await erase(server, 'patients');
  expect(await actions()).toEqual(['DATASET_ERASED', 'DATASET_ERASED']);
});

test('a job that is under way is stopped, and its subscriber is told', async () => {
  const { id } = await startEndlessRun(server);
  await untilRunning(server, id);
  let erasing;
  const subscription = `subscription { runUpdated(id: "${id}") { status } }`;
  const answers = await overSocket(replica, subscription, () => (erasing ??= erase(server, 'endless')));
  expect(answers.at(-1).errors[0].extensions.code).toBe('NOT_FOUND');
  await eventually(() => server.output.stderr.split('\n').some((line) => line.includes(id) && /Job ended/.test(line)));
  expect(await tablesWithRows()).toEqual(KEPT_TABLES);
});

test('writes that race an erasure are erased or refused', async () => {
  const dataset = 'raced';
  await server.upload(dataset, 'a\nx\ny');
  const writes = [
    (client) => decide(client, dataset, { a: 'x' }, 'MATERIAL'),
    (client) => setRules(client, dataset, []),
    (client) => startRun(client, { dataset, threshold: 2, waitSeconds: 0 }),
  ];
  const untilRefused = async (write, client) => {
    for (;;) await write(client);
  };
  const writers = Promise.allSettled(writes.flatMap((write) => [server, replica].map((to) => untilRefused(write, to))));
  await eventually(async () => (await readDataset(server, dataset, 'oracle { number }')).oracle);
  await erase(server, dataset);
  expect((await writers).map(({ reason }) => reason.code)).toEqual(new Array(6).fill('NOT_FOUND'));
  expect(await tablesWithRows()).toEqual(KEPT_TABLES);
  expect(await verification(server)).toEqual(INTACT);
});

test('of what other datasets took from an erased one, only their signed reports stay', async () => {
  const dataset = 'sample';
  const attributes = (...names) => ({ attributes: names.map((name) => ({ name })) });
  await server.upload('census', `${WORD}_column,b\n${WORD},p\n${WORD}_x,q`, attributes(`${WORD}_column`, 'b'));
  await server.upload('census', `a,b\n${WORD},p\nx,p\nx,p`, attributes('a', 'b'));
  await server.upload(dataset, 'a,b\nx,p', attributes('a', 'b'));
  const { id: run } = await startRun(server, { dataset, threshold: 2 });
  const planOf = async (more) => (await startPlan(server, { run, level: 1, method: 'GREEDY', ...more })).id;
  const plans = { own: await planOf(), pool: await planOf({ pool: { dataset: 'census' } }) };
  await publish(server, { run, plan: plans.own });
  await publish(server, { run, plan: plans.pool });
  const borrowed = {
    dataset: 'census',
    version: 1,
    columns: [{ attribute: 'a', column: `${WORD}_column` }],
    mappings: [{ attribute: 'a', from: `${WORD}_x`, to: 'x' }],
  };
  const setTables = (tables) =>
    mutate(withIdempotencyKey(server), 'populationSet', { dataset, source: 'A count', tables });
  await setTables([borrowed]);
  await setTables([{ keep: 0 }]);
  plans.population = await planOf();
  await publish(server, { run });
  const read = async () => {
    const fields = Object.entries(plans).map(
      ([name, id]) => `${name}: plan(id: "${id}") { totalRows warnings items { totalCount } }`,
    );
    return replica.graphql(`{ ${fields} run(id: "${run}") { representation { population { number } } } }`);
  };
  const before = await read();
  expect(before).toMatchObject({ pool: { items: { totalCount: 1 } }, run: { representation: expect.anything() } });

  expect((await erase(server, 'census', 'warnings')).warnings).toEqual([
    expect.stringContaining('"sample" took populations 1 and 2 from it'),
    expect.stringContaining('2 plans of "sample" drew on it'),
    expect.stringContaining('remain in reports 2 and 3 of "sample"'),
  ]);
  const emptied = ({ totalRows }) => ({
    totalRows,
    warnings: [expect.stringContaining('was erased')],
    items: { totalCount: 0 },
  });
  expect(await read()).toEqual({
    own: before.own,
    pool: emptied(before.pool),
    population: emptied(before.population),
    run: { representation: null },
  });
  await publish(server, { run });
  const { reports, ...rest } = await contentsOf(database.url);
  expect(JSON.stringify(rest)).not.toContain(WORD);
  expect(reports.filter((row) => row.includes(WORD))).toHaveLength(1);
  // A plan's block is deflated, so no search for text would find it.
  expect(await query(database.url, 'SELECT plan_id FROM plan_blocks')).toEqual([{ plan_id: plans.own }]);
  expect(await verification(server)).toEqual(INTACT);
  const withoutOwnBlock = await afterTampering(database.url, (run) => run('DELETE FROM plan_blocks'));
  expect(withoutOwnBlock.problem).toContain('missing');
  await erase(server, dataset);
});

test('a population that is set while its source is erased leaves none of its text', async () => {
  await server.upload('source', `${WORD}\nx\ny`, { attributes: [{ name: WORD }] });
  await server.upload('taker', 'a\nx');
  const tables = [{ dataset: 'source', columns: [{ attribute: 'a', column: WORD }] }];
  const untilRefused = async (client) => {
    for (;;) await mutate(client, 'populationSet', { dataset: 'taker', source: 'A count', tables });
  };
  const writers = Promise.allSettled([server, replica, server, replica].map(untilRefused));
  await eventually(async () => (await readDataset(server, 'taker', 'population { id }')).population);
  await erase(server, 'source');
  expect((await writers).map(({ reason }) => reason.code)).toEqual(new Array(4).fill('NOT_FOUND'));
  expect(JSON.stringify(await contentsOf(database.url))).not.toContain(WORD);
  expect(await verification(server)).toEqual(INTACT);
  await erase(server, 'taker');
});

describe('history beside an erased event', () => {
  let checkpoint, earlier, erased, erasure;
  const last = async () => (await readEvents(database.url)).at(-1).sequence;

  beforeAll(async () => {
    await server.upload('kept', 'a\nx');
    await decide(server, 'kept', { a: 'x' }, 'MATERIAL');
    earlier = await last();
    await server.upload('gone', 'a\nx');
    erased = await last();
    await setRules(server, 'kept', []);
    checkpoint = await checkpointOf(server);
    erasure = (await erase(server, 'gone')).event.sequence;
  });

  /** Changes a decision and its event, and points the next event at the new hash. */
  async function rewrite(run, sequence) {
    await run(`UPDATE decisions SET rationale = 'Rewritten'`);
    await run(`UPDATE audit_events SET details = details || '{"rationale": "Rewritten"}' WHERE sequence = ${sequence}`);
    const hash = hashOfEvent((await readEvents(run))[sequence - 1]);
    await run(`UPDATE audit_events SET hash = '${hash}' WHERE sequence = ${sequence}`);
    await run(`UPDATE audit_events SET previous_hash = '${hash}' WHERE sequence = ${sequence + 1}`);
  }

  /** Signs the erased links as they now are with another key, and mends the last event's hash. */
  async function signAgain(run) {
    const events = await readEvents(run);
    const event = events.at(-1);
    const { digest } = events.filter(({ erasedBy }) => erasedBy === erasure).reduce(withLink, NO_LINKS);
    const { content } = event.details.voucher;
    const forged = { ...content, erasure: { ...content.erasure, digest } };
    event.details.voucher = seal('lacuna-checkpoint', forged, generateKeyPairSync('ed25519').privateKey);
    await run(`UPDATE audit_events SET details = $1, hash = $2 WHERE sequence = ${erasure}`, [
      event.details,
      hashOfEvent(event),
    ]);
  }

  const set = (change, sequence) => (run) => run(`UPDATE audit_events SET ${change} WHERE sequence = ${sequence()}`);

  test.each([
    ['a rewrite just before it', (run) => rewrite(run, earlier), 'not those that it vouches for'],
    ['the same, signed anew', (run) => rewrite(run, earlier).then(() => signAgain(run)), 'none of the saved files'],
    ['another author', set("author = 'other'", () => erased), 'not those that it vouches for'],
    ['new details', set(`details = '{"number": 1}'`, () => erased), 'after its erasure'],
    ['its mark taken off', set('erased_by = NULL', () => erased), 'does not match its hash'],
    [
      'another event passed off as erased',
      (run) => set(`erased_by = ${erasure}, details = '{}', dataset_name = NULL`, () => earlier)(run),
      'not those that it vouches for',
    ],
    [
      'the erasure cut off',
      (run) => run(`DELETE FROM audit_events WHERE sequence = ${erasure}`),
      'no erasure vouches for it',
    ],
    [
      'a record slipped in under it',
      (run) => run(`INSERT INTO datasets SELECT subject_id, 'x', now() FROM audit_events WHERE sequence = ${erased}`),
      'slipped in',
    ],
  ])('%s is caught', async (_, tamper, problem) => {
    expect(await afterTampering(database.url, tamper, [checkpoint])).toMatchObject({
      intact: false,
      problem: expect.stringContaining(problem),
    });
  });

  test('Postgres lets an erasure empty events, but never remove them', async () => {
    for (const change of ['DELETE FROM audit_events', 'TRUNCATE decisions', "UPDATE decisions SET author = 'x'"]) {
      await expect(query(database.url, `SET lacuna.erasing = 'on'; ${change}`)).rejects.toThrow(/append-only/);
    }
  });

  test('a rewrite that came before an erasure is not wiped clean by it', async () => {
    await decide(server, 'kept', { a: 'x' }, 'MATERIAL');
    const sequence = await last();
    await server.upload('laundry', 'a\nx');
    const later = await checkpointOf(server);
    expect(await verification(server, [checkpoint, later])).toEqual(INTACT);
    const run = (sql) => query(database.url, `SET session_replication_role = replica; ${sql}`);
    await run(`UPDATE audit_events SET author = 'other' WHERE sequence = ${sequence}`);
    const hash = hashOfEvent((await readEvents(database.url))[sequence - 1]);
    await run(`UPDATE audit_events SET hash = '${hash}' WHERE sequence = ${sequence}`);
    await run(`UPDATE audit_events SET previous_hash = '${hash}' WHERE sequence = ${sequence + 1}`);
    await erase(server, 'laundry');
    expect((await verification(server, [later])).problem).toContain(`event ${sequence + 1} had been altered`);
  });
});
