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

test('a withdrawn version leaves the trend and the history, and its run is no example', async () => {
  for (const [threshold, counts] of [
    [5, { 'x,p': 9, 'y,p': 1 }],
    [5, { 'x,p': 1, 'y,p': 9 }],
    [5, { 'x,p': 9, 'y,p': 9 }],
    [7, { 'x,p': 9, 'y,p': 9 }],
  ]) {
    await importCounts(server, 'corrected', 'a,b', counts);
    await startRun(server, { dataset: 'corrected', threshold });
  }
  for (const version of [2, 4]) {
    await server.graphql(
      `mutation { datasetVersionWithdraw(input: { dataset: "corrected", version: ${version}, reason: "A slip" }) { version { id } } }`,
    );
  }
  expect(
    await readDataset(
      server,
      'corrected',
      `trend(newestFirst: true) { totalCount nodes { version { number } mupCount } }
       mupHistory { nodes { pattern { text } versions { coverage } } }`,
    ),
  ).toEqual({
    trend: {
      totalCount: 2,
      nodes: [
        { version: { number: 3 }, mupCount: 0 },
        { version: { number: 1 }, mupCount: 1 },
      ],
    },
    mupHistory: { nodes: [{ pattern: { text: 'a = y' }, versions: [{ coverage: 1 }, { coverage: 9 }] }] },
  });
  expect((await startRun(server, { dataset: 'corrected' }, 'threshold')).threshold).toBe(5);
});

test('a history that would pass the limit on an answer is refused whole, with the page size that fits', async () => {
  const strict = await startServer({ env: { ...server.env, LACUNA_MAX_RESULT_ITEMS: '12', LACUNA_WORKERS: '0' } });
  const ask = (first, fields) =>
    readDataset(strict, 'moving', `mupHistory(like: "${runs[0]}", first: ${first}) { ${fields} }`);
  try {
    for (const fields of ['nodes { versions { state } }', 'edges { node { ... { all: versions { state } } } }']) {
      await expect(ask(3, fields)).rejects.toMatchObject(refusal('LIMIT_EXCEEDED', 'Lower "first" to 2 or less'));
      expect(JSON.stringify(await ask(2, fields)).match(/state/g)).toHaveLength(8);
    }
    const { mupHistory } = await ask(1000, 'nodes { pattern { text } versions @skip(if: true) { state } }');
    expect(mupHistory.nodes).toHaveLength(4);
  } finally {
    await strict.kill();
  }
});

test('added rows show as progress, though they bring more gaps into view', async () => {
  const ids = [];
  for (const counts of [
    { 'x,p': 9, 'x,q': 9, 'x,r': 9, 'y,p': 1 },
    { 'x,p': 9, 'x,q': 9, 'x,r': 9, 'y,p': 9 },
    { 'x,p': 1, 'x,q': 9, 'x,r': 9, 'y,p': 9 },
  ]) {
    await importCounts(server, 'growing', 'a,b', counts);
    ids.push((await startRun(server, { dataset: 'growing', threshold: 5 })).id);
  }
  const FIELDS = `origins { count } coverageProgress { text } lost: changes(origin: [LOST_COVERAGE]) { nodes { pattern { text } } }
    changes { nodes { origin } }`;
  expect(await compare(ids[0], ids[1], FIELDS)).toEqual({
    origins: [0, 2, 0, 0].map((count) => ({ count })),
    coverageProgress: { text: '9 of 11 groups of up to 2 attributes have enough rows, up from 7.' },
    lost: { nodes: [] },
    changes: { nodes: [null, 'CAME_INTO_VIEW', 'CAME_INTO_VIEW'].map((origin) => ({ origin })) },
  });
  expect((await compare(ids[1], ids[2], FIELDS)).lost.nodes).toEqual([{ pattern: { text: 'a = x, b = p' } }]);

  const trend = async () =>
    (
      await readDataset(server, 'growing', 'trend { nodes { maxCoveredLevel coverageProgress { openCount } } }')
    ).trend.nodes.map(({ maxCoveredLevel, coverageProgress }) => [maxCoveredLevel, coverageProgress.openCount]);
  expect((await trend()).flat()).toEqual([0, 4, 1, 2, 1, 3]);
  await decide(server, 'growing', { a: 'y' }, 'IMMATERIAL');
  expect((await trend()).flat()).toEqual([2, 0, 2, 0, 1, 1]);
  await decide(server, 'growing', { a: 'y', b: 'p' }, 'MATERIAL');
  expect((await trend()).flat()).toEqual([1, 1, 2, 0, 1, 1]);
  await decide(server, 'growing', { a: 'y' }, 'UNDECIDED');
  expect((await trend()).flat()).toEqual([0, 4, 1, 2, 1, 3]);
});
