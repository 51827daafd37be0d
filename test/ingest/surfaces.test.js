import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { countRemotely } from '../../src/ingest/databases/count-remotely.js';
import { DEFAULT_IMPORT_LIMITS as limits } from '../../src/ingest/limits.js';
import { countRows } from '../../src/library/count.js';
import { warmProgram } from '../cli/warm-program.js';
import { createDatabase, query } from '../support/postgres.js';
import { startServer, temporaryFolder } from '../support/server.js';
import { lines } from './support.js';

const { lacuna, lacunaJson } = warmProgram();
let server, folder, env;
beforeAll(async () => {
  folder = temporaryFolder();
  server = await startServer();
  env = { LACUNA_URL: server.url, LACUNA_KEY: server.key };
});
afterAll(async () => {
  await server?.stop();
  rmSync(folder, { recursive: true });
});

function saved(name, text) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
  return path;
}

const VERSION = `unit entityColumn fileName rowCount where { column values negate } lines { skipped { reason count } }
  attributes { name option separator missingValues bins { cuts dates width } }`;
const versionOf = async (name) =>
  (await server.graphql(`query ($name: String!) { dataset(name: $name) { version { ${VERSION} } } }`, { name })).dataset
    .version;

/** Publishes a report on the latest version, and computes it again from the files. */
async function expectReplay(dataset, ...files) {
  const { runStart } = await server.graphql(
    'mutation ($dataset: String!) { runStart(input: { dataset: $dataset, threshold: 2, waitSeconds: 60 }) { run { id } } }',
    { dataset },
  );
  const { reportPublish } = await server.graphql(
    'mutation ($run: ID!) { reportPublish(input: { run: $run }) { report { id } } }',
    {
      run: runStart.run.id,
    },
  );
  const report = saved(`${dataset}.json`, await server.download(`/reports/${reportPublish.report.id}.json`));
  const data = files.flatMap((file) => ['--data', file]);
  expect(await lacunaJson(['verify', report, ...data])).toMatchObject({ verified: true, dataChecked: true });
}

test('people, filters, options and bins go through the command line, are inherited, and replay', async () => {
  const header = 'mrn,visit,pets,born,age,smokes___1,smokes___2';
  const first = saved(
    'first.csv',
    lines(
      header,
      'a,0,Cat,1960-01-05,63,1,0',
      'a,1,Dog,,,0,1',
      'b,1,Cat;Dog,1991-08-01,999,0,0',
      'c,1,Dog,1999-01-01,24,1,0',
    ),
  );
  const second = saved(
    'second.csv',
    lines(`${header},smokes___3`, 'd,1,Fish,1980-01-01,90+,0,0,1', 'e,0,Horse,1980-01-01,43,0,0,1'),
  );
  const flags =
    '-a pets,born,age,smokes --entity-column mrn --where visit!=0 --separator pets=; --bins born=1970,1991-07 --missing age=999';
  const imported = await lacunaJson(['import', 'cohort', first, ...flags.split(' '), '--bins', 'age=40'], { env });
  expect(imported).toMatchObject({ unit: 'PEOPLE', rowCount: 3 });
  const appended = await lacuna(['import', 'cohort', second, '--append'], { env });
  expect(appended.stdout).toContain('version 2: 4 people');
  expect(appended.stderr).toMatch(/give --all-rows[^]*without --append/);
  expect(await versionOf('cohort')).toMatchObject({
    unit: 'PEOPLE',
    entityColumn: 'mrn',
    fileName: 'second.csv',
    where: [{ column: 'visit', values: ['0'], negate: true }],
    lines: { skipped: [{ reason: 'header' }, { reason: 'where', count: 1 }] },
    attributes: [
      { name: 'pets: Cat', option: 'Cat', separator: ';' },
      { name: 'pets: Dog' },
      { name: 'born', bins: { dates: ['1970-01-01', '1991-07-01'] } },
      { name: 'age', missingValues: ['999'] },
      { name: 'smokes: 1', separator: null },
      { name: 'smokes: 2' },
      { name: 'pets: Fish' },
      { name: 'smokes: 3' },
    ],
  });
  await expectReplay('cohort', first, second);
});

test('totals, unknown counts and a width go through the API, and replay', async () => {
  const csv = lines('age,n', '23,31', '37,x', '45,40', 'Total,60');
  const create = (options) =>
    server.graphql(
      'mutation ($input: DatasetVersionCreateInput!) { datasetVersionCreate(input: $input) { version { id } } }',
      {
        input: {
          dataset: 'registry',
          csv,
          options: {
            attributes: [{ name: 'age', bins: { width: 10 } }],
            countColumn: 'n',
            countMissingValues: ['x'],
            ...options,
          },
        },
      },
    );
  await expect(create({})).rejects.toThrow(/Set "totals"/);
  await create({ totals: 'SKIP' });
  expect(await versionOf('registry')).toMatchObject({
    unit: 'ROWS',
    rowCount: 71,
    attributes: [{ bins: { cuts: [30, 40], width: 10 } }],
  });
  await expectReplay('registry', saved('registry.csv', csv));
});

test('a folder of shards is one version, from the command line and from a browser', async () => {
  const shards = {
    'out/part-0.csv': lines('sex', 'F', 'M'),
    'out/part-1.csv': lines('sex', 'F'),
    'out/_SUCCESS': 'done',
  };
  const body = new FormData();
  for (const [name, text] of Object.entries(shards)) {
    saved(name, text);
    body.append('file', new Blob([text]), name);
  }
  const imported = await lacunaJson(['import', 'shards', join(folder, 'out')], { env });
  const uploaded = await (await server.request('/datasets/dropped/versions', { method: 'POST', body })).json();
  expect([imported, uploaded]).toMatchObject(
    Array(2).fill({ rowCount: 3, contentHash: imported.contentHash, form: { files: 2 } }),
  );
});

