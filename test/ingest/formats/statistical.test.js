import fc from 'fast-check';
import { expectRefusal, warning } from '../support.js';
import { columnOf, rowsOf, scan } from './support.js';
import { xptOf } from './writers/sas.js';
import { savOf } from './writers/spss.js';
import { dtaOf } from './writers/stata.js';

const SEX = [
  [2, 'Male'],
  [1, 'Female'],
  [3, 'Intersex'],
];
const column = (...values) => values.map((value) => [value]);
const xpt = (variables, rows, settings) => xptOf({ DATA: [variables, rows] }, settings);

describe('every number and string comes back as it was written', () => {
  const numbers = fc.oneof(
    fc.integer({ min: -120, max: 170 }),
    fc.integer().map((one) => one / 1000),
    fc.constant(null),
  );
  const texts = fc.constantFrom('', 'a', 'Orléans', '東京', ' led', 'eight ch', 'x'.repeat(17));
  const tables = fc.array(fc.tuple(numbers, texts, numbers), { maxLength: 30 });
  const check = (fileOf, settings) =>
    fc.assert(
      fc.asyncProperty(tables, fc.record(settings), async (rows, chosen) => {
        const file = fileOf([{ name: 'a' }, { name: 'b', width: 17, type: 17 }, { name: 'c' }], rows, chosen);
        expect(await rowsOf(file)).toEqual(rows.map((row) => row.map((value) => value ?? '')));
      }),
      { numRuns: 40 },
    );

  test('SPSS', () =>
    check(savOf, { compression: fc.nat(2), bigEndian: fc.boolean(), rowCount: fc.constantFrom(undefined, -1) }));
  test('Stata', () =>
    check(dtaOf, { release: fc.constantFrom(113, 114, 115, 117, 118, 119), bigEndian: fc.boolean() }));
  test('SAS transport', () => check(xpt, { version: fc.constantFrom(5, 8) }));
});

describe.each([
  ['SPSS', savOf, {}],
  ['Stata 114', dtaOf, { release: 114 }],
  ['Stata 118', dtaOf, {}],
])('value labels in %s', (_, fileOf, settings) => {
  const fileWith = (labels, ...codes) =>
    fileOf([{ name: 'sex', type: 'int', label: 'Sex at birth', labels }], column(...codes), settings);

  test('stand for their codes, and are declared in the order of those', async () => {
    const { rows, facts, warnings } = await scan(fileWith(SEX, 2, 1, 7, null));
    expect([rows, warnings]).toEqual([column('Male', 'Female', 7, ''), []]);
    expect(facts[0].values).toEqual(['Female', 'Male', 'Intersex']);
    expect([facts[0].aliases, facts[0].labels.get('2')]).toEqual([['Sex at birth'], 'Male']);
  });

  test('do not merge two codes', async () => {
    expect(
      await columnOf(
        fileWith(
          [
            [1, 'Other'],
            [2, 'other'],
          ],
          1,
          2,
        ),
      ),
    ).toEqual(['Other (1)', 'other (2)']);
  });

  test('give way to the codes where numbers are needed, with a warning of those that may be none', async () => {
    const file = fileWith(
      [
        [90, '90 or older'],
        [99, 'Refused'],
      ],
      30,
      90,
      99,
      99,
    );
    expect(await scan(file, {}, { codes: [0] })).toMatchObject({
      rows: column(30, 90, 99, 99),
      warnings: [warning(/numbers: 99 = "Refused" in "sex" \(2 rows\)\. .*"missingValues"/)],
    });
    expect((await scan(file, { missingValues: ['99'] }, { codes: [0] })).warnings).toEqual([]);
  });
});

describe.each([
  ['SPSS', (rows, settings) => savOf([{ name: 'city', width: 12 }], rows, { ...settings, declared: '' })],
  ['Stata 117', (rows, settings) => dtaOf([{ name: 'city', type: 12 }], rows, { ...settings, release: 117 })],
  ['SAS transport', (rows, settings) => xpt([{ name: 'city', width: 12 }], rows, settings)],
])('%s that names no encoding', (_, fileOf) => {
  test('is read as Windows-1252, with a warning, or as "encoding" says', async () => {
    expect(await scan(fileOf(column('Orléans'), { encoding: 'windows-1252' }))).toMatchObject({
      rows: column('Orléans'),
      form: { encoding: 'windows-1252' },
      warnings: [warning(/"encoding"/)],
    });
    const encoding = 'windows-1251';
    expect(await scan(fileOf(column('Москва'), { encoding }), { encoding })).toMatchObject({
      rows: column('Москва'),
      warnings: [],
    });
  });

  test('is refused if another is joined to it', async () => {
    const file = fileOf(column('Lyon', 'Nice'));
    await expectRefusal(scan(Buffer.concat([file, file])), /joined|more than the 2 rows/);
  });
});

