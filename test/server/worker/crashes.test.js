import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import {
  cancelRun,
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

// It takes no jobs, so each test decides which workers there are.
let server;
beforeAll(async () => (server = await startServer({ env: { LACUNA_WORKERS: '0' } })));
afterEach(async () => {
  const unfinished = await query(server.databaseUrl, "SELECT id FROM jobs WHERE status IN ('QUEUED', 'RUNNING')");
  for (const { id } of unfinished) await cancelRun(server, id);
});
afterAll(() => server.stop());

const newWorker = () => started(startWorker(server.databaseUrl));
const jobRow = async (id, columns) =>
  (await query(server.databaseUrl, `SELECT ${columns} FROM jobs WHERE id = $1`, [id]))[0];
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
  const saved = "SELECT FROM audit_events WHERE action = 'RUN_SUCCEEDED' AND subject_id = $1";
  expect(await query(server.databaseUrl, saved, [id])).toHaveLength(1);
  expect(await isIntact(server)).toBe(true);
}

let copies = 0;

/** On more copies of the rows each time: a run that repeats another's result has no MUPs of its own to save. */
async function queueRun() {
  await server.upload('identity', identityCsv(10), { append: copies++ > 0 });
  return (await startRun(server, { dataset: 'identity', threshold: 6 * copies, waitSeconds: 0 })).id;
}

async function stalledRun() {
  const release = await holdSaving(server);
  const id = await queueRun();
  await untilSaving(server);
  return { id, release };
}

test('waiting and subscribing work across processes that share only Postgres', async () => {
  const second = await started(startServer({ env: server.env }));
  const id = await queueRun();
  const waited = readRun(second, id, 'status', 60);
  let worker;
  const answers = await overSocket(
    second,
    `subscription { runUpdated(id: "${id}") { status } }`,
    () => (worker ??= newWorker()),
  );
  expect([answers[0], answers.at(-1)].map(({ data }) => data.runUpdated.status)).toEqual(['QUEUED', 'SUCCEEDED']);
  expect(await waited).toEqual({ status: 'SUCCEEDED' });
});

test('a job whose worker is killed while saving is taken up again and saved once, and memory is never blamed', async () => {
  const doomed = await newWorker();
  const { id, release } = await stalledRun();
  await doomed.stop('SIGKILL');
  await release();
  await query(server.databaseUrl, 'UPDATE jobs SET lease_expires_at = now() WHERE id = $1', [id]);
  await newWorker();
  await expectSavedOnce(server, id);
  expect(await jobRow(id, 'crashes')).toEqual({ crashes: 1 });

  const endless = await startEndlessRun(server);
  await untilRunning(server, endless.id);
  const abandon = "UPDATE jobs SET crashes = 2, lease = 'of a killed server', lease_expires_at = now() WHERE id = $1";
  await query(server.databaseUrl, abandon, [endless.id]);
  const { status, error } = await readRun(server, endless.id, 'status error', 60);
  expect([status, /killed/.test(error), /memory/.test(error)]).toEqual(['FAILED', true, false]);
});

test('a worker that was only frozen cannot save a job that another has taken', async () => {
  const frozen = await newWorker();
  const { id, release } = await stalledRun();
  process.kill(frozen.pid, 'SIGSTOP');
  try {
    await jobPid(await newWorker(), id);
    await release();
    await expectSavedOnce(server, id);
  } finally {
    process.kill(frozen.pid, 'SIGCONT');
  }
  await eventually(() => frozen.output.stderr.includes('Job ended'));
  await expectSavedOnce(server, id);
});

test("a save that stalls past its lease delays no other job's lease", async () => {
  const endless = await startEndlessRun(server);
  const id = await queueRun();
  const release = await holdSaving(server, 'audit_events');
  await newWorker();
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
  expect([await jobRow(id, 'crashes'), await jobRow(endless.id, 'crashes')]).toEqual([{ crashes: 0 }, { crashes: 0 }]);
});

const cutSaving = ({ databaseUrl }) =>
  query(
    databaseUrl,
    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'",
  );

test('a job whose connection is cut while saving saves again, without computing again', async () => {
  const worker = await newWorker();
  const { id, release } = await stalledRun();
  expect(await cutSaving(server)).toHaveLength(1);
  await release();
  await expectSavedOnce(server, id);
  expect(worker.output.stderr.match(/Job started/g)).toHaveLength(1);
});

test('a job that can never save is taken up again, but not for ever', async () => {
  const worker = await newWorker();
  const { id, release } = await stalledRun();
  await query(server.databaseUrl, 'UPDATE jobs SET interruptions = 8 WHERE id = $1', [id]);
  await eventually(
    async () => (await cutSaving(server)) && (await readRun(server, id, 'errorCode')).errorCode === 'UNAVAILABLE',
  );
  await release();
  expect(worker.output.stderr.match(/Job started/g)).toHaveLength(2);
});

test('a job that keeps killing its process ends as failed', async () => {
  const worker = await newWorker();
  const { id } = await startEndlessRun(server);
  for (const attempt of [1, 2, 3]) process.kill(await jobPid(worker, id, attempt), 'SIGKILL');
  expect(await readRun(server, id, 'status error', 60)).toEqual({
    status: 'FAILED',
    error: expect.stringContaining('died 3 times'),
  });
  expect(await isIntact(server)).toBe(true);
});

test('a worker that is stopped hands its job back, and leaves no process', async () => {
  const worker = await newWorker();
  const { id } = await startEndlessRun(server);
  await untilRunning(server, id);
  const pid = await jobPid(worker, id);
  expect(await worker.stop()).toBe(0);
  expect(isAlive(pid)).toBe(false);
  expect(await jobRow(id, 'status, crashes')).toEqual({ status: 'QUEUED', crashes: 0 });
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