test('a script that imports far fewer rows is warned and not asked, unless it sets a floor', async () => {
  await server.upload('shrinking', lines('sex', ...Array(50).fill('F')));
  const small = saved('small.csv', lines('sex', 'F'));
  const refused = await lacuna(['import', 'shrinking', small, '--min-row-count', '25'], { env });
  expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('fewer than --min-row-count') });
  const warned = await lacuna(['import', 'shrinking', small], { env });
  expect(warned).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/in place of the previous version's 50 rows.*with --append/),
  });
});

test('the flags that inspect prints give what --suggested does', async () => {
  const rows = Array.from(
    { length: 200 },
    (_, row) => `${20 + (row % 50)},${['Male', 'Female', '?'][row % 3]},${['White', 'Asian'][row % 2]}`,
  );
  const file = saved('bare.csv', lines(...rows));
  const { stdout } = await lacuna(['inspect', file]);
  expect(stdout).toMatch(/sex \(column 2\) +Sex, by its values/);
  const flags = /^Suggested: (.*)/m
    .exec(stdout)[1]
    .match(/'[^']*'|\S+/g)
    .map((word) => word.replaceAll("'", ''));
  const [pasted, taken] = await Promise.all(
    [flags, ['--suggested']].map((more) => lacunaJson(['import', `bare${more.length}`, file, ...more], { env })),
  );
  expect(taken).toMatchObject({ attributes: ['age', 'sex', 'race'], contentHash: pasted.contentHash });
});

test('analyze searches every option of a question that it is given by name', async () => {
  const file = saved('boxes.csv', lines('sex,race___1,race___2', 'F,1,0', 'M,1,1'));
  expect((await lacunaJson(['analyze', file, '-a', 'race,sex', '-t', '1'])).attributes).toEqual([
    'race: 1',
    'race: 2',
    'sex',
  ]);
});

test('the library counts people', async () => {
  const rows = [
    { id: 1, sex: 'F' },
    { id: 1, sex: null },
    { id: 2, sex: 'M' },
  ];
  expect(await countRows(rows, { entityColumn: 'id' })).toMatchObject({ unit: 'PEOPLE', rowCount: 2 });
});

describe('a database', () => {
  let database, url;
  const ROWS = Array.from({ length: 300 }, (_, row) => [
    `person-${row % 100}`,
    'FM'[row % 2],
    20 + (row % 100) / 2,
    row < 100 ? 0 : 1,
  ]);
  beforeAll(async () => {
    database = await createDatabase();
    url = `${database.url}${database.url.includes('?') ? '&' : '?'}application_name=private-url`;
    await query(url, 'CREATE SCHEMA clinic; CREATE TABLE clinic."Visits" (mrn text, sex text, age numeric, visit int)');
    await query(url, `INSERT INTO clinic."Visits" VALUES ${ROWS.map((row) => `('${row.join("','")}')`)}`);
  });
  afterAll(() => database?.drop());
  const flags = '--table clinic.Visits -a sex,age --bins age=40.25 --entity-column mrn --where visit=1'.split(' ');

  test('sends back a line for each group, and no identifier', async () => {
    const attributes = [{ name: 'sex' }, { name: 'age', bins: { cuts: [40.25] } }];
    const { source } = await countRemotely(
      url,
      { table: 'clinic.Visits', attributes, entityColumn: 'mrn' },
      { limits },
    );
    const [header, ...groups] = JSON.parse(Buffer.from(await source.read(0, source.size)));
    expect([header, groups.map((line) => line[2]).sort()]).toEqual([
      ['sex', 'age', 'lacuna count'],
      [20, 21, 29, 30],
    ]);
  });

  test('makes versions that inherit, record where they were counted, and replay on an export', async () => {
    const first = await lacunaJson(['import', 'warehouse', url, ...flags], { env });
    const second = await lacunaJson(['import', 'warehouse', url, '--query', 'SELECT * FROM clinic."Visits"'], { env });
    expect(first).toMatchObject({
      rowCount: 100,
      unit: 'PEOPLE',
      form: { engine: 'PostgreSQL', table: 'clinic.Visits' },
    });
    expect(second).toMatchObject({ contentHash: first.contentHash, lines: { read: 300, counted: 200 } });
    expect(await versionOf('warehouse')).toMatchObject({ fileName: 'PostgreSQL query', entityColumn: 'mrn' });
    await expectReplay('warehouse', saved('export.csv', lines('mrn,sex,age,visit', ...ROWS.map(String))));
    const stored = await query(server.databaseUrl, 'SELECT v::text FROM dataset_versions v');
    expect(JSON.stringify([stored, server.output])).not.toMatch(/private-url|person-/);
  });

  test.each([[['analyze', '--json']], [['analyze']], [['check', '--json', '--min-covered-level', '1', '--file']]])(
    'is counted by %j, which never prints its URL',
    async (command) => {
      const { code, stdout, stderr } = await lacuna([...command, url, ...flags]);
      expect([code, stdout]).toEqual([0, expect.stringContaining('100')]);
      expect(stdout + stderr).not.toContain('private-url');
    },
  );
});