describe('SPSS', () => {
  test('declared missing values and ranges are missing, and their labels are no values', async () => {
    const variables = [
      { name: 'sex', labels: [...SEX, [9, 'Refused']], missing: [9] },
      { name: 'age', missingRange: [-Number.MAX_VALUE, -1], missing: [999] },
      { name: 'site', width: 2, missing: ['ZZ'] },
      { name: 'region', width: 12, missing: ['none'], labels: [['north-east', 'North East']] },
    ];
    const { rows, facts, warnings } = await scan(
      savOf(variables, [
        [9, -3, 'ZZ', 'none'],
        [1, 999, 'A', 'north-east'],
        [2, 0, '', 'x'],
      ]),
    );
    expect(rows).toEqual([
      ['', '', '', ''],
      ['Female', '', 'A', 'North East'],
      ['Male', 0, '', 'x'],
    ]);
    expect(facts[0].values).toEqual(['Female', 'Male', 'Intersex']);
    expect(warnings).toEqual([warning(/declares missing.*9 = "Refused" in "sex" \(1 row\)/)]);
  });

  test.each([
    ['windows-1251', 'windows-1251', 'Москва'],
    ['windows-1250', 1250, 'Łódź'],
    ['shift_jis', 932, '東京'],
  ])('%s, declared as %j, holds for names, labels and cells', async (encoding, declared, text) => {
    const file = savOf(
      [
        { name: text, labels: [[1, text]] },
        { name: 'b', width: 8 },
      ],
      [[1, text]],
      { encoding, declared },
    );
    expect(await scan(file)).toMatchObject({ names: [text, 'b'], rows: [[text, text]], warnings: [] });
  });

  test('a string of over 255 bytes is one column, and one that ends within a character loses only that', async () => {
    const long = `${'é'.repeat(290)}!`;
    const file = savOf(
      [
        { name: 'note', width: 600 },
        { name: 'city', width: 7 },
      ],
      [[long, '東京都']],
    );
    expect(await scan(file)).toMatchObject({ names: ['note', 'city'], rows: [[long, '東京']], warnings: [] });
  });

  test('dates, times and zero-padded codes read as text does', async () => {
    const day = (Date.UTC(2024, 2, 1) - Date.UTC(1582, 9, 14)) / 1000;
    const formats = [
      [23, 10, 0],
      [22, 20, 0],
      [21, 8, 0],
      [16, 5, 0],
    ];
    const file = savOf(
      formats.map((format, at) => ({ name: `v${at}`, format })),
      [[day, day + 34_200, 131_400, 2134]],
    );
    expect(await rowsOf(file)).toEqual([['2024-03-01', '2024-03-01 09:30:00', '36:30:00', '02134']]);
  });

  test('weights are not applied unasked, and a warning says so', async () => {
    const file = savOf([{ name: 'sex', width: 9 }, { name: 'n' }], [['F', 20]], { weight: 'n' });
    expect((await scan(file)).warnings).toEqual([warning(/weights its rows by "n".*"countColumn"/)]);
    expect((await scan(file, { countColumn: 'n' })).warnings).toEqual([]);
  });

  test.each([0, 1, 2])('rows that span many chunks are all read, with compression %d', async (compression) => {
    const rows = Array.from({ length: compression === 2 ? 300 : 9000 }, (_, row) => [row / 8, row % 7]);
    expect(await rowsOf(savOf([{ name: 'a' }, { name: 'b' }], rows, { compression }))).toEqual(rows);
  });

  test('fewer rows than the header states are refused', () =>
    expectRefusal(scan(savOf([{ name: 'a' }], column(1, 2), { rowCount: 3 })), /2 of its 3 rows/));

  test.each([1, 2])('the limit on unpacking holds with compression %d', async (compression) => {
    const file = savOf([{ name: 'a', width: 80 }], column(...Array(100).fill('')), { compression });
    expect(await rowsOf(file, {}, { limits: { maxDecompressedBytes: 8000 } })).toHaveLength(100);
    await expectRefusal(scan(file, {}, { limits: { maxDecompressedBytes: 7999 } }), /DECOMPRESSED/, 'LIMIT_EXCEEDED');
  });
});

