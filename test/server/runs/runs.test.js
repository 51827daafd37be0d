import {
  decide,
  importCounts,
  overSocket,
  readDataset,
  readRun,
  refusal,
  startRun,
  where,
} from '../../support/actions.js';
import { identityCsv } from '../../support/program.js';
import { startServer } from '../../support/server.js';

let server;
beforeAll(async () => {
  server = await startServer();
  await server.upload('paper', 'a,b,c\n0,1,0\n0,0,1\n0,0,0\n0,1,1\n0,0,1', {
    attributes: ['a', 'b', 'c'].map((name) => ({ name, values: ['0', '1'] })),
  });
});
afterAll(() => server.stop());

const texts = ({ nodes }) => nodes.map(({ pattern }) => pattern.text);

test("the paper's small table has one MUP, a declared value with no rows", async () => {
  const run = await startRun(
    server,
    { dataset: 'paper', threshold: 1 },
    'progress coverageGap maxCoveredLevel mups { nodes { pattern { text } valueCount parents { coverage } } }',
  );
  expect(run).toMatchObject({ status: 'SUCCEEDED', progress: 1, coverageGap: 9 / 27, maxCoveredLevel: 0 });
  expect(run.mups.nodes).toEqual([{ pattern: { text: 'a = 1' }, valueCount: '4', parents: [{ coverage: 5 }] }]);
  const { finding, heatMap } = await readRun(
    server,
    run.id,
    'finding(pattern: [{ attribute: "a", value: "0" }, { attribute: "c", value: "1" }]) { coverage deficit state } heatMap(rows: "b", columns: "a") { row column coverage state }',
  );
  expect(finding).toEqual({ coverage: 3, deficit: 0, state: 'COVERED' });
  expect(heatMap.map((cell) => Object.values(cell).join())).toEqual([
    '0,0,3,COVERED',
    '0,1,0,UNCOVERED',
    '1,0,2,COVERED',
    '1,1,0,UNCOVERED',
  ]);
});

test('with fewer rows than the threshold, the only MUP is all rows', async () => {
  const run = await startRun(
    server,
    { dataset: 'paper', threshold: 6 },
    'maxCoveredLevel mups { nodes { level coverage } }',
  );
  expect(run).toMatchObject({ maxCoveredLevel: -1, mups: { nodes: [{ level: 0, coverage: 5 }] } });
});

test("a run with no settings takes the latest run's, a rate as a rate", async () => {
  const fields = 'attributes threshold thresholdRate maxLevel';
  await importCounts(server, 'rates', 'a,b,c', { 'x,y,z': 94, 'w,y,z': 6 });
  expect(await startRun(server, { dataset: 'rates' }, fields)).toMatchObject({
    attributes: ['a', 'b', 'c'],
    threshold: 30,
    maxLevel: null,
  });
  expect(
    await startRun(server, { dataset: 'rates', thresholdRate: 0.07, attributes: ['c', 'a'], maxLevel: 1 }, fields),
  ).toMatchObject({ threshold: 7 });
  await importCounts(server, 'rates', 'a,b,c', { 'x,y,z': 100 }, { append: true });
  expect(await startRun(server, { dataset: 'rates', threshold: null }, fields)).toMatchObject({
    attributes: ['a', 'c'],
    threshold: 14,
    thresholdRate: 0.07,
    maxLevel: 1,
  });
});

test('a value that disappears in a later version shows as a gap', async () => {
  await importCounts(server, 'shrinking', 'a', { x: 5, y: 5 });
  await importCounts(server, 'shrinking', 'a', { x: 5 });
  expect(
    texts((await startRun(server, { dataset: 'shrinking', threshold: 2 }, 'mups { nodes { pattern { text } } }')).mups),
  ).toEqual(['a = y']);
});

test('counts past 2^32 are exact', async () => {
  await importCounts(server, 'huge', 'a', { x: 2 ** 40, y: 2 ** 33 + 1 });
  const run = await startRun(
    server,
    { dataset: 'huge', threshold: 2 ** 34 },
    'version { rowCount } mups { nodes { coverage deficit } }',
  );
  expect(run).toMatchObject({
    version: { rowCount: 2 ** 40 + 2 ** 33 + 1 },
    mups: { nodes: [{ coverage: 2 ** 33 + 1, deficit: 2 ** 33 - 1 }] },
  });
});

test('a subscription follows a run to its end', async () => {
  const { id } = await startRun(server, { dataset: 'paper', threshold: 1, waitSeconds: 0 });
  const answers = await overSocket(server, `subscription { runUpdated(id: "${id}") { status mupCount } }`);
  expect(answers.at(-1).data.runUpdated).toEqual({ status: 'SUCCEEDED', mupCount: 1 });
  expect(
    (await overSocket(server, 'subscription { runUpdated(id: "none") { id } }'))[0].errors[0].extensions.code,
  ).toBe('NOT_FOUND');
});

