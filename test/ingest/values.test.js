import { savOf } from './formats/writers/spss.js';
import { rowCountOf } from '../../src/coverage/count-table.js';
import { countsOf, domainOf, expectRefusal, lines, named, read, readCounts, warning } from './support.js';

/** A file in which column "a" has these cells. */
const fileOf = (cells, delimiter = ',') => lines(`a${delimiter}b`, ...cells.map((cell) => `"${cell}"${delimiter}x`));
const readCells = (cells, definition = {}, options = {}, delimiter = ',') =>
  read(fileOf(cells, delimiter), { attributes: [{ name: 'a', ...definition }], ...options });

describe('spellings', () => {
  test('padding and Unicode forms make no difference, and no warning', async () => {
    const result = await readCells([' São Paulo ', 'Sa\u0303o\u00a0Paulo', '\u200bSão Paulo']);
    expect(domainOf(result)).toEqual([['São Paulo', 3]]);
    expect(result.warnings).toEqual([]);
  });

  test('case variants take the commonest spelling, with a warning', async () => {
    const result = await readCells(['MALE', 'male', 'Male', 'Male']);
    expect(domainOf(result)).toEqual([['Male', 4]]);
    expect(result.warnings).toEqual([warning(/"MALE" as "Male", "male" as "Male"/)]);
  });

  test('numbers take their plain form and sort by size', async () => {
    const result = await readCells(['10', '1.0', '1', '1E+01', '2.50', '-0.0', '.5', '']);
    expect(domainOf(result)).toEqual([
      ['(missing)', 1],
      ['0', 1],
      ['0.5', 1],
      ['1', 2],
      ['2.5', 1],
      ['10', 2],
    ]);
    expect(result.warnings).toEqual([warning(/"1.0" as "1"/)]);
  });

  test('codes stay as typed', async () => {
    const codes = ['+7', '007', '07', '12345678901234567890', '12345678901234567891', '2000', '2E3', '7'];
    expect(domainOf(await readCells(codes))).toEqual(codes.map((code) => [code, 1]));
  });

  test('spellings that are both declared stay apart, and one that is declared wins', async () => {
    const result = await readCells(['m', 'M', 'M', '1', '1.0', 'YES'], { values: ['m', 'M', '1.0', '1', 'yes'] });
    expect(domainOf(result)).toEqual([
      ['m', 1],
      ['M', 2],
      ['1.0', 1],
      ['1', 1],
      ['yes', 1],
    ]);
  });

  test('values that only look alike are kept apart, with a warning', async () => {
    const result = await readCells(['<=50K', '<=50K.', '>50K', 'A+', 'A-']);
    expect(domainOf(result)).toHaveLength(5);
    expect(result.warnings).toEqual([warning(/kept apart: "<=50K" and "<=50K."\. /)]);
  });
});

describe('missing cells', () => {
  const cells = ['', ' ', '?', 'NA', 'na', 'None', '(missing)'];

  test('marks stay values, with a warning', async () => {
    const result = await readCells(cells);
    expect(domainOf(result)).toEqual([
      ['(missing)', 3],
      ['?', 1],
      ['NA', 2],
      ['None', 1],
    ]);
    expect(result.warnings).toContainEqual(warning(/look like missing: "\?" \(1 row\), "NA" \(2 rows\), "None"/));
  });

  test('"missingValues" names them, unless they are declared', async () => {
    const missingValues = ['?', 'NA', 'None'];
    expect(domainOf(await readCells(cells, {}, { missingValues }))).toEqual([['(missing)', 7]]);
    expect(domainOf(await readCells(cells, { values: ['None'] }, { missingValues }))).toEqual([
      ['None', 1],
      ['(missing)', 6],
    ]);
  });
});

