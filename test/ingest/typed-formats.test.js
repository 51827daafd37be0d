import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expectRefusal, lines, named, parquetOf, read, readCounts, warning, xlsxOf } from './support.js';

/** A workbook with one of its parts rewritten. */
function edited(workbook, part, edit) {
  const parts = unzipSync(workbook);
  return zipSync({ ...parts, [part]: strToU8(edit(strFromU8(parts[part]))) });
}

const SHEET = 'xl/worksheets/sheet1.xml';

test('numbers, truth values and dates hash as their text does', async () => {
  const [day, moment] = [new Date('2024-03-01T00:00:00Z'), new Date('2024-03-01T09:30:07Z')];
  const { contentHash } = await read(
    lines('dose,insured,seen', '1.0,True,2024-03-01', '0.10,False,2024-03-01 09:30:07'),
  );
  const workbook = await xlsxOf({
    Data: [
      ['dose', 'insured', 'seen'],
      [1, true, { value: day, type: Date, format: 'yyyy-mm-dd' }],
      [0.3 - 0.2, false, { value: moment, type: Date, format: 'yyyy-mm-dd hh:mm:ss' }],
    ],
  });
  const parquet = parquetOf([
    { name: 'dose', type: 'FLOAT', data: [1, 0.1] },
    { name: 'insured', data: [true, false] },
    { name: 'seen', type: 'TIMESTAMP', data: [day, moment] },
  ]);
  expect((await read(workbook)).contentHash).toBe(contentHash);
  expect((await read(parquet)).contentHash).toBe(contentHash);
});

test.each([
  [{ type: 'INT32', converted_type: 'TIME_MILLIS' }, [34_200_000, 250]],
  [{ type: 'INT64', converted_type: 'TIME_MICROS' }, [34_200_000_000n, 250_000n]],
  [
    { type: 'INT64', logical_type: { type: 'TIME', isAdjustedToUTC: false, unit: 'NANOS' } },
    [34_200_000_000_000n, 250_000_000n],
  ],
])('a Parquet time of day reads as its text does: %j', async (type, times) => {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'at', repetition_type: 'OPTIONAL', ...type },
  ];
  const file = parquetOf([{ name: 'at', data: [...times, null] }], { schema });
  expect(await readCounts(file, named('at'))).toEqual({ '09:30:00': 1, '00:00:00.250': 1, '(missing)': 1 });
});

describe('xlsx', () => {
  const sheets = {
    Notes: [['Read me first']],
    North: [['Enrolment'], [], ['sex', 'age'], ['F', 30], ['M', 'old']],
    South: [
      ['sex', 'race'],
      ['F', 'Black'],
    ],
  };

  test('the first sheet that has the columns is read, and the others are named', async () => {
    const result = await read(await xlsxOf(sheets), named('sex'));
    expect(result.form).toMatchObject({ sheet: 'North', sheets: ['Notes', 'North', 'South'] });
    expect(result.warnings).toContainEqual(warning(/Only sheet "North".*"sheet".*"South"/));
    expect((await read(await xlsxOf(sheets), named('race'))).form.sheet).toBe('South');
  });

  test('"sheet" takes a name or a number', async () => {
    const workbook = await xlsxOf(sheets);
    expect(await readCounts(workbook, { sheet: 'south' })).toEqual({ 'F|Black': 1 });
    expect(await readCounts(workbook, { sheet: '3' })).toEqual({ 'F|Black': 1 });
    await expectRefusal(read(workbook, { sheet: 'Suoth' }), /no sheet "Suoth". Did you mean "South"/);
  });

  test('a list of contents gives way, where no column is asked for', async () => {
    const Contents = [
      ['Sheet', 'Title'],
      ['South', 'People by race'],
    ];
    expect((await read(await xlsxOf({ Contents, South: sheets.South }))).form.sheet).toBe('South');
  });

  test('a hidden sheet gives way', async () => {
    const workbook = edited(await xlsxOf(sheets), 'xl/workbook.xml', (xml) =>
      xml.replace('name="North"', '$& state="hidden"'),
    );
    expect((await read(workbook, named('sex'))).form.sheet).toBe('South');
  });

  test("a refusal names the sheet's row", async () => {
    await expectRefusal(
      read(await xlsxOf(sheets), { attributes: [{ name: 'age', bins: { cuts: [40] } }] }),
      /^Row 5 has "old"/,
    );
  });

  test('a cell merged down counts on each of its rows', async () => {
    const workbook = await xlsxOf({
      Data: [
        ['site', 'sex'],
        [{ value: 'North', rowSpan: 2 }, 'F'],
        [null, 'M'],
      ],
    });
    expect(await readCounts(workbook)).toEqual({ 'North|F': 1, 'North|M': 1 });
  });

  test('an error cell is missing, with a warning', async () => {
    const workbook = edited(
      await xlsxOf({
        Data: [
          ['sex', 'age'],
          ['F', 30],
        ],
      }),
      SHEET,
      (xml) => xml.replace(/<c r="B2".*?<\/c>/, '<c r="B2" t="e"><v>#DIV/0!</v></c>'),
    );
    const result = await read(workbook, named('age'));
    expect(result.data.table.attributes[0].values).toEqual(['(missing)']);
    expect(result.warnings).toEqual([warning(/error.*"B2"/), warning(/Every row .* missing in "age"/)]);
  });

  test('a formula without a result is warned about, unlike one whose result is empty text', async () => {
    const rows = [['sex', 'age'], ...[1, 2, 3, 4, 5].map((age) => ['F', age])];
    const formulas = {
      B2: '><f>1+1</f><v></v>',
      B3: '><f>1+1</f><v />',
      B4: '><f>1+1</f>',
      B5: ' t="str"><f>""</f><v></v>',
    };
    const workbook = edited(await xlsxOf({ Data: rows }), SHEET, (xml) =>
      xml.replace(/<c r="(B[2-5])".*?<\/c>/g, (_, cell) => `<c r="${cell}"${formulas[cell]}</c>`),
    );
    expect((await read(workbook, named('age'))).warnings).toEqual([warning(/without a result.*"B2", "B3", "B4"\./)]);
  });

  test('a stray cell in the far corner is refused before it fills the memory', async () => {
    const workbook = edited(await xlsxOf(sheets), SHEET, (xml) =>
      xml.replace('</sheetData>', '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>$&'),
    );
    await expectRefusal(read(workbook), /cells.*CSV/, 'LIMIT_EXCEEDED');
  });

  test('half a workbook is refused', async () => {
    await expectRefusal(read((await xlsxOf(sheets)).subarray(0, 900)), /cut short/);
  });
});

