// npm run bench -- api: what a client waits for, on the synthetic amenities tables.
import assert from 'node:assert/strict';
import {
  decide,
  eventually,
  publish,
  readRun,
  setRules,
  startEndlessRun,
  cancelRun,
  startRun,
  untilRunning,
} from '../../test/support/actions.js';
import { startServer, startWorker } from '../../test/support/server.js';
import { isAlive, jobPid } from '../../test/support/processes.js';
import { measure } from '../search/measure.js';
import { KNOWN_MUPS, WORKLOADS } from '../search/workloads.js';
import { amenitiesTable } from '../support/data.js';
import { percentile, timed } from '../support/timing.js';

const PAGE = 'totalCount pageInfo { endCursor } nodes { pattern { text } coverage deficit status }';

const show = (what, times) =>
  console.log(
    `${what.padEnd(62)} ${times.length > 1 ? `median ${percentile(times, 0.5).toFixed(0)} ms, slowest of ${times.length} ` : ''}${Math.max(...times).toFixed(0)} ms`,
  );

async function timeRuns(server, name, repeats) {
  const { table, threshold } = WORKLOADS[name];
  const mups = KNOWN_MUPS[name] ?? (await measure(WORKLOADS[name], 'AUTO', { capSeconds: 120, repeatSeconds: 0 })).mups;
  await server.upload(name, { path: amenitiesTable(...table.amenities) });
  const runs = [];
  for (let count = 0; count < repeats; count++)
    runs.push(await timed(() => startRun(server, { dataset: name, threshold }, `mups { ${PAGE} }`)));
  for (const { value } of runs) assert.equal(value.mups.totalCount, mups);
  const times = runs.map(({ milliseconds }) => milliseconds);
  show(`${name}: runStart to the first page, first time`, times.slice(0, 1));
  if (repeats > 1) show(`${name}: runStart to the first page, again`, times.slice(1));
  return runs[0].value.id;
}

async function timePages(server, id) {
  const {
    attributes: [a, b, c, d],
  } = await readRun(server, id, 'attributes');
  await setRules(server, 'W4', [{ clauses: [a, b].map((attribute) => ({ attribute, values: ['1'] })) }]);
  await decide(server, 'W4', { [c]: '1', [d]: '1' }, 'IMMATERIAL');
  for (const filter of [
    'level: 9',
    'status: [UNREVIEWED]',
    'level: 8, status: [IMMATERIAL, INFEASIBLE]',
    'orderBy: DEFICIT',
  ]) {
    const first = await timed(() => readRun(server, id, `mups(${filter}) { ${PAGE} }`));
    const times = [];
    for (let page = 1; page <= 100; page++) {
      const skip = Math.floor(((first.value.mups.totalCount - 50) * page) / 100);
      const { milliseconds, value } = await timed(() =>
        readRun(server, id, `mups(${filter}, skip: ${skip}) { ${PAGE} }`),
      );
      assert.equal(value.mups.nodes.length, 50);
      times.push(milliseconds);
    }
    show(`W4: first page of ${filter}`, [first.milliseconds]);
    show('    100 other pages', times);
  }
  const report = await timed(() => publish(server, { run: id }));
  const sizes = await Promise.all(
    ['json', 'html'].map(
      async (format) =>
        `${format} ${Math.round((await server.download(`/reports/${report.value.id}.${format}`)).length / 1000)} kB`,
    ),
  );
  show(`W4: publishing a report (${sizes.join(', ')})`, [report.milliseconds]);
}

async function timeRecovery() {
  const server = await startServer({ env: { LACUNA_WORKERS: '0' } });
  const doomed = await startWorker(server.databaseUrl);
  const { id } = await startEndlessRun(server);
  await untilRunning(server, id);
  const heir = await startWorker(server.databaseUrl);
  try {
    const takeover = await timed(() => doomed.stop('SIGKILL').then(() => jobPid(heir, id)));
    show('From killing a worker to its job running elsewhere', [takeover.milliseconds]);
    const cancelling = await timed(() => cancelRun(server, id).then(() => eventually(() => !isAlive(takeover.value))));
    show("From runCancel to the end of the job's process", [cancelling.milliseconds]);
  } finally {
    await heir.stop();
    await server.stop();
  }
}

export async function run() {
  const server = await startServer();
  try {
    await timeRuns(server, 'W3', 6);
    await timePages(server, await timeRuns(server, 'W4', 1));
    await timeRuns(server, 'W8', 1);
  } finally {
    await server.stop();
  }
  await timeRecovery();
}