describe('declared values and groups', () => {
  test('declared values come first, with or without rows, and others are counted with a warning', async () => {
    const result = await readCells(['b', 'Z', 'a', 'z2'], { values: ['z2', 'unseen'] });
    expect(domainOf(result)).toEqual([
      ['z2', 1],
      ['unseen', 0],
      ['Z', 1],
      ['a', 1],
      ['b', 1],
    ]);
    expect(result.warnings).toEqual([warning(/outside its declared domain.*"Z" \(1 row\)/)]);
  });

  test('a group counts its values and its own label, and is in the domain', async () => {
    const groups = [
      { label: 'Other', values: ['Asian', 'Pacfic', '(missing)'] },
      { label: 'Empty', values: ['Empty'] },
    ];
    const result = await readCells(['asian', 'Other', '', 'White'], { groups });
    expect(domainOf(result)).toEqual([
      ['Empty', 0],
      ['Other', 3],
      ['White', 1],
    ]);
    expect(result.warnings).toEqual([warning(/groups values that no row has: "Pacfic"\./)]);
  });
});

describe('bins', () => {
  const binned = (cuts, labels) => ({ bins: { cuts, labels } });
  const rowsOf = (result) => domainOf(result).map(([, rows]) => rows);

  test('a cut belongs to the bin above it, and every bin is in the domain', async () => {
    expect(domainOf(await readCells(['20.99', '21', '40', '', '021'], binned([21, 41])))).toEqual([
      ['under 21', 1],
      ['21 to under 41', 3],
      ['41 and over', 0],
      ['(missing)', 1],
    ]);
  });

  test('no label starts like a formula', async () => {
    const { data } = await readCells(['−3'], binned([-5, -1]));
    expect(data.table.attributes[0].values).toEqual(['under -5', 'from -5 to under -1', 'from -1 and over']);
    expect(countsOf(data.table)).toEqual({ 'from -5 to under -1': 1 });
  });

  test('text is refused by its line, unless it is a label, declared or missing', async () => {
    await expectRefusal(readCells(['30', 'n/a'], binned([21])), /^Line 3 has "n\/a" in "a".*"missingValues"/);
    await expectRefusal(readCells(['0x10'], binned([21])), /^Line 2 has "0x10"/);
    const result = await readCells(
      ['Under 21', 'refused', 'n/a', '-99.0'],
      { ...binned([21]), values: ['refused'] },
      { missingValues: ['n/a', '-99'] },
    );
    expect(domainOf(result)).toEqual([
      ['under 21', 1],
      ['21 and over', 0],
      ['refused', 1],
      ['(missing)', 2],
    ]);
  });

  test('labels that are numbers do not capture measurements', async () => {
    const { data: previous } = await readCells(['1', '2', '30'], binned([21, 41], ['0', '1', '2']));
    expect(countsOf(previous.table)).toEqual({ 0: 2, 1: 1 });
    expect(await readCounts(fileOf(['2', '50']), { append: true }, { previous })).toEqual({ 0: 3, 1: 1, 2: 1 });
    expect(await readCounts(fileOf(['2', '1']), { append: true }, { previous })).toEqual({ 0: 2, 1: 2, 2: 1 });
  });

  test.each([
    [';', ['1,5', '1.234,5', '2.000', '3 000'], [1, 3]],
    [';', ['2.000', '1,234', '0,5'], [2, 1]],
    [';', ['1.234', '1,234', '0.5'], [2, 1]],
    [',', ['1.234', '1,234.5', "1'500", '1,23,456'], [1, 3]],
    [',', ['1.234', '1,5'], [1, 1]],
    ['\t', ['1.234'], [1, 0]],
  ])('with %j between cells, the column tells how to read %j', async (delimiter, cells, rows) => {
    expect(rowsOf(await readCells(cells, binned([1000]), {}, delimiter))).toEqual(rows);
  });

  test('1,234 is thousands between commas, with a warning, and needs "decimalSeparator" between semicolons', async () => {
    const result = await readCells(['1,234'], binned([1000]));
    expect([rowsOf(result), result.warnings]).toEqual([[0, 1], [warning(/read as 1234.*"decimalSeparator"/)]]);
    await expectRefusal(
      readCells(['7', '1,234'], binned([1000]), {}, ';'),
      /"1,234" \(line 3\).*1234 or 1.234.*"decimalSeparator"/,
    );
    expect(rowsOf(await readCells(['1,234'], binned([1000]), { decimalSeparator: ',' }, ';'))).toEqual([1, 0]);
    expect(rowsOf(await readCells(['1,234'], binned([5000]), {}, ';'))).toEqual([1, 0]);
  });

  test('two decimal separators in one column are refused', () =>
    expectRefusal(readCells(['1.5', '2,5'], binned([2])), /"1.5" \(line 2\) and "2,5" \(line 3\)/));
});

