import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { decodeTable, encodeTable } from '../../../src/server/datasets/count-blocks.js';
import { importCounts, readDataset, refusal } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { startServer } from '../../support/server.js';

let server;
beforeAll(async () => (server = await startServer()));
afterAll(() => server.stop());

const createInline = (input) =>
  server.graphql(
    'mutation ($input: DatasetVersionCreateInput!) { datasetVersionCreate(input: $input) { version { number contentHash } } }',
    { input },
  );

test('a table reads back from its blocks, at every width of code', () => {
  const attributes = [2, 256, 257, 70_000].map((size, at) => ({ name: `a${at}`, values: new Array(size) }));
  fc.assert(
    fc.property(fc.constantFrom(0, 1, 65_536, 69_999), fc.integer({ min: 1, max: 2 ** 30 }), (length, weight) => {
      const rows = Array.from({ length }, (_, row) => attributes.map(({ values }) => row % values.length));
      const table = tableFromCodes(
        attributes,
        rows,
        rows.map((_, row) => weight + row),
      );
      const read = decodeTable(attributes, encodeTable(table));
      expect([read.counts, ...read.columns].map(String)).toEqual([table.counts, ...table.columns].map(String));
    }),
    { numRuns: 8 },
  );
});

test('inline text and an upload give the same version, and other columns are not stored', async () => {
  const csv = 'name,age,town\nSecretperson,30,Ely\nOtherperson,70,Ely\n';
  const options = {
    attributes: [
      { name: 'band', column: 'age', bins: { cuts: [50], labels: ['young', 'old'] } },
      { name: 'town', values: ['York'] },
    ],
  };
  const { datasetVersionCreate } = await createInline({ dataset: 'people', csv, options });
  expect(await server.upload('people', csv)).toMatchObject({
    number: 2,
    contentHash: datasetVersionCreate.version.contentHash,
  });
  const { version } = await readDataset(
    server,
    'people',
    'version { number author lines { read counted } attributes { name column bins { cuts } values { value rowCount } } }',
  );
  expect(version).toEqual({
    number: 2,
    author: 'admin',
    lines: { read: 3, counted: 2 },
    attributes: [
      {
        name: 'band',
        column: 'age',
        bins: { cuts: [50] },
        values: [
          { value: 'young', rowCount: 1 },
          { value: 'old', rowCount: 1 },
        ],
      },
      {
        name: 'town',
        column: 'town',
        bins: null,
        values: [
          { value: 'York', rowCount: 0 },
          { value: 'Ely', rowCount: 2 },
        ],
      },
    ],
  });
  expect(JSON.stringify(await query(server.databaseUrl, 'SELECT * FROM dataset_versions, audit_events'))).not.toContain(
    'person',
  );
});

test.each([
  ['a,b\n1,2', { attributes: [{ name: 'c' }] }, '"c"'],
  ['a,b\n1,2\n3,4\n5\n', {}, /line 4/i],
  ['a,b\n1,2\nold,4', { attributes: [{ name: 'a', bins: { cuts: [1] } }] }, /line 3/i],
])('a bad file (%j) names its fault and stores nothing', async (csv, options, message) => {
  await expect(server.upload('bad', csv, options)).rejects.toMatchObject({
    status: 400,
    ...refusal('BAD_USER_INPUT', message),
  });
  await expect(createInline({ dataset: 'bad', csv, options })).rejects.toMatchObject(
    refusal('BAD_USER_INPUT', message),
  );
  expect(await readDataset(server, 'bad', 'id')).toBeNull();
});

test.each([' padded', 'a/b', 'tab\t', 'x'.repeat(101)])('the name %j is refused', async (dataset) => {
  await expect(server.upload(dataset, 'a\nx')).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'name'));
});

test('a malformed upload says what to send', async () => {
  const form = (...parts) => parts.reduce((body, part) => (body.append(...part), body), new FormData());
  const file = ['file', new Blob(['a\nx\n'])];
  const cut = {
    body: '--b\r\nContent-Disposition: form-data; name="file"; filename="f"\r\n\r\na\nx\n',
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
  };
  const cases = [
    [{ body: 'a\nx' }, 'multipart/form-data'],
    [cut, 'broke off'],
    [{ body: form(['options', '{}']) }, 'no "file" part'],
    [{ body: form(['options', '{'], file) }, 'not valid JSON'],
    [{ body: form(['options', '{"atributes":[]}'], file) }, 'atributes'],
    [{ body: form(file, file) }, 'repeated'],
    [{ body: form(['option', '{}'], file) }, '"option"'],
  ];
  for (const [init, message] of cases) {
    const response = await server.request('/datasets/malformed/versions', { method: 'POST', ...init });
    expect([response.status, (await response.json()).error]).toEqual([400, refusal('BAD_USER_INPUT', message)]);
  }
  expect(await readDataset(server, 'malformed', 'id')).toBeNull();
  const late = form(['file', new Blob(['a,b\nx,1\n'])], ['options', new Blob(['{"countColumn":"b"}'])]);
  expect((await server.request('/datasets/late-options/versions', { method: 'POST', body: late })).status).toBe(201);
  expect((await readDataset(server, 'late-options', 'version { attributes { name } }')).version.attributes).toEqual([
    { name: 'a' },
  ]);
});

test('appends that race through two servers lose no rows', async () => {
  const replica = await startServer({ env: server.env });
  try {
    await importCounts(server, 'raced', 'a', { x: 1 });
    await Promise.all(
      Array.from({ length: 12 }, (_, at) =>
        importCounts(at % 2 ? server : replica, 'raced', 'a', { x: 1 }, { append: true }),
      ),
    );
    const { versions } = await readDataset(server, 'raced', 'versions { nodes { number rowCount } }');
    expect(versions.nodes).toEqual(Array.from({ length: 13 }, (_, at) => ({ number: at + 1, rowCount: at + 1 })));
  } finally {
    await replica.stop();
  }
});
