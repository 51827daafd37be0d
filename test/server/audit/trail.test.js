import { hashOfEvent } from '../../../dist/server/audit/chain.js';
import { verifyTrail } from '../../../dist/server/audit/verification/trail.js';
import {
  cancelRun,
  decide,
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
import { lacuna, scratchFiles } from '../../support/program.js';
import { createDatabase, query } from '../../support/postgres.js';
import { startServer } from '../../support/server.js';

const SEALED_TABLES = [
  'audit_events',
  'decisions',
  'oracles',
  'dataset_versions',
  'count_blocks',
  'mup_blocks',
  'plan_blocks',
  'reports',
];

const save = scratchFiles();

describe('a trail with every kind of record', () => {
  let server, checkpoint, report, events;
  beforeAll(async () => {
    server = await startServer();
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
    // A database can be copied only while nobody is connected.
    await server.kill();
  });
  afterAll(() => server.stop());

  const numberOf = (action) => events.findIndex((event) => event.action === action) + 1;

  /** Runs `check` on a copy that its owner has changed, with triggers and foreign keys switched off. */
  async function afterTampering(sql, check) {
    const copy = await createDatabase(`TEMPLATE ${new URL(server.databaseUrl).pathname.slice(1)}`);
    try {
      await query(copy.url, `SET session_replication_role = replica; ${sql}`);
      return await check(copy.url);
    } finally {
      await copy.drop();
    }
  }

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
    const verdict = await afterTampering(sql, (url) => verifyTrail(url, []));
    expect(verdict).toMatchObject({
      intact: false,
      sequence: action && numberOf(action),
      problem: expect.stringContaining(problem),
    });
  });

  const dropLastTwo =
    'DELETE FROM audit_events WHERE sequence >= 16; DELETE FROM reports; DELETE FROM decisions WHERE number = 2';

  test('a clean truncation is caught only with a checkpoint or a report', async () => {
    await afterTampering(dropLastTwo, async (url) => {
      expect(await lacuna(['audit', 'verify'], { env: { DATABASE_URL: url } })).toMatchObject({ code: 0, stderr: '' });
      for (const [name, text] of Object.entries({ checkpoint, report })) {
        const outcome = await lacuna(['audit', 'verify', `--${name}`, save(name, text)], {
          env: { DATABASE_URL: url },
        });
        expect(outcome).toMatchObject({ code: 1, stdout: expect.stringContaining('truncated') });
      }
    });
  });

  async function rehash(url) {
    const rows = await query(
      url,
      'SELECT sequence, action, author, details, dataset_name "datasetName", subject_id "subjectId", created_at "createdAt" FROM audit_events ORDER BY sequence',
    );
    let previousHash = '0'.repeat(64);
    for (const row of rows) {
      const hash = hashOfEvent({ ...row, previousHash });
      await query(
        url,
        `SET session_replication_role = replica; UPDATE audit_events SET previous_hash = '${previousHash}', hash = '${hash}' WHERE sequence = ${row.sequence}`,
      );
      previousHash = hash;
    }
  }

  test('a rewrite with new hashes is caught by a stored report, and without one by a saved report', async () => {
    const rewrite = `UPDATE decisions SET rationale = 'Rewritten' WHERE number = 1; UPDATE audit_events SET details = details || '{"rationale": "Rewritten"}' WHERE sequence = 6`;
    await afterTampering(rewrite, async (url) => {
      await rehash(url);
      expect(await verifyTrail(url, [])).toMatchObject({
        sequence: 16,
        problem: expect.stringContaining('signed over'),
      });
    });
    await afterTampering(`${rewrite}; ${dropLastTwo}`, async (url) => {
      await rehash(url);
      expect((await verifyTrail(url, [])).intact).toBe(true);
      expect(await verifyTrail(url, [report])).toMatchObject({
        sequence: 15,
        problem: expect.stringContaining('rewritten'),
      });
    });
  });

  test('altered MUPs are neither served as a report nor signed', async () => {
    await afterTampering('UPDATE mup_blocks SET data = set_byte(data, 11, 0)', async (url) => {
      const fooled = await startServer({ env: { ...server.env, DATABASE_URL: url, LACUNA_WORKERS: '0' } });
      try {
        const { id, run } = JSON.parse(report).content;
        expect((await fooled.request(`/reports/${id}.csv`)).status).toBe(500);
        await expect(publish(fooled, { run: run.id })).rejects.toMatchObject(refusal('INTERNAL_SERVER_ERROR'));
      } finally {
        await fooled.stop();
      }
    });
  });

  test("a newer version's database is not called broken", async () => {
    const newer =
      "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('x', 'x', '3000_later', now())";
    const outcome = await afterTampering(newer, (url) => lacuna(['audit', 'verify'], { env: { DATABASE_URL: url } }));
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining('upgrade') });
  });

  test('an altered checkpoint vouches for nothing', async () => {
    expect((await verifyTrail(server.databaseUrl, [checkpoint.replace('17', '16')])).problem).toContain(
      'does not verify',
    );
  });
});

test('200 concurrent writes through two servers leave one unbroken chain, which filters', async () => {
  const database = await createDatabase();
  // Times must not shift on a Postgres that is not set to UTC.
  await query(
    database.url,
    `ALTER DATABASE ${new URL(database.url).pathname.slice(1)} SET timezone = 'Asia/Kathmandu'`,
  );
  const server = await startServer({ env: { DATABASE_URL: database.url } });
  const replica = await startServer({ env: server.env });
  try {
    const since = new Date().toISOString();
    const dataset = 'busy';
    await importCounts(
      server,
      dataset,
      'a',
      Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`v${at}`, 2])),
      { attributes: [{ name: 'a' }] },
    );
    const run = await startRun(server, { dataset, threshold: 3 });
    const writes = [
      (client, at) => decide(client, dataset, { a: `v${at}` }, 'MATERIAL'),
      (client) => setRules(client, dataset, []),
      (client, at) => newKey(client, `key ${at}`, 'VIEWER'),
      (client, at) => importCounts(client, `other ${at % 3}`, 'a', { x: 1 }),
      (client) => publish(client, { run: run.id }),
    ];
    await Promise.all(Array.from({ length: 200 }, (_, at) => writes[at % 5](at % 2 ? server : replica, at)));
    expect(
      JSON.parse(
        (await lacuna(['audit', 'verify', '--json'], { env: { LACUNA_URL: replica.url, LACUNA_KEY: replica.key } }))
          .stdout,
      ),
    ).toMatchObject({ intact: true, eventsChecked: 204 });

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
    expect(await Promise.all(counts.map(async (args) => (await find(args)).totalCount))).toEqual([123, 1, 40, 203, 1]);
    const { pageInfo } = await find('newestFirst: true, first: 202');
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
  } finally {
    await replica.stop();
    await server.stop();
    await database.drop();
  }
});
