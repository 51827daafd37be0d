import { existsSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { query } from '../support/postgres.js';
import { describeWithRealData, realFile } from '../support/real-data.js';
import { startServer, temporaryFolder } from '../support/server.js';
import { realCases } from './real-cases.js';
import { lines, named, parquetOf, xlsxOf } from './support.js';

const LIMITS = {
  LACUNA_MAX_UPLOAD_BYTES: '5000000',
  LACUNA_MAX_DECOMPRESSED_BYTES: '6000000',
  LACUNA_MAX_LINE_BYTES: '1000',
  LACUNA_MAX_ATTRIBUTES: '10',
  LACUNA_MAX_VALUES_PER_ATTRIBUTE: '200',
  LACUNA_MAX_COMBINATIONS: '20000',
};

let server;
let temporaryFiles;
beforeAll(async () => {
  temporaryFiles = temporaryFolder();
  server = await startServer({ env: { ...LIMITS, TMPDIR: temporaryFiles } });
});
afterAll(async () => {
  await server?.stop();
  rmSync(temporaryFiles, { recursive: true });
});

const hasDataset = async (name) =>
  (await server.graphql('query ($name: String!) { dataset(name: $name) { name } }', { name })).dataset !== null;

test('"encoding" does not apply to inline text, which is decoded already', async () => {
  const { datasetVersionCreate } = await server.graphql(
    `mutation ($input: DatasetVersionCreateInput!) {
      datasetVersionCreate(input: $input) { version { attributes { values { value } } } }
    }`,
    { input: { dataset: 'inline', csv: lines('city', 'Orléans'), options: { encoding: 'windows-1252' } } },
  );
  expect(datasetVersionCreate.version.attributes).toEqual([{ values: [{ value: 'Orléans' }] }]);
});

async function mupCountOf(dataset, threshold) {
  const { runStart } = await server.graphql(
    'mutation ($input: RunStartInput!) { runStart(input: $input) { run { mups { totalCount } } } }',
    { input: { dataset, threshold, waitSeconds: 60 } },
  );
  return runStart.run.mups.totalCount;
}

describeWithRealData('published files through the upload route', () => {
  test.each(realCases)('$file gives its known MUPs', async ({ file, rows, options, mups }) => {
    const version = await server.upload(file, { path: realFile(file) }, options);
    const [threshold, count] = Object.entries(mups).at(-1);
    expect([version.rowCount, version.lines.counted]).toEqual([rows, rows]);
    expect(await mupCountOf(file, Number(threshold))).toBe(count);
  });

  test("the preview's suggestions import as they are", async () => {
    const file = { path: realFile('compas.csv') };
    const { status, body } = await server.postFile('/previews', file);
    expect([status, body.rowCount, body.form.delimiter]).toEqual([200, 6889, ',']);
    expect(body.suggestedAttributes).toContainEqual({ name: 'age', bins: { cuts: [25, 30, 45] } });
    expect((await server.upload('previewed', file, { attributes: body.suggestedAttributes })).rowCount).toBe(6889);
  });
});

test('every format gives the same hash', async () => {
  const rows = [
    ['sex', 'visits'],
    ['F', 1],
    ['M', 2],
    ['F', 1],
  ];
  const records = rows.slice(1).map(([sex, visits]) => ({ sex, visits }));
  const files = [
    lines(...rows),
    gzipSync(lines(...records.map((record) => JSON.stringify(record)))),
    JSON.stringify(records),
    await xlsxOf({ Data: rows }),
    parquetOf(
      rows[0].map((name) => ({ name, data: records.map((record) => record[name]) })),
      { codec: 'ZSTD' },
    ),
  ];
  const versions = await Promise.all(files.map((file, at) => server.upload(`format ${at}`, file)));
  expect(versions.map(({ form }) => form.format)).toEqual(['DELIMITED', 'JSON_LINES', 'JSON', 'XLSX', 'PARQUET']);
  expect(new Set(versions.map(({ contentHash }) => contentHash)).size).toBe(1);
});

test('the output of GROUP BY imports with counts past 2^32', async () => {
  const rows = await query(
    server.databaseUrl,
    `SELECT sex, site, sum(people) AS n
     FROM (SELECT (ARRAY['F', 'M'])[i % 2 + 1] AS sex, (ARRAY['North', NULL, 'South'])[i % 3 + 1] AS site,
                  CASE WHEN i % 6 = 0 THEN 1 ELSE 50000001 END AS people
           FROM generate_series(1, 600) AS i) AS census
     GROUP BY sex, site`,
  );
  const file = lines('sex,site,n', ...rows.map(({ sex, site, n }) => [sex, site, n].join()));
  const version = await server.upload('census', file, { countColumn: 'n' });
  expect(version.rowCount).toBe(500 * 50_000_001 + 100);
  const { dataset } = await server.graphql(
    '{ dataset(name: "census") { version { coverage(pattern: [{ attribute: "site", value: "(missing)" }]) } } }',
  );
  expect(dataset.version.coverage).toBe(200 * 50_000_001);
  expect(await mupCountOf('census', 101)).toBe(1);
});

const columnsOf = (count) => Array.from({ length: count }, (_, at) => `c${at}`).join();
const rowsOf = (count, rowOf) => `a,b\n${Array.from({ length: count }, (_, row) => rowOf(row)).join('\n')}`;

test.each(
  [
    ['LACUNA_MAX_UPLOAD_BYTES', 'x\n'.repeat(3_000_000)],
    ['LACUNA_MAX_DECOMPRESSED_BYTES', gzipSync(`a\n${`${'x'.repeat(900)}\n`.repeat(10_000)}`)],
    ['LACUNA_MAX_LINE_BYTES', lines('a', 'x'.repeat(1001))],
    ['LACUNA_MAX_ATTRIBUTES', lines(columnsOf(11), '1,'.repeat(11))],
    ['LACUNA_MAX_VALUES_PER_ATTRIBUTE', rowsOf(201, (row) => `${row},x`), named('a')],
    ['LACUNA_MAX_COMBINATIONS', rowsOf(20_001, (row) => [row % 200, Math.floor(row / 200)]), named('a', 'b')],
  ].map(([setting, file, options]) => ({ setting, file, options })),
)('past $setting, the refusal names it and nothing is stored', async ({ setting, file, options }) => {
  await expect(server.upload('too much', file, options)).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining(setting),
  });
  expect(await hasDataset('too much')).toBe(false);
});

