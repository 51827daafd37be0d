import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { importTable } from '../../../src/ingest/import-table.js';
import { DEFAULT_IMPORT_LIMITS } from '../../../src/ingest/limits.js';
import { listFiles, withFile } from '../../../src/library/sources.js';
import { scratchFiles } from '../../support/program.js';
import { expectRefusal, lines, named, parquetOf, warning } from '../support.js';
import { rowsOf, scan, shardsOf, skippedOf } from './support.js';
import { savOf } from './writers/spss.js';
import { xlsxFrom, zipOf } from './writers/workbooks.js';

const TABLE = lines('sex,race', 'F,a', 'M,b');
const ROWS = [
  ['F', 'a'],
  ['M', 'b'],
];
const PARQUET = parquetOf([
  { name: 'sex', data: ['F', 'M'] },
  { name: 'race', data: ['a', 'b'] },
]);

describe('a zip archive', () => {
  test.each([
    ['DELIMITED', TABLE],
    ['DELIMITED', gzipSync(TABLE)],
    ['PARQUET', PARQUET],
    ['XLSX', xlsxFrom([['sex', 'race'], ...ROWS])],
    [
      'SPSS',
      savOf(
        [
          { name: 'sex', width: 1 },
          { name: 'race', width: 1 },
        ],
        ROWS,
      ),
    ],
  ])('of one table in %s is read, whatever travels with it', async (format, table) => {
    for (const level of [0, 6]) {
      const file = zipOf({ 'README.txt': 'Hello', '__MACOSX/data/._t': 'x', 'data/': '', 'data/t': table }, level);
      expect(await scan(file)).toMatchObject({ rows: ROWS, form: { format, zipEntry: 'data/t' }, warnings: [] });
    }
  });

  test('of several files gives the only one with the columns, or the one that "sheet" names', async () => {
    const file = zipOf({ 'notes.txt': '"Unclosed', 'a.csv': TABLE, 'b.csv': lines('sex,age', 'X,3') });
    expect(await scan(file, {}, { wanted: ['race'] })).toMatchObject({
      rows: ROWS,
      warnings: [warning(/Only file "a.csv".*"b.csv"/)],
    });
    expect(await scan(file, { sheet: 'b.csv' })).toMatchObject({ rows: [['X', '3']], warnings: [] });
    await expectRefusal(scan(file, {}, { wanted: ['sex'] }), /several files.*"a.csv", "b.csv".*"sheet"/);
  });

  const changed = (change) => {
    const file = zipOf({ 'a.csv': TABLE.repeat(50) });
    change(file, file.indexOf('PK\x01\x02'));
    return file;
  };
  test.each([
    ['no table', zipOf({ 'README.md': 'Hello' }), /no table/],
    ['another archive', zipOf({ 'a.zip': zipOf({ 'a.csv': TABLE }) }), /in another/],
    ['a password', changed((file, entry) => (file[entry + 8] |= 1)), /password/],
    ['another compression', changed((file, entry) => (file[entry + 10] = 9)), /Deflate/],
    ['a wrong checksum', changed((file, entry) => file[entry + 16]++), /checksum/],
    ['a false size', changed((file, entry) => file.writeUInt32LE(10, entry + 24)), /larger than it says/],
  ])('with %s is refused', (_, file, message) => expectRefusal(scan(file), message));

  test('is held to the limit on unpacking', () =>
    expectRefusal(
      scan(zipOf({ a: TABLE }), {}, { limits: { maxDecompressedBytes: TABLE.length - 1 } }),
      /DECOMPRESSED/,
      'LIMIT_EXCEEDED',
    ));
});

test('gzip may hold a format that is not text, but no more gzip', async () => {
  expect(await scan(gzipSync(PARQUET))).toMatchObject({ rows: ROWS, form: { format: 'PARQUET', gzip: true } });
  await expectRefusal(scan(gzipSync(gzipSync(TABLE))), /gzipped twice/);
});