describe('countColumn', () => {
  const readWeights = (cells, delimiter) => read(fileOf(cells, delimiter), { countColumn: 'A' });

  test('counts pass 2^32, and a count of 0 still puts its values in the domain', async () => {
    const result = await read(lines('sex,n', 'F,4000000000', 'F,4000000001', 'M,0'), { countColumn: 'n' });
    expect(domainOf(result)).toEqual([
      ['F', 8_000_000_001],
      ['M', 0],
    ]);
  });

  test.each([
    [',', ['1,200', '3.0', '1e+3'], 2203],
    [';', ['1.200', '5'], 1205],
    [',', ['2.000', '1234.000'], 1236],
  ])('with %j between cells, %j add up to %d', async (delimiter, cells, total) => {
    expect(rowCountOf((await readWeights(cells, delimiter)).data.table)).toBe(total);
  });

  test.each([[''], ['-1'], ['2.5'], ['many'], ['9007199254740993']])('%j is no count', (cell) =>
    expectRefusal(readWeights(['1', cell]), /^Line 3 has .* in the count column "a"/),
  );

  test('a survey weight is not taken for thousands', () => expectRefusal(readWeights(['1.234']), /"decimalSeparator"/));

  test('a sum that is not exact is refused', () =>
    expectRefusal(readWeights(['9007199254740991', '1']), /add up to more than/));

  test('it cannot be an attribute, and a forgotten one is pointed out', async () => {
    const file = lines('sex,count', 'F,3');
    await expectRefusal(read(file, { ...named('count'), countColumn: 'count' }), /cannot be both/);
    expect((await read(file, named('sex'))).warnings).toEqual([warning(/"count" holds counts, set "countColumn"/)]);
  });
});

describe('value labels', () => {
  const variables = [
    {
      name: 'race',
      label: 'Race of respondent',
      labels: [
        [1, 'White'],
        [2, 'Black'],
        [3, 'Asian'],
        [9, 'Refused'],
      ],
    },
    { name: 'age', labels: [[99, 'Not asked']] },
  ];
  const file = savOf(variables, [
    [1, 30],
    [2, 99],
    [9, 50],
  ]);

  test('are declared values, in the order of their codes', async () => {
    const result = await read(file, named('race'));
    expect(domainOf(result)).toEqual([
      ['White', 1],
      ['Black', 1],
      ['Asian', 0],
      ['Refused', 1],
    ]);
    expect([result.data.definitions[0].values, result.warnings]).toEqual([['White', 'Black', 'Asian', 'Refused'], []]);
    expect((await read(file, {}, { previous: result.data })).contentHash).toBe(result.contentHash);
  });

  test('may be named by their codes, and the column by its label', async () => {
    const race = {
      name: 'race',
      column: 'Race of respondent',
      missingValues: ['9'],
      groups: [{ label: 'Other', values: ['2', 'Asian'] }],
    };
    expect(domainOf(await read(file, { attributes: [race] }))).toEqual([
      ['White', 1],
      ['Other', 1],
      ['(missing)', 1],
    ]);
    expect(await readCounts(file, { ...named('race'), where: [{ column: 'race', values: ['1'] }] })).toEqual({
      White: 1,
    });
  });

  test('give way to the numbers in bins, where a label can still mean missing', async () => {
    const attributes = [{ name: 'age', bins: { cuts: [40] }, missingValues: ['Not asked'] }];
    expect(await readCounts(file, { attributes })).toEqual({ 'under 40': 1, '40 and over': 1, '(missing)': 1 });
  });
});
