import { mkdirSync } from 'node:fs';
import { importTable } from '../../../src/ingest/import-table.js';
import { lacunaJson, scratchFiles } from '../../support/program.js';
import { startServer } from '../../support/server.js';
import { countsOf, lines, named, parquetOf, read, warning } from '../support.js';
import { shardsOf } from './support.js';
import { xptOf } from './writers/sas.js';
import { savOf } from './writers/spss.js';
import { dtaOf } from './writers/stata.js';
import { odsFrom, workbookOf, xlsxFrom, zipOf } from './writers/workbooks.js';

const file = scratchFiles();
let server;
let datasets = 0;
beforeAll(async () => {
  server = await startServer({ env: { TZ: 'Pacific/Auckland' } });
});
afterAll(() => server?.stop());

const PEOPLE = [
  ['F', 'north'],
  ['F', 'south'],
  ['F', 'south'],
  ['M', 'north'],
];
const COUNTS = { 'F|north': 1, 'F|south': 2, 'M|north': 1 };
const GRID = [['sex', 'home'], ...PEOPLE];
const CODED = PEOPLE.map(([sex, home]) => [sex === 'F' ? 1 : 2, home]);
const VARIABLES = [
  {
    name: 'sex',
    labels: [
      [1, 'F'],
      [2, 'M'],
    ],
  },
  { name: 'home', width: 5, type: 5 },
];
const people = named('sex', 'home');
const binned = (name, ...cuts) => ({ attributes: [{ name, bins: { cuts } }] });

const numbered = (write) => PEOPLE.map(([sex, home], at) => `${700 + at},${write(sex, home, at)}`);
const ticks = (answer, ...answers) => answers.map((one) => (one === answer ? one : ''));
const IMPORT_IDS = ['id', 'QID1', 'QID2'].map((id) => `"{""ImportId"":""${id}""}"`).join();

const shardOf = (rows) => parquetOf(GRID[0].map((name, at) => ({ name, data: rows.map((row) => row[at]) })));
const SHARDS = { 'part-0.parquet': shardOf(PEOPLE.slice(0, 2)), 'part-1.parquet': shardOf(PEOPLE.slice(2)) };

