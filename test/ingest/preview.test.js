import { expectRefusal, limited, lines, preview, read, warning } from './support.js';

const rowOf = (row) =>
  [
    row + 1,
    `Person ${row}`,
    row % 3 ? 'F' : row % 2 ? '' : 'm',
    18 + (row % 60),
    row % 10 ? row * 3.5 : 'n/a',
    row % 4,
    `She came back on day ${row}`,
    '',
  ].join();
const fileOf = (rows) =>
  `number,person,sex,age,income,visits,remark,unused,\n${Array.from({ length: rows }, (_, row) => `${rowOf(row)},\n`).join('')}`;

test('it shows what was detected, and what each column holds', async () => {
  const { form, lines: account, rowCount, columns, warnings } = await preview(fileOf(120));
  expect(form).toEqual({ format: 'DELIMITED', gzip: false, encoding: 'utf-8', delimiter: ',', header: true });
  expect([account.read, rowCount]).toEqual([121, 120]);
  expect(columns.map(({ kind }) => kind)).toEqual([
    'IDENTIFIER',
    'IDENTIFIER',
    'CATEGORY',
    'MEASUREMENT',
    'MEASUREMENT',
    'CATEGORY',
    'FREE_TEXT',
    'EMPTY',
  ]);
  expect(columns[2]).toEqual({
    name: 'sex',
    kind: 'CATEGORY',
    distinctValues: 2,
    distinctValuesCapped: false,
    missingCells: 20,
    values: [
      { value: 'F', rowCount: 80 },
      { value: 'm', rowCount: 20 },
    ],
  });
  expect(columns[3].suggestedCuts).toEqual([30, 50, 60]);
  expect(warnings).toEqual([warning(/"n\/a" in "income"/)]);
});

test('its suggestions import as they are', async () => {
  const { suggestedAttributes: attributes } = await preview(fileOf(120));
  expect(attributes.map(({ name }) => name)).toEqual(['sex', 'age', 'income', 'visits']);
  expect((await read(fileOf(120), { attributes })).data.definitions).toEqual(attributes);
});

test('it suggests no bins that the import would refuse', async () => {
  const file = lines('a;b', ...Array.from({ length: 30 }, (_, row) => `${row + 1},125;x`));
  expect((await preview(file)).suggestedAttributes).toEqual([{ name: 'b' }]);
  expect((await preview(file, { decimalSeparator: ',' })).suggestedAttributes[0]).toEqual({
    name: 'a',
    bins: { cuts: [10, 15, 25] },
  });
});

test('it stops telling values apart, but its cuts still follow the whole column', async () => {
  const [column] = (await preview(`size\n${Array.from({ length: 200_000 }, (_, row) => row / 2).join('\n')}`)).columns;
  expect(column).toMatchObject({ kind: 'MEASUREMENT', distinctValues: 50_000, distinctValuesCapped: true });
  expect(column.suggestedCuts.at(-1)).toBe(80_000);
});

test('it weighs by "countColumn", and does not suggest it', async () => {
  const result = await preview(lines('sex,n', 'F,30', 'M,12'), { countColumn: 'n' });
  expect([result.rowCount, result.suggestedAttributes]).toEqual([42, [{ name: 'sex' }]]);
});

describe('an import without attributes', () => {
  test('takes the categories, and names the rest', async () => {
    const { data, warnings } = await read(fileOf(120));
    expect(data.definitions).toEqual([{ name: 'sex' }, { name: 'visits' }]);
    expect(warnings).toEqual([warning(/"number" \(an identifier\).*"age" \(a measurement\).*"remark" \(free text\)/)]);
  });

  test('goes by the whole file where the first rows mislead', async () => {
    const rows = Array.from({ length: 6000 }, (_, row) => (row < 5500 ? 'F,0,' : `M,${row},late`));
    const result = await read(lines('sex,size,arm', ...rows));
    expect(result.data.definitions).toEqual([{ name: 'sex' }, { name: 'arm' }]);
    expect(result.contentHash).toBe((await read(lines('sex,size,arm', ...rows.toReversed()))).contentHash);
  });

  test('is not refused for the variety of a column that it leaves out', async () => {
    const file = lines('sex,size', ...Array.from({ length: 6000 }, (_, row) => `F,${row < 5500 ? 0 : row}`));
    expect((await read(file, {}, limited({ maxValuesPerAttribute: 50 }))).data.definitions).toEqual([{ name: 'sex' }]);
  });

  test('is refused when no column will do', () =>
    expectRefusal(read(lines('id', '1', '2', '3')), /"id" \(an identifier\).*"attributes"/));
});
