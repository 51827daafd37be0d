import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import {
  eventually,
  importCounts,
  newKey,
  overSocket,
  readRun,
  startEndlessRun,
  startRun,
  untilRunning,
} from '../../support/actions.js';
import { identityCsv } from '../../support/program.js';
import { query } from '../../support/postgres.js';
import { startServer, startWorker } from '../../support/server.js';
import { isAlive, jobPid } from '../../support/processes.js';

const stops = [];
const started = async (starting) => {
  const running = await starting;
  stops.unshift(running.stop);
  return running;
};
afterEach(async () => {
  for (const stop of stops.splice(0)) await stop();
});

const apiOnly = (env) => started(startServer({ env: { ...env, LACUNA_WORKERS: '0' } }));
const isIntact = async (server) =>
  (await server.graphql('{ auditVerification { problem } }')).auditVerification.problem === null;

/** Stalls every job just as it saves its MUPs, until the function that this gives is called. */
async function holdSaving({ databaseUrl }, table = 'mup_blocks') {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  await client.query(`BEGIN; LOCK ${table} IN SHARE MODE`);
  return () => client.end();
}
const untilSaving = ({ databaseUrl }) =>
  eventually(
    async () =>
      (
        await query(
          databaseUrl,
          "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
        )
      ).length,
  );

async function expectSavedOnce(server, id) {
  expect(await readRun(server, id, 'status mupCount', 60)).toEqual({ status: 'SUCCEEDED', mupCount: 262 });
  expect((await server.graphql('{ auditEvents(action: "RUN_SUCCEEDED") { totalCount } }')).auditEvents.totalCount).toBe(
    1,
  );
  expect(await isIntact(server)).toBe(true);
}

async function queueRun(server) {
  await server.upload('identity', identityCsv(10));
  return (await startRun(server, { dataset: 'identity', threshold: 6, waitSeconds: 0 })).id;
}

test('waiting and subscribing work across processes that share only Postgres', async () => {
  const first = await apiOnly();
  const second = await apiOnly({ DATABASE_URL: first.databaseUrl, LACUNA_ADMIN_KEY: first.key });
  const id = await queueRun(first);
  const waited = readRun(second, id, 'status', 60);
  let worker;
  const answers = await overSocket(
    second,
    `subscription { runUpdated(id: "${id}") { status } }`,
    () => (worker ??= started(startWorker(first.databaseUrl))),
  );
  expect([answers[0], answers.at(-1)].map(({ data }) => data.runUpdated.status)).toEqual(['QUEUED', 'SUCCEEDED']);
  expect(await waited).toEqual({ status: 'SUCCEEDED' });
});

test('a job whose worker is killed while saving is taken up again and saved once', async () => {
  const server = await apiOnly();
  const doomed = await started(startWorker(server.databaseUrl));
  const release = await holdSaving(server);
  const id = await queueRun(server);
  await untilSaving(server);
  await doomed.stop('SIGKILL');
  await started(startWorker(server.databaseUrl));
  await release();
  await expectSavedOnce(server, id);
  expect(await query(server.databaseUrl, 'SELECT crashes FROM jobs')).toEqual([{ crashes: 1 }]);
});

test('a worker that was only frozen cannot save a job that another has taken', async () => {
  const server = await apiOnly();
  const frozen = await started(startWorker(server.databaseUrl));
  const release = await holdSaving(server);
  const id = await queueRun(server);
  await untilSaving(server);
  process.kill(frozen.pid, 'SIGSTOP');
  try {
    await jobPid(await started(startWorker(server.databaseUrl)), id);
    await release();
    await expectSavedOnce(server, id);
  } finally {
    process.kill(frozen.pid, 'SIGCONT');
  }
  await eventually(() => frozen.output.stderr.includes('Job ended'));
  await expectSavedOnce(server, id);
});

