import { decide, importCounts, readDataset, refusal, startRun } from '../../support/actions.js';
import { startServer } from '../../support/server.js';

let server;
const runs = [];
const compare = async (before, after, fields) =>
  (await server.graphql(`{ runComparison(before: "${before}", after: "${after}") { ${fields} } }`)).runComparison;

beforeAll(async () => {
  server = await startServer();
  const versions = [
    { 'x,p': 9, 'x,q': 1, 'y,p': 1, 'y,q': 9, 'z,p': 9, 'z,q': 1 },
    // x with q closes, y with p stays, and z as a whole falls short.
    { 'x,p': 9, 'x,q': 9, 'y,p': 1, 'y,q': 9, 'z,p': 1, 'z,q': 1 },
  ];
  for (const counts of versions) {
    await importCounts(server, 'moving', 'a,b', counts);
    runs.push((await startRun(server, { dataset: 'moving', threshold: 5 })).id);
  }
  await importCounts(server, 'moving', 'a,b', { 'z,q': 9 }, { append: true });
  await importCounts(
    server,
    'moving',
    'a,b',
    { 'x,p': 9, 'z,q': 9 },
    { attributes: [{ name: 'a' }, { name: 'b', groups: [{ label: 'either', values: ['p', 'q'] }] }] },
  );
});
afterAll(() => server.stop());

test('a gap that left the list because things got worse is swallowed, not closed', async () => {
  await decide(server, 'moving', { a: 'y' }, 'IMMATERIAL');
  const { counts, changes, open } = await compare(
    ...runs,
    `counts { count } changes { nodes { pattern { text } kind before { coverage state } after { coverage state } status swallowedBy { text } } }
     open: changes(status: [UNREVIEWED], level: 2, kind: [PERSISTING, SWALLOWED]) { nodes { pattern { text } } }`,
  );
  expect(counts.map(({ count }) => count)).toEqual([1, 1, 1, 1, 0, 0]);
  expect(
    changes.nodes.map(({ pattern, kind, before, after, status, swallowedBy }) => [
      pattern.text,
      kind,
      before.state,
      after.state,
      after.coverage,
      status,
      swallowedBy?.text,
    ]),
  ).toEqual([
    ['a = z', 'NEW', 'COVERED', 'MUP', 2, 'UNREVIEWED', undefined],
    ['a = x, b = q', 'CLOSED', 'MUP', 'COVERED', 9, 'UNREVIEWED', undefined],
    ['a = y, b = p', 'PERSISTING', 'MUP', 'MUP', 1, 'IMMATERIAL', undefined],
    ['a = z, b = q', 'SWALLOWED', 'MUP', 'UNCOVERED', 1, 'UNREVIEWED', 'a = z'],
  ]);
  expect(open.nodes).toEqual([{ pattern: { text: 'a = z, b = q' } }]);
});

test('history covers every version, with or without a run, and pages', async () => {
  const page = async (args) =>
    (
      await readDataset(
        server,
        'moving',
        `mupHistory(like: "${runs[0]}", ${args}) { totalCount pageInfo { endCursor } nodes { pattern { text } versions { coverage state } } }`,
      )
    ).mupHistory;
  const story = ({ nodes: [{ pattern, versions }] }) => [
    pattern.text,
    ...versions.map(({ coverage, state }) => `${state} ${coverage}`),
  ];
  const first = await page('first: 1');
  expect([first.totalCount, story(first)]).toEqual([4, ['a = z', 'COVERED 10', 'MUP 2', 'COVERED 11', 'COVERED 9']]);
  expect(story(await page(`after: "${first.pageInfo.endCursor}"`))).toEqual([
    'a = x, b = q',
    'MUP 1',
    'COVERED 9',
    'COVERED 9',
    'NOT_COMPARABLE null',
  ]);
  expect((await page('level: 2')).totalCount).toBe(3);
  const { patternHistory } = await readDataset(
    server,
    'moving',
    `patternHistory(like: "${runs[0]}", pattern: [{ attribute: "a", value: "y" }]) { versions { coverage } }`,
  );
  expect(patternHistory.versions.map(({ coverage }) => coverage)).toEqual([10, 10, 10, 0]);
});

test('the trend uses only runs with the same settings', async () => {
  await startRun(server, { dataset: 'moving', version: 3, threshold: 6 });
  const { trend } = await readDataset(
    server,
    'moving',
    `trend(like: "${runs[1]}") { nodes { rowCount mupCount maxCoveredLevel } }`,
  );
  expect(trend.nodes.map((point) => Object.values(point))).toEqual([
    [30, 3, 1],
    [30, 2, 0],
    [39, null, null],
    [18, null, null],
  ]);
});

test.each([
  [{ version: 2, threshold: 6 }, 'threshold (5 against 6)'],
  [{ version: 2, threshold: 5, maxLevel: 1 }, 'maxLevel (none against 1)'],
  [{ version: 2, threshold: 5, attributes: ['a'] }, 'attributes'],
  [{ version: 4, threshold: 5 }, 'bins or groups of "b"'],
])('runs that differ by %j are not compared', async (settings, difference) => {
  const { id } = await startRun(server, { dataset: 'moving', ...settings });
  await expect(compare(runs[0], id, 'counts { count }')).rejects.toMatchObject(refusal('BAD_USER_INPUT', difference));
});
