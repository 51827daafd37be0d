// npm run bench -- load [SECONDS]: 50 clients read without a pause while heavy runs and imports go on, on loopback.
import assert from 'node:assert/strict';
import { Agent, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { cancelRun, decide, readDataset, readRun, setRules, startRun } from '../../test/support/actions.js';
import { startServer } from '../../test/support/server.js';
import { WORKLOADS } from '../search/workloads.js';
import { amenitiesTable, peopleTable } from '../support/data.js';
import { percentile, timed } from '../support/timing.js';

const CLIENTS = 50;
const WARM_UP_SECONDS = 5;

const MUPS =
  'totalCount pageInfo { hasNextPage endCursor } nodes { pattern { text conditions { attribute value } } coverage deficit status }';

/** Each gives a query and its variables. The large run's page is a new one every time. */
const QUERIES = {
  datasets: () => [
    '{ datasets { nodes { name version { number rowCount latestRun { mupCount maxCoveredLevel } } } } }',
  ],
  verdict: ({ small }) => [
    'query ($id: ID!) { run(id: $id) { threshold mupCount coverageGap maxCoveredLevel levels { level statuses { status mupCount } } } }',
    { id: small },
  ],
  'open MUPs': ({ small }) => [
    `query ($id: ID!) { run(id: $id) { mups(status: [UNREVIEWED, MATERIAL]) { ${MUPS} } } }`,
    { id: small },
  ],
  'a page of W3': ({ large, largeMups }, count) => [
    `query ($id: ID!, $skip: Int) { run(id: $id) { mups(skip: $skip) { ${MUPS} } } }`,
    { id: large, skip: (count * 997) % largeMups },
  ],
  'heat map': ({ small }) => [
    'query ($id: ID!) { run(id: $id) { heatMap(rows: "race", columns: "marital") { row column coverage state status } } }',
    { id: small },
  ],
  trend: () => [
    '{ dataset(name: "people") { trend { nodes { rowCount mupCount maxCoveredLevel } } decisions { nodes { verdict rationale author } } } }',
  ],
};

// `fetch` would take a third of a core from the server that it is measuring.
const agent = new Agent({ keepAlive: true });
function ask({ url, key }, query, variables) {
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  return new Promise((resolve, reject) => {
    request(`${url}/graphql`, { method: 'POST', agent, headers }, (response) => resolve(json(response)))
      .on('error', reject)
      .end(JSON.stringify({ query, variables }));
  });
}

async function prepare(server) {
  const attributes = ['sex', 'age', 'race', 'marital'].map((name) => ({ name }));
  for (let count = 0; count < 3; count++) {
    await server.upload('people', { path: peopleTable(7000, count) }, { attributes, append: count > 0 });
    await startRun(server, { dataset: 'people', threshold: 30 });
  }
  const { version } = await readDataset(server, 'people', 'version { attributes { values { value } } }');
  const [, age, race, marital] = version.attributes.map(({ values }) => values[0].value);
  const clauses = [
    { attribute: 'age', values: [age] },
    { attribute: 'marital', values: [marital] },
  ];
  await setRules(server, 'people', [{ clauses }]);
  await decide(server, 'people', { race, marital }, 'MATERIAL');
  for (const name of ['W3', 'W8'])
    await server.upload(name, { path: amenitiesTable(...WORKLOADS[name].table.amenities) });
  const [small, large] = [
    await startRun(server, { dataset: 'people' }),
    await startRun(server, { dataset: 'W3', threshold: WORKLOADS.W3.threshold }, 'mupCount'),
  ];
  return { small: small.id, large: large.id, largeMups: large.mupCount };
}

async function read(server, runs, until) {
  const names = Object.keys(QUERIES);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  const errors = [];
  let count = 0;
  const client = async () => {
    while (performance.now() < until) {
      const name = names[count++ % names.length];
      const { milliseconds, value } = await timed(() =>
        ask(server, ...QUERIES[name](runs, count)).catch((error) => ({ errors: [error] })),
      );
      times[name].push(milliseconds);
      errors.push(...(value.errors ?? []));
    }
  };
  await Promise.all(Array.from({ length: CLIENTS }, client));
  return { times, errors };
}

async function keepRunning(server, until) {
  for (let finished = 0; ; finished++) {
    let run = await startRun(server, { dataset: 'W8', threshold: WORKLOADS.W8.threshold, waitSeconds: 0 });
    while (['QUEUED', 'RUNNING'].includes(run.status) && performance.now() < until)
      run = await readRun(server, run.id, 'id status', 1);
    assert.notEqual(run.status, 'FAILED');
    if (performance.now() >= until)
      return (await cancelRun(server, run.id)).status === 'SUCCEEDED' ? finished + 1 : finished;
  }
}

async function keepImporting(server, until) {
  let finished = 0;
  for (; performance.now() < until; finished++)
    await server.upload('incoming', { path: amenitiesTable(1_000_000, 15) });
  return finished;
}

export async function run([seconds = 40]) {
  const server = await startServer();
  try {
    const runs = await prepare(server);
    await read(server, runs, performance.now() + WARM_UP_SECONDS * 1000);
    const until = performance.now() + seconds * 1000;
    const [{ times, errors }, heavyRuns, imports] = await Promise.all([
      read(server, runs, until),
      keepRunning(server, until),
      keepImporting(server, until),
    ]);
    const all = Object.values(times).flat();
    const row = (values) => ({
      requests: values.length,
      ...Object.fromEntries(
        [0.5, 0.99, 1].map((share) => [`p${share * 100} (ms)`, Math.round(percentile(values, share))]),
      ),
    });
    console.table(Object.fromEntries(Object.entries({ ...times, all }).map(([name, values]) => [name, row(values)])));
    console.log(
      `${Math.round(all.length / seconds)} requests a second, ${errors.length} errors. Meanwhile ${heavyRuns} runs of W8 and ${imports} imports of a million rows finished.`,
    );
    assert.deepEqual(errors, []);
  } finally {
    agent.destroy();
    await server.stop();
  }
}
