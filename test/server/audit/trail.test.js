import { hashOfEvent } from '../../../dist/server/audit/chain.js';
import { verifyTrail } from '../../../dist/server/audit/verification/trail.js';
import { warmProgram } from '../../cli/warm-program.js';
import {
  cancelRun,
  decide,
  eventually,
  importCounts,
  newKey,
  publish,
  refusal,
  revokeKey,
  setRules,
  startEndlessRun,
  startImpact,
  startPlan,
  startRun,
  where,
} from '../../support/actions.js';
import { scratchFiles } from '../../support/program.js';
import { createDatabase, query } from '../../support/postgres.js';
import { mutate } from '../changes.js';
import { serversForFile } from '../servers.js';
import { afterTampering, disconnect, readEvents } from './tampering.js';

const SEALED_TABLES = [
  'audit_events',
  'decisions',
  'oracles',
  'dataset_versions',
  'count_blocks',
  'mup_blocks',
  'plan_blocks',
  'reports',
  'renames',
  'withdrawals',
  'standards',
  'populations',
  'population_blocks',
];

const save = scratchFiles();
const { lacuna } = warmProgram();

let database;
const { server, replica } = serversForFile({
  async prepare() {
    database = await createDatabase();
    // Times must not shift on a Postgres that is not set to UTC.
    const name = new URL(database.url).pathname.slice(1);
    await query(database.url, `ALTER DATABASE ${name} SET timezone = 'Asia/Kathmandu'`);
    return { DATABASE_URL: database.url };
  },
});
afterAll(async () => {
  await disconnect();
  await database.drop();
});

const asOwner = (sql) => query(database.url, `SET session_replication_role = replica; ${sql}`);
const verifyWith = (...flags) => lacuna(['audit', 'verify', ...flags], { env: { DATABASE_URL: database.url } });

