// npm run bench -- history [VERSIONS [DECISIONS]]: the dashboard's pages on a synthetic dataset with a long past.
import assert from 'node:assert/strict';
import { decideMany, importCounts, readDataset, readRun, setRules, startRun } from '../../test/support/actions.js';
import { startServer } from '../../test/support/server.js';
import { DEFAULT_SEED, peopleLines } from '../support/generators.js';
import { percentile, timed } from '../support/timing.js';

const DATASET = 'people';
const FIRST_ROWS = 10_000;
const ROWS_ADDED = 20;
const BATCH = 1000;
const ATTRIBUTES = ['age', 'hours', 'workclass', 'education', 'marital', 'occupation', 'race', 'sex', 'region'];

const CONDITIONS = 'pattern { conditions { attribute value } }';
const PROGRESS = 'coverageProgress { coveredShare rowsShort text }';
const PAGES = {
  'every version: covered level': 'trend(first: 1000) { nodes { maxCoveredLevel } }',
  'every version: statuses': 'trend(first: 1000) { nodes { levels { statuses { mupCount } } } }',
  trend: `trend(newestFirst: true, first: 25) { nodes { version { number } rowCount mupCount maxCoveredLevel shareInGaps
    ${PROGRESS} levels { level statuses { status mupCount } } } }`,
  history:
    'mupHistory(first: 25) { totalCount nodes { pattern { text } versions { version { number } coverage state } } }',
  gaps: `version { latestRun { headline highlights { text } kinds { openCount } suggestedRules { text } maxCoveredLevel
    mups(orderBy: PRIORITY) { totalCount nodes { id pattern { text } kind expected status decision { author } } } } }`,
  decisions: 'rationales { text } decisions { totalCount nodes { pattern { text } verdict version { number } } }',
};

async function addVersions(server, count) {
  const [header, ...lines] = peopleLines(FIRST_ROWS + ROWS_ADDED * (count - 1), DEFAULT_SEED);
  const fileOf = (start, rows) => [header, ...lines.slice(start, start + rows)].join('\n');
  await server.upload(DATASET, fileOf(0, FIRST_ROWS), { attributes: ATTRIBUTES.map((name) => ({ name })) });
  await server.graphql(
    `mutation ($csv: String!) {
      standardSet(input: { dataset: "${DATASET}", threshold: 15, rationale: "An example" }) { standard { id } }
      populationSet(input: { dataset: "${DATASET}", source: "Synthetic", tables: [{ csv: $csv }] }) { population { id } }
    }`,
    { csv: [...peopleLines(2 * FIRST_ROWS, DEFAULT_SEED + 1)].join('\n') },
  );
  let run;
  for (let number = 1; number <= count; number++) {
    if (number > 1) {
      await server.upload(DATASET, fileOf(FIRST_ROWS + ROWS_ADDED * (number - 2), ROWS_ADDED), { append: true });
    }
    const { version } = await readDataset(server, DATASET, 'version { standardRun { id } }');
    run = await readRun(server, version.standardRun.id, 'id mupCount', 60);
  }
  return run;
}

/** On the latest run's MUPs, spread evenly over its list. Every fifth is material. */
async function addDecisions(server, { id, mupCount }, count) {
  assert(count <= mupCount, `The run has only ${mupCount} MUPs to decide on.`);
  for (let done = 0; done < count; done += BATCH) {
    const page = `mups(skip: ${Math.floor((done * mupCount) / count)}, first: ${Math.min(BATCH, count - done)})`;
    const { mups } = await readRun(server, id, `${page} { nodes { ${CONDITIONS} } }`);
    const decisions = mups.nodes.map(({ pattern }, at) => ({
      pattern: pattern.conditions,
      verdict: at % 5 === 0 ? 'MATERIAL' : 'IMMATERIAL',
      rationale: `Example ${at % 20}`,
    }));
    await decideMany(server, DATASET, decisions);
  }
}

/** Decisions that are costly in different ways: on a whole value, lifting that, and on one gap of each level. */
async function decisionsToTry(server, id) {
  const { broad, deep } = await readRun(
    server,
    id,
    `broad: mups(level: 2, first: 1) { nodes { ${CONDITIONS} } } deep: mups(level: 4, first: 1) { nodes { ${CONDITIONS} } }`,
  );
  const [pair, four] = [broad, deep].map(({ nodes }) => nodes[0].pattern.conditions);
  return [
    [four.slice(0, 1), 'IMMATERIAL'],
    [four.slice(0, 1), 'UNDECIDED'],
    [pair, 'IMMATERIAL'],
    [four, 'IMMATERIAL'],
  ].map(([pattern, verdict]) => ({ pattern, verdict, rationale: 'An example' }));
}

/** What another dataset's user waits for a status while `work` goes on. Each query is new, so none is cached. */
async function waitsBeside(server, otherRun, work) {
  let working = true;
  const done = work().finally(() => (working = false));
  const waits = [];
  while (working) {
    const value = `v${otherRun.asked++ % 5000}`;
    const query = `finding(pattern: [{ attribute: "a", value: "${value}" }]) { status }`;
    waits.push((await timed(() => readRun(server, otherRun.id, query))).milliseconds);
    await Promise.race([done, new Promise((resolve) => setTimeout(resolve, 50))]);
  }
  return { milliseconds: (await done).milliseconds, waits };
}

export async function run([versions = 500, decisions = 10_000] = []) {
  const first = await startServer();
  let server = first;
  try {
    const latest = await addVersions(server, Number(versions));
    await addDecisions(server, latest, Number(decisions));
    const values = Object.fromEntries(Array.from({ length: 5000 }, (_, at) => [`v${at}`, 1]));
    await importCounts(server, 'other', 'a', values, { attributes: [{ name: 'a' }] });
    const other = { ...(await startRun(server, { dataset: 'other' })), asked: 0 };
    const tried = await decisionsToTry(server, latest.id);
    const ruleClauses = tried[2].pattern.map(({ attribute, value }) => ({ attribute, values: [value] }));
    console.log(`${versions} versions, ${decisions} decisions, ${latest.mupCount} MUPs in the latest run`);

    const rows = {};
    const waits = [];
    for (const [page, fields] of Object.entries(PAGES)) {
      await server.kill();
      server = await startServer({ env: first.env });
      const load = () => timed(() => readDataset(server, DATASET, fields));
      const [cold, warm] = [await load(), await load()];
      const after = [];
      for (const decision of tried) {
        await decideMany(server, DATASET, [decision]);
        const beside = await waitsBeside(server, other, load);
        after.push(beside.milliseconds);
        waits.push(...beside.waits);
      }
      await setRules(server, DATASET, [{ description: page, clauses: ruleClauses }]);
      const ruled = await load();
      await setRules(server, DATASET, []);
      rows[page] = {
        'after a start, ms': Math.round(cold.milliseconds),
        'again, ms': Math.round(warm.milliseconds),
        'after each of four decisions, ms': after.map(Math.round).join(', '),
        'after a new rule, ms': Math.round(ruled.milliseconds),
      };
    }
    console.table(rows);
    const [median, slowest] = [0.5, 1].map((share) => percentile(waits, share).toFixed(0));
    console.log(`A status in another dataset meanwhile: median ${median} ms, slowest of ${waits.length} ${slowest} ms`);
  } finally {
    await server.kill();
    await first.stop();
  }
}