describe('Parquet', () => {
  test('64-bit codes keep their digits, and null and NaN are missing', async () => {
    const file = parquetOf([
      { name: 'code', type: 'INT64', data: [9007199254740993n, null] },
      { name: 'score', type: 'DOUBLE', data: [1.5, NaN] },
    ]);
    expect(await readCounts(file, named('code', 'score'))).toEqual({
      '9007199254740993|1.5': 1,
      '(missing)|(missing)': 1,
    });
  });

  test('the fields of a struct are columns', async () => {
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'address', repetition_type: 'OPTIONAL', num_children: 1 },
      { name: 'city', repetition_type: 'OPTIONAL', type: 'BYTE_ARRAY', converted_type: 'UTF8' },
    ];
    const file = parquetOf([{ name: 'address', data: [{ city: 'Lyon' }, null] }], { schema });
    expect(await readCounts(file, named('address.city'))).toEqual({ Lyon: 1, '(missing)': 1 });
  });

  test('a typed number is not reread by "decimalSeparator"', async () => {
    const options = { attributes: [{ name: 'dose', bins: { cuts: [2] } }], decimalSeparator: ',' };
    expect(await readCounts(parquetOf([{ name: 'dose', data: [1.234] }]), options)).toEqual({ 'under 2': 1 });
  });

  test('half a file is refused', () =>
    expectRefusal(read(parquetOf([{ name: 'a', data: ['x'] }]).subarray(0, -9)), /cut short/));
});

describe.each([
  ['a JSON array', (records) => `[${records.join(',\n')}]`, 'Record'],
  ['JSON Lines', (records) => records.join('\n'), 'Line'],
])('%s', (_, fileOf, unit) => {
  test('a key may come late, nested, or in another case', async () => {
    const file = fileOf([...Array(9000).fill('{"sex":"F"}'), '{"Sex":"M","home":{"city":"Lyon"}}']);
    const counts = { 'F|(missing)': 9000, 'M|Lyon': 1 };
    expect(await readCounts(file, named('sex', 'home.city'))).toEqual(counts);
    expect(await readCounts(file)).toEqual(counts);
  });

  test('long numbers keep their digits', async () => {
    const file = fileOf(['{"code":9007199254740993,"note":"9007199254740993"}', '{"code":9007199254740992}']);
    expect(await readCounts(file, named('code'))).toEqual({ '9007199254740993': 1, 9007199254740992: 1 });
  });

  test('a record with nothing in it counts', async () => {
    expect(await readCounts(fileOf(['{"sex":"F"}', '{}', '{"sex":null}']))).toEqual({ F: 1, '(missing)': 2 });
  });

  test('what is no record is refused by its place', async () => {
    await expectRefusal(read(fileOf(['{"sex":"F"}', '7'])), new RegExp(`^${unit} 2 is no JSON object`));
    await expectRefusal(read(fileOf(['{"sex":"F"}', '{"sex":}'])), /^Line 2 is not valid JSON|after record 1/);
    await expectRefusal(read(fileOf(['{"sex":"F"}', '{"sex":"\\u0000"}'])), new RegExp(`^${unit} 2.*NUL`));
  });
});

test.each([
  ['[{"sex":"F"},{"sex":"M"}', /never closed/],
  ['[{"sex":"F"}] 12', /not valid/],
  ['[{"sex":"F"}]\n[{"sex":"M"}]', /not valid/],
  ['{"data":[{"sex":"F"}],"total":1}', /rows inside it/],
  ['{"sex":{"0":"F","1":"M"}}', /rows inside it/],
  ['{\n  "data": [{"sex":"F"}]\n}', /all in one array/],
  ['// exported\n{"sex":"F"}', /comment/],
  ['{"sex":"\\ud800"}', /broken Unicode/],
  ['[]', /empty/],
])('the JSON %j is refused', (file, message) => expectRefusal(read(file), message));
