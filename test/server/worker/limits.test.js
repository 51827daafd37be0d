import {
  cancelRun,
  eventually,
  importCounts,
  publish,
  readRun,
  refusal,
  startEndlessRun,
  startRun,
  untilRunning,
} from '../../support/actions.js';
import { identityCsv } from '../../support/program.js';
import { startServer } from '../../support/server.js';
import { isAlive, jobPid } from '../../support/processes.js';

let server;
const serveWith = (env) => {
  beforeAll(async () => (server = await startServer({ env })));
  afterAll(() => server.stop());
};

const FAILURE = 'status error errorCode mupCount maxCoveredLevel mups { totalCount }';
const failure = (message) => ({
  status: 'FAILED',
  errorCode: 'LIMIT_EXCEEDED',
  error: expect.stringMatching(message),
  mupCount: null,
  maxCoveredLevel: null,
  mups: { totalCount: 0 },
});

describe('with few MUPs allowed, and one slot', () => {
  serveWith({ LACUNA_MAX_MUPS: '10000', LACUNA_WORKERS: '1' });

  test('too many MUPs fail the run with advice, and no part of the list is offered', async () => {
    await server.upload('identity', identityCsv(40));
    const run = await startRun(server, { dataset: 'identity', threshold: 21 }, FAILURE);
    expect(run).toMatchObject(failure(/maxLevel/));
    expect((await server.request(`/runs/${run.id}/mups.csv`)).status).toBe(400);
    await expect(publish(server, { run: run.id })).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'FAILED'));
    expect(await startRun(server, { dataset: 'identity', threshold: 21, maxLevel: 2 }, 'mupCount')).toMatchObject({
      mupCount: 40,
    });
  });

  test('long jobs do not starve a short one, and cancelling ends their processes', async () => {
    const long = [await startEndlessRun(server), await startEndlessRun(server)];
    await untilRunning(server, long[0].id);
    await importCounts(server, 'short', 'a', { x: 1 });
    expect((await startRun(server, { dataset: 'short' })).status).toBe('SUCCEEDED');
    expect(await Promise.all(long.map(async ({ id }) => (await readRun(server, id, 'status')).status))).toEqual([
      'RUNNING',
      'QUEUED',
    ]);

    for (const [at, { id }] of long.entries()) {
      const pid = await jobPid(server, id, at + 1);
      expect(isAlive(pid)).toBe(true);
      expect((await cancelRun(server, id)).status).toBe('CANCELLED');
      await eventually(() => !isAlive(pid));
    }
    await expect(cancelRun(server, 'none')).rejects.toMatchObject(refusal('NOT_FOUND'));
  });
});

describe('with little time', () => {
  serveWith({ LACUNA_MAX_JOB_SECONDS: '1' });

  test('a job past its time fails', async () => {
    expect(await readRun(server, (await startEndlessRun(server)).id, FAILURE, 60)).toEqual(
      failure(/LACUNA_MAX_JOB_SECONDS.*maxLevel/),
    );
  });
});

describe('with little memory', () => {
  serveWith({ LACUNA_MAX_JOB_BYTES: String(256 * 2 ** 20), LACUNA_MAX_MUPS: '1000000000' });

  test('a job past its memory fails', async () => {
    await server.upload('identity', identityCsv(40));
    expect(await startRun(server, { dataset: 'identity', threshold: 21 }, FAILURE)).toMatchObject(
      failure(/memory.*maxLevel/),
    );
  });
});