test("a save that stalls past its lease delays no other job's lease", async () => {
  const server = await apiOnly();
  const endless = await startEndlessRun(server);
  const id = await queueRun(server);
  const release = await holdSaving(server, 'audit_events');
  await started(startWorker(server.databaseUrl));
  const isLeased = async (job, ago) =>
    (
      await query(
        server.databaseUrl,
        'SELECT lease_expires_at > now() - $2::interval AS leased FROM jobs WHERE id = $1',
        [job, ago],
      )
    )[0].leased;
  await eventually(async () => (await isLeased(id, '9 s')) === false);
  expect(await isLeased(endless.id, '0 s')).toBe(true);
  await release();
  await expectSavedOnce(server, id);
  expect(await query(server.databaseUrl, 'SELECT crashes FROM jobs')).toEqual([{ crashes: 0 }, { crashes: 0 }]);
});

const cutSaving = ({ databaseUrl }) =>
  query(
    databaseUrl,
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
  );

test('a job whose connection is cut while saving saves again, without computing again', async () => {
  const server = await started(startServer());
  const release = await holdSaving(server);
  const id = await queueRun(server);
  await untilSaving(server);
  expect(await cutSaving(server)).toHaveLength(1);
  await release();
  await expectSavedOnce(server, id);
  expect(server.output.stderr.match(/Job started/g)).toHaveLength(1);
});

test('a job that can never save is taken up again, but not for ever', async () => {
  const server = await started(startServer());
  const release = await holdSaving(server);
  const id = await queueRun(server);
  await untilSaving(server);
  await query(server.databaseUrl, 'UPDATE jobs SET interruptions = 8');
  await eventually(
    async () => (await cutSaving(server)) && (await readRun(server, id, 'errorCode')).errorCode === 'UNAVAILABLE',
  );
  await release();
  expect(server.output.stderr.match(/Job started/g)).toHaveLength(2);
});

test('a job that keeps killing its process ends as failed', async () => {
  const server = await started(startServer());
  const { id } = await startEndlessRun(server);
  for (const attempt of [1, 2, 3]) process.kill(await jobPid(server, id, attempt), 'SIGKILL');
  expect(await readRun(server, id, 'status error', 60)).toEqual({
    status: 'FAILED',
    error: expect.stringContaining('died 3 times'),
  });
  expect(await isIntact(server)).toBe(true);
});

test('a worker that is stopped hands its job back, and leaves no process', async () => {
  const server = await apiOnly();
  const worker = await started(startWorker(server.databaseUrl));
  const { id } = await startEndlessRun(server);
  await untilRunning(server, id);
  const pid = await jobPid(worker, id);
  expect(await worker.stop()).toBe(0);
  expect(isAlive(pid)).toBe(false);
  expect(await query(server.databaseUrl, 'SELECT status, crashes FROM jobs')).toEqual([
    { status: 'QUEUED', crashes: 0 },
  ]);
});

test('when Postgres is killed under load, servers say so, recover, and lose no acknowledged write', async () => {
  const server = await started(startServer({ env: { DATABASE_URL: '' } }));
  const status = async (path) => (await fetch(server.url + path)).status;
  const postgresPid = () => parseInt(readFileSync(join(server.dataDir, 'postgres/data/postmaster.pid'), 'utf8'));
  const acknowledged = [];
  const codes = new Set();
  let writing = true;
  const writers = [0, 1, 2, 3].map(async (writer) => {
    for (let count = 0; writing && count < 20_000; count++) {
      const name = `${writer}-${count}`;
      await newKey(server, name, 'VIEWER').then(
        () => acknowledged.push(name),
        ({ code }) => codes.add(code),
      );
    }
  });
  try {
    await eventually(() => acknowledged.length > 20);
    process.kill(postgresPid(), 'SIGKILL');
    while ((await status('/readyz')) === 200);
    expect(await status('/healthz')).toBe(200);
    await eventually(async () => (await status('/readyz')) === 200);
    const before = acknowledged.length;
    await eventually(() => acknowledged.length > before + 20);
  } finally {
    writing = false;
    await Promise.all(writers);
  }
  expect([...codes]).toEqual(['UNAVAILABLE']);
  const { apiKeys } = await server.graphql('{ apiKeys(first: 1000) { nodes { name } } }');
  expect(apiKeys.nodes.map(({ name }) => name)).toEqual(expect.arrayContaining(acknowledged));
  await importCounts(server, 'after', 'a', { x: 1 });
  expect((await startRun(server, { dataset: 'after' })).status).toBe('SUCCEEDED');
  expect(await isIntact(server)).toBe(true);
});