describe('a list of several blocks', () => {
  const COUNT = 16 + 12_870;
  let id;
  const page = async (args) =>
    (
      await readRun(
        server,
        id,
        `mups(${args}) { totalCount pageInfo { hasNextPage hasPreviousPage endCursor } edges { cursor } nodes { level coverage valueCount pattern { text } } }`,
      )
    ).mups;
  beforeAll(async () => {
    await server.upload('identity', identityCsv(16));
    ({ id } = await startRun(server, { dataset: 'identity', threshold: 9 }));
  });

  test('pages by cursor as it streams as CSV', async () => {
    const paged = [];
    for (let after = null, more = true; more;) {
      const { nodes, pageInfo } = await page(`first: 1000, after: ${JSON.stringify(after)}`);
      paged.push(...texts({ nodes }));
      ({ endCursor: after, hasNextPage: more } = pageInfo);
    }
    const [header, ...lines] = (await server.download(`/runs/${id}/mups.csv`))
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    expect(header.slice(16).join()).toBe(
      'level,coverage,deficit,value_count,status,kind,expected,p_value,population_share',
    );
    expect(lines[0].slice(16)).toEqual(['1', '1', '8', '32768', 'UNREVIEWED', 'RARE', '', '', '']);
    expect(
      lines.map((cells) =>
        cells
          .slice(0, 16)
          .flatMap((value, at) => (value ? `a${at} = ${value}` : []))
          .join(', '),
      ),
    ).toEqual(paged);
    expect(new Set(paged).size).toBe(COUNT);
    expect(texts(await page('skip: 8190, first: 4'))).toEqual(paged.slice(8190, 8194));
  });

  test('filters and orders', async () => {
    expect((await page('level: 8')).totalCount).toBe(12_870);
    expect((await page('level: 99')).totalCount).toBe(0);
    expect((await page('attributes: ["a3"]')).totalCount).toBe(1 + 6435);
    expect(texts(await page('conditions: [{ attribute: "a3", value: "1" }]'))).toEqual(['a3 = 1']);
    expect((await page('orderBy: VALUE_COUNT, first: 17')).nodes.slice(15).map(({ valueCount }) => valueCount)).toEqual(
      ['32768', '256'],
    );
    expect((await page('orderBy: DEFICIT, level: 8, first: 1')).nodes[0].coverage).toBe(8);
  });

  test('a cursor skips nothing when the MUPs before it change status', async () => {
    const all = await page('first: 4');
    const first = await page('status: [UNREVIEWED], first: 2');
    for (const text of texts(first))
      await decide(server, 'identity', Object.fromEntries([text.split(' = ')]), 'IMMATERIAL');
    const second = await page(`status: [UNREVIEWED], first: 2, after: "${first.pageInfo.endCursor}"`);
    expect(texts(second)).toEqual(texts(all).slice(2));
    expect(second.totalCount).toBe(COUNT - 2);
  });

  test('refuses a bad cursor, a foreign one and a bad size', async () => {
    const { versions } = await readDataset(server, 'identity', 'versions { pageInfo { endCursor } }');
    const ordered = (await page('orderBy: DEFICIT')).pageInfo.endCursor;
    for (const after of ['nonsense', '', versions.pageInfo.endCursor, ordered]) {
      await expect(page(`after: "${after}"`)).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'after is not a cursor'));
    }
    for (const first of [1001, -1])
      await expect(page(`first: ${first}`)).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'first'));
  });
});

test.each([
  [{ threshold: 0 }, 'BAD_USER_INPUT', 'threshold'],
  [{ threshold: 1.5 }, 'BAD_USER_INPUT', 'input.threshold'],
  [{ threshold: 3, thresholdRate: 0.1 }, 'BAD_USER_INPUT', 'not both'],
  [{ thresholdRate: 1.5 }, 'BAD_USER_INPUT', 'thresholdRate'],
  [{ maxLevel: -1 }, 'BAD_USER_INPUT', 'maxLevel'],
  [{ attributes: ['A'] }, 'BAD_USER_INPUT', 'Did you mean "a"?'],
  [{ attributes: ['a', 'a'] }, 'BAD_USER_INPUT', 'twice'],
  [{ attributes: [] }, 'BAD_USER_INPUT', 'attributes is empty'],
  [{ waitSeconds: 61 }, 'BAD_USER_INPUT', 'waitSeconds'],
  [{ dataset: 'a\0b' }, 'BAD_USER_INPUT', 'input.dataset'],
  [{ dataset: 'papr' }, 'NOT_FOUND', 'Did you mean "paper"?'],
  [{ version: 9 }, 'NOT_FOUND', 'no version 9'],
])('%j is refused, and nothing is stored', async (input, code, message) => {
  const events = () => server.graphql('{ auditEvents { totalCount } dataset(name: "paper") { runs { totalCount } } }');
  const before = await events();
  await expect(startRun(server, { dataset: 'paper', ...input })).rejects.toMatchObject(refusal(code, message));
  expect(await events()).toEqual(before);
});

test("a version's coverage names a misspelt value", async () => {
  const coverage = (pattern) =>
    server.graphql(
      'query ($pattern: [ConditionInput!]!) { dataset(name: "paper") { version { coverage(pattern: $pattern) } } }',
      { pattern: where(pattern) },
    );
  expect((await coverage({ b: '1' })).dataset.version.coverage).toBe(2);
  await expect(coverage({ b: '11' })).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'Did you mean "1"?'));
});