test('a bad row at the very end stores nothing', async () => {
  await expect(server.upload('ragged', `${rowsOf(50_000, () => 'x,y')}\nz`)).rejects.toMatchObject({
    status: 400,
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(/^Line 50002 /),
  });
  expect(await hasDataset('ragged')).toBe(false);
});

/** Only Linux shows the files that a process holds open once they have no name. */
const testOnLinux = existsSync('/proc/self/fd') ? test : test.skip;

testOnLinux('an aborted upload leaves no version and no temporary file', async () => {
  const folder = `/proc/${server.pid}/fd`;
  const isSpool = (fd) => {
    try {
      return readlinkSync(`${folder}/${fd}`).startsWith(temporaryFiles);
    } catch {
      return false;
    }
  };
  const untilSpools = async (count) => {
    const spools = () => readdirSync(folder).filter(isSpool).length;
    for (let tries = 0; tries < 1000 && spools() !== count; tries++) await sleep(20);
    expect(spools()).toBe(count);
  };
  await untilSpools(0);
  const upload = request(`${server.url}/datasets/aborted/versions`, {
    method: 'POST',
    headers: { authorization: `Bearer ${server.key}`, 'content-type': 'multipart/form-data; boundary=cut' },
  });
  upload.on('error', () => {});
  upload.write(
    `--cut\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${rowsOf(1000, () => 'x,y')}\n`,
  );
  await untilSpools(1);
  upload.destroy();
  await untilSpools(0);
  expect(readdirSync(temporaryFiles)).toEqual([]);
  expect(await hasDataset('aborted')).toBe(false);
});
