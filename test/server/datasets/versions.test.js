import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { decodeTable, encodeTable } from '../../../src/server/datasets/count-blocks.js';
import { decide, importCounts, publish, readDataset, readRun, refusal, startRun } from '../../support/actions.js';
import { query } from '../../support/postgres.js';
import { serversForFile } from '../servers.js';
import { INTACT, mutate, verification } from '../changes.js';

const { server, replica } = serversForFile();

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
    [{ body: form(['options', '{}'], ['options', '{}'], file) }, 'repeated'],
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

test('a large file after a refused option gets its answer', async () => {
  for (let tries = 0; tries < 10; tries++) {
    await expect(server.upload('hanging', 'a\n'.repeat(200_000), { nope: 1 })).rejects.toMatchObject(
      refusal('BAD_USER_INPUT', 'nope'),
    );
  }
});

test('appends that race through two servers lose no rows', async () => {
  await importCounts(server, 'raced', 'a', { x: 1 });
  await Promise.all(
    Array.from({ length: 12 }, (_, at) =>
      importCounts(at % 2 ? server : replica, 'raced', 'a', { x: 1 }, { append: true }),
    ),
  );
  const { versions } = await readDataset(server, 'raced', 'versions { nodes { number rowCount } }');
  expect(versions.nodes).toEqual(Array.from({ length: 13 }, (_, at) => ({ number: at + 1, rowCount: at + 1 })));
});

describe('renaming', () => {
  const rename = async (dataset, name) =>
    (await mutate(server, 'datasetRename', { dataset, name }, 'dataset { name formerNames }')).dataset;

  test('old names and reports go on working, on every server', async () => {
    await importCounts(server, 'typo', 'a', { x: 5, y: 1 });
    const run = await startRun(server, { dataset: 'typo', threshold: 3 });
    const { id, hash } = await publish(server, { run: run.id });
    const report = await server.download(`/reports/${id}.json`);
    const nameOnReplica = async () =>
      (await readRun(replica, run.id, 'version { dataset { name } }')).version.dataset.name;
    expect(await nameOnReplica()).toBe('typo');

    await rename('typo', 'better');
    expect(await rename('typo', 'best')).toEqual({ name: 'best', formerNames: ['better', 'typo'] });
    expect(await nameOnReplica()).toBe('best');
    expect((await importCounts(replica, 'typo', 'a', { x: 1 }, { append: true })).number).toBe(2);
    await decide(replica, 'better', { a: 'y' }, 'MATERIAL');
    expect(await readDataset(replica, 'typo', 'name decisions { totalCount }')).toEqual({
      name: 'best',
      decisions: { totalCount: 1 },
    });
    expect(await server.download(`/reports/${id}.json`)).toBe(report);
    const later = await publish(server, { run: run.id }, 'document');
    expect([later.previousHash, later.document.content.dataset]).toEqual([hash, 'best']);
    for (const name of ['typo', 'best']) {
      expect((await server.graphql(`{ auditEvents(dataset: "${name}") { totalCount } }`)).auditEvents.totalCount).toBe(
        9,
      );
    }
    expect(await rename('best', 'typo')).toEqual({ name: 'typo', formerNames: ['best', 'better'] });
    expect(await verification(server, [report])).toEqual(INTACT);
  });

  test("another dataset's name, present or former, is refused", async () => {
    for (const name of ['one', 'two']) await server.upload(name, 'a\nx');
    await rename('two', 'three');
    await expect(rename('one', 'three')).rejects.toMatchObject(refusal('CONFLICT', 'taken'));
    await expect(rename('one', 'two')).rejects.toMatchObject(refusal('CONFLICT', 'former name of "three"'));
    await expect(rename('one', 'a/b')).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'name'));
    expect(await rename('one', 'one')).toEqual({ name: 'one', formerNames: [] });
  });
});

describe('withdrawing', () => {
  const withdraw = (dataset, version, reason = 'The wrong file') =>
    mutate(server, 'datasetVersionWithdraw', { dataset, version, reason }, 'warnings version { withdrawnAt }');

  test('a version stays on record, but is no longer the latest, inherited from or in the trend', async () => {
    const dataset = 'mistaken';
    await importCounts(server, dataset, 'a', { x: 5, y: 1 });
    await startRun(server, { dataset, threshold: 3 });
    await server.upload(dataset, 'b,weight\nq,9', { attributes: [{ name: 'b' }], countColumn: 'weight' });
    const wrong = await startRun(server, { dataset, threshold: 7 });
    expect((await readDataset(replica, dataset, 'version { number }')).version.number).toBe(2);
    expect(await withdraw(dataset, 2)).toEqual({ warnings: [], version: { withdrawnAt: expect.any(String) } });

    expect((await readDataset(replica, dataset, 'version { number }')).version.number).toBe(1);
    expect(await importCounts(replica, dataset, 'a', { y: 2 }, { append: true })).toMatchObject({
      number: 3,
      rowCount: 8,
    });
    expect(await startRun(server, { dataset }, 'threshold attributes')).toMatchObject({
      threshold: 3,
      attributes: ['a'],
    });
    const { versions, trend } = await readDataset(
      replica,
      dataset,
      'versions { nodes { rowCount withdrawal { author reason } } } trend { nodes { version { number } mupCount } }',
    );
    expect(versions.nodes).toEqual([
      { rowCount: 6, withdrawal: null },
      { rowCount: 9, withdrawal: { author: 'admin', reason: 'The wrong file' } },
      { rowCount: 8, withdrawal: null },
    ]);
    expect(trend.nodes).toEqual([
      { version: { number: 1 }, mupCount: 1 },
      { version: { number: 3 }, mupCount: 0 },
    ]);
    await expect(publish(server, { run: wrong.id })).rejects.toMatchObject(refusal('CONFLICT', 'withdrawn'));
    expect(await verification(server)).toEqual(INTACT);
  });

  test('later versions that hold its rows are named, and one version always stands', async () => {
    const dataset = 'layered';
    for (const [at, append] of [false, true, true, false].entries())
      await server.upload(dataset, `a\nv${at}`, { append });
    expect((await withdraw(dataset, 2)).warnings).toEqual([expect.stringContaining('Version 3 was appended')]);
    expect((await withdraw(dataset, 1)).warnings).toEqual([expect.stringContaining('Version 3 was appended')]);
    await expect(withdraw(dataset, 1)).rejects.toMatchObject(refusal('CONFLICT', 'already'));
    await expect(withdraw(dataset, 3, ' ')).rejects.toMatchObject(refusal('BAD_USER_INPUT', 'reason'));
    await expect(withdraw(dataset, 5)).rejects.toMatchObject(refusal('NOT_FOUND', 'no version 5'));
    const outcomes = await Promise.allSettled([withdraw(dataset, 3), withdraw(dataset, 4)]);
    expect(outcomes.flatMap(({ reason }) => reason ?? [])).toMatchObject([refusal('CONFLICT', 'only one that stands')]);
  });
});