describe('Stata', () => {
  test.each([
    ['byte', 100],
    ['int', 32_740],
    ['long', 2_147_483_620],
    ['float', 0.1],
    ['double', 1e300],
  ])('a %s holds %d, and 27 missing values', async (type, number) => {
    const file = dtaOf([{ name: 'a', type, labels: [['.a', 'Refused']] }], column(number, -5, null, '.a', '.z'));
    const { rows, facts, warnings } = await scan(file);
    expect([rows, facts[0].values]).toEqual([column(number, -5, '', '', ''), undefined]);
    expect(warnings).toEqual([warning(/".a" = "Refused" in "a" \(1 row\), ".z" in "a"/)]);
  });

  test.each(
    [117, 118, 119].flatMap((release) => [
      [release, false],
      [release, true],
    ]),
  )('long strings are found in release %d, big-endian: %s', async (release, bigEndian) => {
    const rows = [
      [1, 'x'.repeat(3000)],
      [2, ''],
      [3, 'é'],
    ];
    expect(await rowsOf(dtaOf([{ name: 'a' }, { name: 'b', type: 'strL' }], rows, { release, bigEndian }))).toEqual(
      rows,
    );
  });

  const clock = Date.UTC(2024, 2, 1, 9, 30) - Date.UTC(1960, 0, 1);
  test.each([
    ['%td', -1, '1959-12-31'],
    ['%dD_m_Y', 23_436, '2024-03-01'],
    ['%tc', clock, '2024-03-01 09:30:00'],
    ['%tC', clock + 27_000, '2024-03-01 09:30:00'],
    ['%tcHH:MM', clock, '09:30:00'],
    ['%tw', 53, '1961-01-08'],
    ['%tm', -1, '1959-12-01'],
    ['%tq', 257, '2024-04-01'],
    ['%th', 1, '1960-07-01'],
    ['%ty', 2024, 2024],
    ['%05.0f', 2134, '02134'],
  ])('the format %s shows %d as %j', async (format, number, shown) => {
    expect(await columnOf(dtaOf([{ name: 'a', format }], [[number]]))).toEqual([shown]);
  });
});

describe('SAS transport', () => {
  test('short numbers, special missing values, dates and zero-padded codes', async () => {
    const variables = [
      { name: 'AGE', length: 3 },
      { name: 'BORN', format: 'YYMMDD' },
      { name: 'SEEN', format: 'DATETIME' },
      { name: 'ZIP', format: 'Z', formatWidth: 5 },
    ];
    expect(
      await rowsOf(
        xpt(variables, [
          [-58, 23_436, 86_460, 2134],
          ['.A', '._', null, 0],
        ]),
      ),
    ).toEqual([
      [-58, '2024-03-01', '1960-01-02 00:01:00', '02134'],
      ['', '', '', '00000'],
    ]);
  });

  test('the spaces that fill the last record are no rows, but empty rows before others are', async () => {
    expect(await columnOf(xpt([{ name: 'SEX', width: 1 }], column('F', '', 'M')))).toEqual(['F', '', 'M']);
  });

  test('version 8 has long names and labels', async () => {
    const [name, label] = ['age_at_first_admission', 'How old the patient was when first admitted here'];
    const { names, facts } = await scan(xpt([{ name, label }], [[1]], { version: 8 }));
    expect([names, facts[0].aliases]).toEqual([[name], [label]]);
  });

  test('of several data sets, the one with the columns is read, or the one that "sheet" names', async () => {
    const file = xptOf({ AE: [[{ name: 'TERM' }], column(1, 2)], NONE: [[], []], DM: [[{ name: 'SEX' }], column(3)] });
    expect(await scan(file, {}, { wanted: ['sex'] })).toMatchObject({
      rows: [[3]],
      form: { sheet: 'DM' },
      warnings: [warning(/Only data set "DM".*"sheet".*"AE"/)],
    });
    expect(await scan(file, { sheet: 'ae' })).toMatchObject({ rows: column(1, 2), warnings: [] });
  });

  test('a table of formats in the file gives value labels', async () => {
    const control = ['FMTNAME', 'START', 'END', 'LABEL', 'TYPE'].map((name) => ({ name, width: 10 }));
    const formats = [
      ...SEX.map(([code, label]) => ['SEXF', `  ${code}`, `  ${code}`, label, 'N']),
      ['ARM', 'P', 'P', 'Placebo', 'C'],
    ];
    const variables = [
      { name: 'SEX', format: 'SEXF' },
      { name: 'ARM', width: 1, format: '$ARM' },
    ];
    const { rows, facts, warnings } = await scan(xptOf({ FORMATS: [control, formats], DM: [variables, [[2, 'P']]] }));
    expect([rows, facts[0].values, warnings]).toEqual([[['Male', 'Placebo']], ['Female', 'Male', 'Intersex'], []]);
  });
});

test('a transport file that states its rows is refused if it is cut between two', () => {
  const file = xpt([{ name: 'AGE' }], column(...Array(20).keys()), { version: 8 });
  return expectRefusal(scan(file.subarray(0, -80)), /cut short \(it has 10 of its 20 rows/);
});