describe('a trail with every kind of record', () => {
  let checkpoint, report, events;
  beforeAll(async () => {
    const dataset = 'audited';
    await importCounts(
      server,
      dataset,
      'a,b,y',
      { 'x,p,no': 30, 'y,q,yes': 30, 'z,p,no': 1 },
      { label: { name: 'y' } },
    );
    const run = await startRun(server, { dataset, thresholdRate: 0.1 / 3 + 0.05 });
    await setRules(server, dataset, [{ clauses: [{ attribute: 'a', values: ['z'] }] }]);
    await decide(server, dataset, { a: 'x', b: 'q' }, 'IMMATERIAL');
    const plan = await startPlan(server, {
      run: run.id,
      level: 2,
      costs: [{ attribute: 'a', value: 'y', cost: 0.1 + 0.2 }],
    });
    await startImpact(server, { dataset, pattern: where({ a: 'y' }), repeats: 3 });
    await revokeKey(server, (await newKey(server, 'gone', 'VIEWER')).id);
    await cancelRun(server, (await startEndlessRun(server)).id);
    report = await server.download(`/reports/${(await publish(server, { run: run.id, plan: plan.id })).id}.json`);
    await decide(server, dataset, { a: 'y', b: 'p' }, 'MATERIAL');
    checkpoint = (await lacuna(['audit', 'checkpoint'], { env: server.env })).stdout;
    events = (await server.graphql('{ auditEvents { nodes { action summary } } }')).auditEvents.nodes;
  });

  const numberOf = (action) => events.findIndex((event) => event.action === action) + 1;

  test('is intact, and has an event for each change', async () => {
    expect(await verifyTrail(server.databaseUrl, [checkpoint, report])).toEqual({
      intact: true,
      eventsChecked: 17,
      problem: null,
      sequence: null,
    });
    expect(events.slice(0, 6).map(({ summary }) => summary)).toEqual([
      'Made the admin key admin',
      'Imported version 1, with 61 rows',
      'Started a run on 2 attributes at threshold 6',
      'A run found 3 MUPs',
      'Saved oracle version 1, with 1 rule',
      'Judged a = x, b = q immaterial',
    ]);
  });

  test.each(SEALED_TABLES)('Postgres refuses to change %s', async (table) => {
    const column = table.endsWith('blocks') ? 'data' : 'author';
    for (const sql of [
      `UPDATE ${table} SET ${column} = ${column}`,
      `DELETE FROM ${table}`,
      `TRUNCATE ${table} CASCADE`,
    ]) {
      await expect(query(server.databaseUrl, sql)).rejects.toThrow(/append-only/);
    }
  });

  const swap =
    'UPDATE audit_events SET sequence = -sequence WHERE sequence IN (5, 6); UPDATE audit_events SET sequence = 11 + sequence WHERE sequence < 0';
  const copyDecision =
    "INSERT INTO decisions SELECT 'extra', dataset_id, 9, conditions, pattern_hash, verdict, rationale, version_id, coverage, NULL, author, created_at FROM decisions LIMIT 1";

  test.each([
    ["UPDATE audit_events SET author = 'other' WHERE sequence = 5", 'ORACLE_UPDATED', 'altered or moved'],
    [
      "UPDATE audit_events SET created_at = created_at - interval '1 day' WHERE sequence = 5",
      'ORACLE_UPDATED',
      'altered or moved',
    ],
    ['DELETE FROM audit_events WHERE sequence = 5', 'ORACLE_UPDATED', 'missing'],
    [swap, 'ORACLE_UPDATED', 'altered or moved'],
    ["UPDATE decisions SET verdict = 'MATERIAL'", 'DECISION_RECORDED', 'record was altered'],
    [
      'UPDATE decisions SET number = -number; UPDATE decisions SET number = 3 + number',
      'DECISION_RECORDED',
      'record was altered',
    ],
    ['DELETE FROM decisions WHERE number = 1', 'DECISION_RECORDED', 'record was removed'],
    ["UPDATE oracles SET rules = '[]'", 'ORACLE_UPDATED', 'record was altered'],
    ['UPDATE dataset_versions SET row_count = 100', 'VERSION_IMPORTED', 'record was altered'],
    [
      `UPDATE dataset_versions SET attributes = replace(attributes::text, '"z"', '"w"')::jsonb`,
      'VERSION_IMPORTED',
      'record was altered',
    ],
    ['DELETE FROM count_blocks WHERE NOT labelled', 'VERSION_IMPORTED', 'counts were altered'],
    ['DELETE FROM count_blocks WHERE labelled', 'VERSION_IMPORTED', 'labels were altered'],
    ["UPDATE datasets SET name = name || '2'", 'VERSION_IMPORTED', 'renamed'],
    ['UPDATE jobs SET sequence = -sequence', 'RUN_STARTED', 'record was altered'],
    ["UPDATE jobs SET created_at = 'infinity'", 'RUN_STARTED', 'cannot be read'],
    ["UPDATE jobs SET finished_at = '2020-01-01'", 'RUN_SUCCEEDED', 'record was altered'],
    ["UPDATE audit_events SET created_at = 'infinity' WHERE sequence = 5", 'ORACLE_UPDATED', 'altered or moved'],
    ['UPDATE mup_blocks SET data = set_byte(data, 4, 2)', 'RUN_SUCCEEDED', 'cannot be read'],
    ['UPDATE runs SET threshold = 1', 'RUN_STARTED', 'record was altered'],
    ['UPDATE mup_blocks SET data = set_byte(data, 11, 0)', 'RUN_SUCCEEDED', 'MUPs were altered'],
    ['DELETE FROM mup_blocks', 'RUN_SUCCEEDED', 'missing'],
    ["UPDATE jobs SET status = 'FAILED' WHERE kind = 'PLAN'", 'PLAN_SUCCEEDED', 'status was changed'],
    ['DELETE FROM plan_blocks', 'PLAN_SUCCEEDED', 'missing'],
    ["UPDATE impacts SET result = '{}'", 'IMPACT_SUCCEEDED', 'record was altered'],
    ["UPDATE reports SET document = replace(document, 'IMMATERIAL', 'MATERIAL')", 'REPORT_PUBLISHED', 'altered'],
    ['DELETE FROM reports', 'REPORT_PUBLISHED', 'record was removed'],
    ['UPDATE api_keys SET revoked_at = NULL', 'KEY_REVOKED', 'record was altered'],
    [copyDecision, null, 'extra has no DECISION_RECORDED event'],
    ['DELETE FROM audit_events WHERE sequence = 17', null, 'has no DECISION_RECORDED event'],
  ])('%s is caught', async (sql, action, problem) => {
    expect(await afterTampering(database.url, sql)).toMatchObject({
      intact: false,
      sequence: action && numberOf(action),
      problem: expect.stringContaining(problem),
    });
  });

  const dropLastTwo =
    'DELETE FROM audit_events WHERE sequence >= 16; DELETE FROM reports; DELETE FROM decisions WHERE number = 2';

  async function rehash(run) {
    let previousHash = '0'.repeat(64);
    for (const event of await readEvents(run)) {
      const hash = hashOfEvent({ ...event, previousHash });
      await run('UPDATE audit_events SET previous_hash = $1, hash = $2 WHERE sequence = $3', [
        previousHash,
        hash,
        event.sequence,
      ]);
      previousHash = hash;
    }
  }

  test('a rewrite with new hashes is caught by a stored report, and without one by a saved report', async () => {
    const rewrite = `UPDATE decisions SET rationale = 'Rewritten' WHERE number = 1; UPDATE audit_events SET details = details || '{"rationale": "Rewritten"}' WHERE sequence = 6`;
    const afterRehashing = (sql, saved) =>
      afterTampering(database.url, (run) => run(sql).then(() => rehash(run)), saved);
    expect(await afterRehashing(rewrite)).toMatchObject({
      sequence: 16,
      problem: expect.stringContaining('signed over'),
    });
    expect((await afterRehashing(`${rewrite}; ${dropLastTwo}`)).intact).toBe(true);
    expect(await afterRehashing(`${rewrite}; ${dropLastTwo}`, [report])).toMatchObject({
      sequence: 15,
      problem: expect.stringContaining('rewritten'),
    });
  });

  test('altered MUPs are neither served as a report nor signed', async () => {
    const flip = 'UPDATE mup_blocks SET data = set_byte(data, 11, get_byte(data, 11) # 16)';
    await asOwner(flip);
    const { id, run } = JSON.parse(report).content;
    expect((await replica.request(`/reports/${id}.csv`)).status).toBe(500);
    await expect(publish(replica, { run: run.id })).rejects.toMatchObject(refusal('INTERNAL_SERVER_ERROR'));
    await asOwner(flip);
  });

  test("a newer version's database is not called broken", async () => {
    await asOwner(
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '3000_later', now())",
    );
    expect(await verifyWith()).toMatchObject({ code: 2, stderr: expect.stringContaining('upgrade') });
    await asOwner("DELETE FROM _prisma_migrations WHERE id = 'x'");
  });

  test('an altered checkpoint vouches for nothing', async () => {
    expect((await afterTampering(database.url, 'SELECT', [checkpoint.replace('17', '16')])).problem).toContain(
      'does not verify',
    );
  });

  // This one is not undone, and so comes last.
  test('a clean truncation is caught only with a checkpoint or a report', async () => {
    await asOwner(dropLastTwo);
    expect(await verifyWith()).toMatchObject({ code: 0, stderr: '' });
    for (const [name, text] of Object.entries({ checkpoint, report })) {
      expect(await verifyWith(`--${name}`, save(name, text))).toMatchObject({
        code: 1,
        stdout: expect.stringContaining('truncated'),
      });
    }
  });
});