function parquetWith(element, data) {
  const schema = [
    { name: 'root', num_children: 2 },
    { name: 'x', ...element },
    { name: 'sex', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  ];
  const columns = [
    { name: 'x', data },
    { name: 'sex', data: data.map(() => 'F') },
  ];
  return parquetOf(columns, {
    schema: schema.map((one, at) => (at > 0 ? { ...one, repetition_type: 'REQUIRED' } : one)),
  });
}
const decimals = (scale, data) =>
  parquetWith({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, converted_type: 'DECIMAL', precision: 38, scale }, data);
const sheetOf = (cell, parts) =>
  xlsxFrom(
    [
      ['x', 'sex'],
      [cell, 'F'],
    ],
    parts,
  );

/** Each has a file, its options, its counts, and a warning if it must give one. */
const CASES = {
  SurveyMonkey: [
    lines('Respondent ID,sex,home', ',Response,Response', ...numbered((...cells) => cells.slice(0, 2))),
    people,
    COUNTS,
  ],
  'SurveyMonkey with a column for each answer': [
    lines(
      'Respondent ID,sex,,home,',
      ',F,M,north,south',
      ...numbered((sex, home) => [ticks(sex, 'F', 'M'), ticks(home, 'north', 'south')]),
    ),
    people,
    COUNTS,
  ],
  Qualtrics: [
    lines('id,sex,home', 'Number,Your sex?,Your home?', IMPORT_IDS, ...numbered((sex, home) => [sex, home])),
    people,
    COUNTS,
  ],
  'Qualtrics with bins': [
    lines('id,sex,age', 'Number,Your sex?,Your age?', IMPORT_IDS, ...numbered((sex, _, at) => [sex, 45 + 2 * at])),
    binned('age', 50),
    { 'under 50': 3, '50 and over': 1 },
  ],
  'notes under a table of counts': [
    lines(
      '"Notes"\t"sex"\t"home"\tn',
      ...Object.entries(COUNTS).map(([key, n]) => `\t${key.replace('|', '\t')}\t${n}`),
      '"---"',
      '"Query: synthetic"',
    ),
    { ...people, countColumn: 'n' },
    COUNTS,
    /2 lines of notes/,
  ],
  'a list of images': [
    lines('3', 'Hat Tie ', '1.jpg -1  1', '2.jpg  1  1', '3.jpg -1 -1'),
    named('Hat'),
    { '-1': 2, 1: 1 },
  ],
  'NaN in JSON': ['[{"x": "a"}, {"x": NaN}]', named('x'), { a: 1, '(missing)': 1 }],
  'one column of lists': [lines('x', 'a;b', 'c;a', 'a;b'), {}, { 'a;b': 2, 'c;a': 1 }],
  'DECIMAL in bins': [
    decimals(18, [10n ** 23n, 10n ** 23n - 10n ** 16n]),
    binned('x', 100_000),
    { 'under 100000': 1, '100000 and over': 1 },
  ],
  'DECIMAL codes': [
    decimals(0, [10n ** 17n + 1n, 10n ** 17n + 2n]),
    named('x'),
    { '100000000000000001': 1, '100000000000000002': 1 },
  ],
  'DECIMAL counts': [
    decimals(22, [7n * 10n ** 22n, 10n ** 27n]),
    { ...named('sex'), countColumn: 'x' },
    { F: 100_007 },
  ],
  'bytes in Parquet': [
    parquetWith({ type: 'BYTE_ARRAY' }, [Uint8Array.of(254), Uint8Array.of(255)]),
    named('x'),
    { '0xfe': 1, '0xff': 1 },
    /not UTF-8/,
  ],
  'an interval': [
    parquetWith({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, converted_type: 'INTERVAL' }, [new Uint8Array(12)]),
    {},
    { 'P0M0DT0S|F': 1 },
  ],
  'joined Parquet': [Buffer.concat(Object.values(SHARDS)), people, COUNTS, /joined/],
  'a formula never calculated': [
    sheetOf('<c><f>1+1</f><v>0</v></c>', { settings: '<calcPr fullCalcOnLoad="1"/>' }),
    named('x'),
    { '(missing)': 1 },
    /without a result/,
  ],
  'the 1904 system': [
    sheetOf('<c s="1"><v>43890</v></c>', { formats: [14], settings: '<workbookPr date1904="true"/>' }),
    named('x'),
    { '2024-03-01': 1 },
  ],
  'an ISO date': [sheetOf('<c t="d"><v>2024-03-01T00:00:00</v></c>'), named('x'), { '2024-03-01': 1 }],
  'a zip code': [
    sheetOf('<c s="1"><v>2134</v></c>', { formats: ['00000'] }),
    { attributes: [{ name: 'x', values: ['02134'] }] },
    { '02134': 1 },
  ],
  'xlsx without addresses': [xlsxFrom(GRID), people, COUNTS],
  zip: [zipOf({ 'people.csv': lines(...GRID) }), people, COUNTS],
  xls: [workbookOf(GRID), people, COUNTS],
  ods: [odsFrom(GRID), people, COUNTS],
  sav: [savOf(VARIABLES, CODED), people, COUNTS],
  dta: [dtaOf(VARIABLES, CODED), people, COUNTS],
  'dta 114': [dtaOf(VARIABLES, CODED, { release: 114 }), people, COUNTS],
  xpt: [
    xptOf({
      DM: [
        [
          { name: 'SEX', width: 1 },
          { name: 'HOME', width: 5 },
        ],
        PEOPLE,
      ],
    }),
    people,
    COUNTS,
  ],
};

const analyze = (paths, options) =>
  lacunaJson(['analyze', ...paths, '--options', file('options.json', options)], { env: { TZ: 'Europe/Berlin' } });

test.each(Object.keys(CASES))(
  '%s counts alike in-process, on the command line and by upload, in any time zone',
  async (name) => {
    const [content, options, counts, message] = CASES[name];
    const { data, contentHash, form, lines: account } = await read(content, options);
    expect(countsOf(data.table)).toEqual(counts);
    const results = await Promise.all([
      analyze([file('data', content)], options),
      server.upload(`data-${datasets++}`, content, options),
    ]);
    for (const result of results) {
      expect(result).toMatchObject({ contentHash, form, lines: account });
      if (message) expect(result.warnings).toContainEqual(warning(message));
    }
  },
);

test('shards are one version as a folder, one by one, and as the parts of an upload', async () => {
  const { data, contentHash } = await importTable(shardsOf(SHARDS), people);
  expect(countsOf(data.table)).toEqual(COUNTS);
  mkdirSync(file('shards'));
  const paths = Object.entries(SHARDS).map(([name, content]) => file(`shards/${name}`, content));
  const body = new FormData();
  for (const [name, content] of Object.entries(SHARDS)) body.append('file', new Blob([content]), name);
  const response = await server.request('/datasets/shards/versions', { method: 'POST', body });
  for (const result of [
    await analyze([file('shards')], people),
    await analyze(paths, people),
    JSON.parse(await response.text()),
  ]) {
    expect(result).toMatchObject({ contentHash, form: { files: 2 } });
  }
});

test('a labelled value with no rows is a gap', async () => {
  const variables = [{ ...VARIABLES[0], labels: [...VARIABLES[0].labels, [3, 'X']] }, VARIABLES[1]];
  const { mups } = await lacunaJson(['analyze', file('labelled.sav', savOf(variables, CODED)), '-a', 'sex', '-t', '1']);
  expect(mups).toMatchObject([{ pattern: { sex: 'X' }, coverage: 0 }]);
});

test('an upload in another format is refused by its name', async () => {
  await expect(server.upload('arff', '@relation people\n')).rejects.toMatchObject({
    status: 400,
    message: warning(/ARFF.*Convert/),
  });
});
