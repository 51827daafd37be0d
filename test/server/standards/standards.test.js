import { importCounts, readDataset, readRun, refusal, startRun } from '../../support/actions.js';
import { startServer } from '../../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

const COUNTS = { 'x,p': 20, 'x,q': 3, 'y,p': 7, 'y,q': 20 };

async function setStandard(input) {
  const { standardSet } = await server.graphql(
    `mutation ($input: StandardSetInput!) { standardSet(input: $input) {
      standard { number attributes threshold thresholdRate maxLevel rationale author } run { id } } }`,
    { input: { rationale: 'An example', ...input } },
  );
  await readRun(server, standardSet.run.id, 'status', 60);
  return standardSet;
}

/** Imports a version, and gives the run that the standard started for it. */
async function importAndWait(dataset, header, counts, options) {
  await importCounts(server, dataset, header, counts, options);
  const { standardRun } = (await readDataset(server, dataset, 'version { standardRun { id } }')).version;
  return standardRun && readRun(server, standardRun.id, 'id status attributes threshold maxLevel author', 60);
}

const viewsOf = async (dataset) => {
  const { trend, mupHistory, version } = await readDataset(
    server,
    dataset,
    'trend { nodes { run { threshold } } } mupHistory { totalCount } version { latestRun { threshold } }',
  );
  return {
    trend: trend.nodes.map(({ run }) => run?.threshold),
    history: mupHistory.totalCount,
    latest: version.latestRun?.threshold,
  };
};

test('a standard decides the trend, the history and default runs, whatever is explored', async () => {
  await importCounts(server, 'agreed', 'a,b', COUNTS);
  const before = await startRun(server, { dataset: 'agreed', threshold: 10 }, 'exploratory');
  expect(before.exploratory).toBe(false);
  expect(await viewsOf('agreed')).toEqual({ trend: [10], history: 2, latest: 10 });

  const { standard } = await setStandard({ dataset: 'agreed', threshold: 5 });
  expect(standard).toEqual({
    number: 1,
    attributes: null,
    threshold: 5,
    thresholdRate: null,
    maxLevel: null,
    rationale: 'An example',
    author: 'admin',
  });
  expect(await importAndWait('agreed', 'a,b', COUNTS)).toMatchObject({ status: 'SUCCEEDED', threshold: 5 });
  expect((await startRun(server, { dataset: 'agreed', threshold: 10 }, 'exploratory')).exploratory).toBe(true);
  expect(await readRun(server, before.id, 'exploratory')).toEqual({ exploratory: true });
  expect(await viewsOf('agreed')).toEqual({ trend: [5, 5], history: 1, latest: 5 });
  expect(await startRun(server, { dataset: 'agreed' }, 'threshold exploratory')).toMatchObject({
    threshold: 5,
    exploratory: false,
  });
  const { trend } = await readDataset(server, 'agreed', `trend(like: "${before.id}") { nodes { mupCount } }`);
  expect(trend.nodes).toEqual([{ mupCount: 2 }, { mupCount: 2 }]);
});

test('standards are versioned and audited, and one whose run exists starts no other', async () => {
  await importCounts(server, 'kept', 'a,b', COUNTS);
  const { id } = await startRun(server, { dataset: 'kept', threshold: 97, maxLevel: 2 });
  const first = await setStandard({ dataset: 'kept', marginOfError: 0.1, supersedes: 0 });
  expect([first.standard.threshold, first.run.id]).toEqual([97, id]);
  await expect(setStandard({ dataset: 'kept', supersedes: 0 })).rejects.toMatchObject(refusal('CONFLICT', 'version 1'));
  await setStandard({ dataset: 'kept', attributes: ['b'], thresholdRate: 0.1, maxLevel: 1 });

  expect(await readDataset(server, 'kept', 'standard(number: 1) { threshold } standards { nodes { number } }')).toEqual(
    {
      standard: { threshold: 97 },
      standards: { nodes: [{ number: 2 }, { number: 1 }] },
    },
  );
  expect(await importAndWait('kept', 'a,b', { 'x,p': 200 })).toMatchObject({ attributes: ['b'], threshold: 20 });
  const { auditEvents, auditVerification } = await server.graphql(
    '{ auditEvents(dataset: "kept") { nodes { action } } auditVerification { intact } }',
  );
  expect(auditEvents.nodes.filter(({ action }) => action === 'STANDARD_SET')).toHaveLength(2);
  expect(auditVerification.intact).toBe(true);
});

test('a version that lacks an attribute of the standard is imported, and says why it was not run', async () => {
  await importCounts(server, 'narrowed', 'a,b', COUNTS);
  await setStandard({ dataset: 'narrowed', attributes: ['a', 'b'], threshold: 5 });
  expect(await importAndWait('narrowed', 'a', { x: 9 }, { attributes: [{ name: 'a' }] })).toBeNull();
  const { standardProblem } = (await readDataset(server, 'narrowed', 'version { standardProblem }')).version;
  expect(standardProblem).toContain('attribute "b", which version 2 lacks');
  await expect(startRun(server, { dataset: 'narrowed' })).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', standardProblem),
  );
  await startRun(server, { dataset: 'narrowed', threshold: 2 });
  expect(await viewsOf('narrowed')).toEqual({ trend: [5, undefined], history: 1, latest: 2 });
});

test.each([
  [{ rationale: ' ' }, 'rationale is blank'],
  [{ attributes: ['c'] }, 'no attribute "c"'],
  [{ attributes: [] }, 'attributes is empty'],
  [{ threshold: 0 }, 'at least 1'],
  [{ threshold: 5, rareEventRate: 0.01 }, 'not both'],
  [{ thresholdRate: 2 }, 'thresholdRate'],
  [{ maxLevel: -1 }, 'maxLevel'],
])('%j is refused, and nothing is saved', async (input, cause) => {
  if (!(await readDataset(server, 'refused', 'id'))) await importCounts(server, 'refused', 'a,b', COUNTS);
  await expect(setStandard({ dataset: 'refused', ...input })).rejects.toMatchObject(refusal('BAD_USER_INPUT', cause));
  expect(await readDataset(server, 'refused', 'standard { id } runs { totalCount }')).toEqual({
    standard: null,
    runs: { totalCount: 0 },
  });
});