describe("a trail with a dataset's settings and corrections", () => {
  beforeAll(async () => {
    const dataset = 'corrected';
    for (const value of ['x', 'y']) await server.upload(dataset, `a\n${value}`);
    await mutate(server, 'datasetVersionWithdraw', { dataset, version: 2, reason: 'An example' });
    await server.upload(dataset, 'a\nx', { append: true });
    await mutate(server, 'populationSet', { dataset, source: 'An example', tables: [{ csv: 'a\nx' }] });
    await mutate(server, 'standardSet', { dataset, threshold: 1, rationale: 'An example' });
    for (const name of ['renamed', dataset]) await mutate(server, 'datasetRename', { dataset, name });
    await mutate(server, 'apiKeyCreate', {
      name: 'narrow',
      role: 'VIEWER',
      datasets: [dataset],
      expiresAt: '2999-01-01',
    });
    await startRun(server, { dataset });
  });

  test.each([
    ['SELECT', null],
    ["UPDATE datasets SET name = 'other' WHERE name = 'corrected'", /DATASET_RENAMED.*renamed/],
    ["UPDATE renames SET author = 'other'", /DATASET_RENAMED.*altered/],
    [
      "INSERT INTO renames SELECT 'extra', dataset_id, 0, 'alias', new_name, author, created_at FROM renames LIMIT 1",
      /extra has no/,
    ],
    ['DELETE FROM withdrawals', /VERSION_WITHDRAWN.*removed/],
    ['UPDATE dataset_versions SET base_number = NULL', /VERSION_IMPORTED.*altered/],
    ['UPDATE standards SET threshold = 2', /STANDARD_SET.*altered/],
    ['UPDATE populations SET floor = 0.1', /POPULATION_SET.*altered/],
    ['DELETE FROM population_blocks', /POPULATION_SET/],
    ["UPDATE api_keys SET dataset_ids = '{}'", /KEY_CREATED.*altered/],
    ['UPDATE api_keys SET expires_at = NULL', /KEY_CREATED.*altered/],
  ])('%s gives the problem %s', async (sql, problem) => {
    expect((await afterTampering(database.url, sql)).problem).toEqual(problem && expect.stringMatching(problem));
  });
});