describe('several files', () => {
  test('are one table, in any format and order of columns, and every line is accounted for', async () => {
    const result = await scan(shardsOf({ a: TABLE, b: lines('Race,Sex', '', 'c,X'), c: '', d: PARQUET }));
    expect(result).toMatchObject({ names: ['sex', 'race'], rows: [...ROWS, ['X', 'c'], ...ROWS], form: { files: 4 } });
    expect([result.lines.read, skippedOf(result)]).toEqual([8, { header: 2, blank: 1 }]);
  });

  test('take columns from folders such as year=2024', async () => {
    const files = shardsOf({
      'year=2024/site=A%2FB/p0': TABLE,
      'year=2025/site=__HIVE_DEFAULT_PARTITION__/p0': lines('sex,race', 'X,c'),
    });
    expect(await rowsOf(files, {}, { wanted: ['year', 'sex'] })).toEqual([
      ...ROWS.map((row) => [...row, '2024', 'A/B']),
      ['X', 'c', '2025', ''],
    ]);
  });

  test('without a header are matched by position', async () => {
    expect(await rowsOf(shardsOf({ a: 'F,a\n', b: 'M,b\n' }), { columnNames: ['sex', 'race'] })).toEqual(ROWS);
  });

  test('must all have the columns in use', async () => {
    const files = shardsOf({ 'a.csv': TABLE, 'b.csv': lines('sex,age', 'X,3') });
    await expectRefusal(scan(files), /^"b.csv" lacks "race", which "a.csv" has/);
    expect((await importTable(files, named('sex'))).lines.counted).toBe(3);
  });

  test('are named in refusals and warnings', async () => {
    await expectRefusal(scan(shardsOf({ a: TABLE, b: `${TABLE}X\n${TABLE}` })), /^In "b": Line 4 has 1 cell/);
    expect((await scan(shardsOf({ a: TABLE, b: `Title\n${TABLE}` }))).warnings).toEqual([
      warning(/^In "b": Skipped 1 title/),
    ]);
    const ages = shardsOf({ a: lines('age', '3', '4'), b: lines('age', 'old') });
    await expectRefusal(
      importTable(ages, { attributes: [{ name: 'age', bins: { cuts: [4] } }] }),
      /^Line 2 of "b" has "old"/,
    );
  });

  test.each([
    [['train/0.csv', 'test/0.csv'], [warning(/several splits \(train, test\)/)]],
    [['people.csv', 'people.tsv.gz'], [warning(/^"people.tsv.gz" .* counted twice/)]],
    [['train-0.csv', 'train-1.csv', 'latest.csv'], []],
  ])('%j are warned about if they may be no shards', async (names, warnings) => {
    expect((await scan(shardsOf(Object.fromEntries(names.map((name) => [name, TABLE]))))).warnings).toEqual(warnings);
  });

  test('share the limits on size and on unpacking', async () => {
    const files = shardsOf({ a: gzipSync(TABLE), b: gzipSync(TABLE) });
    expect(await rowsOf(files, {}, { limits: { maxDecompressedBytes: 2 * TABLE.length } })).toHaveLength(4);
    await expectRefusal(
      scan(files, {}, { limits: { maxDecompressedBytes: 2 * TABLE.length - 1 } }),
      /DECOMPRESSED/,
      'LIMIT_EXCEEDED',
    );
    await expectRefusal(scan(files, {}, { limits: { maxUploadBytes: files.size - 1 } }), /UPLOAD/, 'LIMIT_EXCEEDED');
  });
});

describe('a folder', () => {
  const file = scratchFiles();
  function folderOf(name, paths) {
    for (const path of paths) {
      mkdirSync(dirname(join(file(name), path)), { recursive: true });
      writeFileSync(join(file(name), path), TABLE);
    }
    return file(name);
  }

  test('gives the files under it in order, but for hidden ones and documentation', async () => {
    const folder = folderOf('spark', [
      'y=2/b.csv',
      'y=1/a.csv',
      '_SUCCESS',
      'y=1/.a.csv.crc',
      'README.md',
      '_temporary/c.csv',
    ]);
    expect((await listFiles(folder)).map(({ name }) => name)).toEqual(['y=1/a.csv', 'y=2/b.csv']);
    const paths = ['y=2/b.csv', 'y=1/a.csv'];
    expect((await listFiles(paths.map((path) => join(folder, path)))).map(({ name }) => name)).toEqual(paths);
    expect(await withFile(folder, DEFAULT_IMPORT_LIMITS, rowsOf)).toEqual(
      ['1', '2'].flatMap((y) => ROWS.map((row) => [...row, y])),
    );
  });

  test('is refused if it has no data, a file twice, or a log of deleted rows', async () => {
    await expectRefusal(listFiles(folderOf('bare', ['README.md'])), /no file of data/);
    await expectRefusal(listFiles(folderOf('delta', ['a.parquet', '_delta_log/0.json'])), /Delta Lake/);
    const folder = folderOf('twice', ['a.csv']);
    await expectRefusal(listFiles([folder, join(folder, 'a.csv')]), /Give each file once/);
    symlinkSync(folder, join(folder, 'loop'));
    await expectRefusal(listFiles(folder), /Give each file once/);
  });
});

const latin1 = (text) => Buffer.from(text, 'latin1');

test.each([
  ['sas7bdat', latin1(`${'\0'.repeat(12)}\xc2\xea\x81\x60\xb3\x14`), /read_sas/],
  ['ARFF', '% Made up\n\n@RELATION people\n@attribute sex {F,M}\n@data\nF\n', /read\.arff/],
  ['rds', gzipSync(latin1('X\n\0\0\0\x03\0\x04\x03\x01')), /readRDS/],
  ['RData', gzipSync('RDX3\nX\n'), /load/],
  ['Feather', 'ARROW1\0\0', /read_feather/],
  ['Avro', 'Obj\x01\x04', /read_avro/],
  ['ORC', 'ORC\x0a\x06\0', /read_orc/],
  ['SQLite', 'SQLite format 3\0', /sqlite3/],
  ['HDF5', latin1('\x89HDF\r\n\x1a\n'), /read_hdf/],
  ['Stata 7', '\x6e\x02\x01\0\x03\0', /read_stata/],
  ['CPORT', '**COMPRESSED** **COMPRESSED**', /XPORT/],
  ['Zstandard', latin1('\x28\xb5\x2f\xfd'), /Unpack/],
  ['Git LFS', 'version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n', /lfs pull/],
])('%s is refused by its name, with a way to convert it', async (name, file, remedy) => {
  await expectRefusal(scan(file), new RegExp(`${name}.*does not read.*${remedy.source}`));
});

test.each(['ORCID,name', 'X', 'PARENT,child', 'CDF,x', 'Object,kind', '$FL2,x', '% share,x'])(
  'a table that starts with %s is text',
  async (header) => {
    expect((await scan(lines(header, header.replace(/[^,]+/g, '1')))).names).toEqual(header.split(','));
  },
);