test('200 concurrent writes through two servers leave one unbroken chain, which filters', async () => {
  const earlier = await eventually(async () => {
    const busy = await query(database.url, "SELECT FROM jobs WHERE status IN ('QUEUED', 'RUNNING')");
    return busy.length === 0 && (await readEvents(database.url)).length;
  });
  const since = new Date().toISOString();
  const dataset = 'busy';
  await importCounts(server, dataset, 'a', Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`v${at}`, 2])), {
    attributes: [{ name: 'a' }],
  });
  const run = await startRun(server, { dataset, threshold: 3 });
  const writes = [
    (client, at) => decide(client, dataset, { a: `v${at}` }, 'MATERIAL'),
    (client) => setRules(client, dataset, []),
    (client, at) => newKey(client, `key ${at}`, 'VIEWER'),
    (client, at) => importCounts(client, `other ${at % 3}`, 'a', { x: 1 }),
  ];
  // A report is drafted again for each decision that overtakes it, so a few cost more than all of the rest.
  const write = (client, at) => (at % 25 === 24 ? publish(client, { run: run.id }) : writes[(at >> 1) % 4](client, at));
  await Promise.all(Array.from({ length: 200 }, (_, at) => write(at % 2 ? server : replica, at)));
  expect(
    JSON.parse(
      (await lacuna(['audit', 'verify', '--json'], { env: { LACUNA_URL: replica.url, LACUNA_KEY: replica.key } }))
        .stdout,
    ),
  ).toMatchObject({ intact: true, eventsChecked: earlier + 203 });

  const find = async (args) =>
    (
      await server.graphql(
        `{ auditEvents(${args}) { totalCount nodes { sequence } pageInfo { endCursor hasNextPage } } }`,
      )
    ).auditEvents;
  const counts = [
    'dataset: "busy"',
    'author: "lacuna"',
    'action: "REPORT_PUBLISHED"',
    `since: "${since}"`,
    `until: "${since}"`,
  ];
  expect(await Promise.all(counts.map(async (args) => (await find(args)).totalCount))).toEqual([
    107,
    1,
    8,
    203,
    earlier,
  ]);
  const { pageInfo } = await find(`newestFirst: true, first: ${earlier + 201}`);
  expect(await find(`newestFirst: true, after: "${pageInfo.endCursor}"`)).toMatchObject({
    nodes: [{ sequence: 2 }, { sequence: 1 }],
    pageInfo: { hasNextPage: false },
  });
  await expect(find('action: "REPORT_PUBLISH"')).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', 'Did you mean "REPORT_PUBLISHED"?'),
  );
  expect(
    await query(
      database.url,
      "SELECT FROM audit_events WHERE created_at NOT BETWEEN now() - interval '1 hour' AND now()",
    ),
  ).toEqual([]);
});
