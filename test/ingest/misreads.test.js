import { countsOf, expectRefusal, lines, named, parquetOf, preview, read, readCounts, warning } from './support.js';

const sexAndRace = named('sex', 'race');
const columnNames = ['sex', 'race'];
const BODY = ['F,a', 'M,b', 'F,b', 'M,b', 'F,a'];
const COUNTS = { 'F|a': 2, 'M|b': 2, 'F|b': 1 };
const warningsOf = async (...given) => (await read(...given)).warnings;

describe('a header that would be counted as a row', () => {
  test.each([[BODY], [BODY.slice(0, 2)]])('under a title of as many cells: %j', async (body) => {
    const file = lines('Enrolment report, March 2024', 'sex,race', ...body);
    const message = warning(/^Line 2 \("sex", "race"\) looks like a header.*"skipLines" to 1/);
    expect(await warningsOf(file)).toContainEqual(message);
    expect((await preview(file)).warnings).toContainEqual(message);
    expect(await warningsOf(file, { skipLines: 1 })).toEqual([]);
  });

  test('with other names than "columnNames"', async () => {
    const file = lines('Gender,Ethnicity', ...BODY);
    expect(await warningsOf(file, { columnNames })).toEqual([warning(/^Line 1 .*"header" to true/)]);
    expect(await readCounts(file, { columnNames, header: true })).toEqual(COUNTS);
    expect(await warningsOf(file, { columnNames, header: false })).toEqual([]);
  });

  test('a rare first row is data if one of its values comes again, however late', async () => {
    const file = `X,c\n${lines(...BODY).repeat(20_000)}`;
    expect(await warningsOf(file, { columnNames })).toHaveLength(1);
    expect(await warningsOf(`${file}X,a\n`, { columnNames })).toEqual([]);
  });
});

describe("R's row names", () => {
  const numbered = (write) => BODY.map((row, at) => write(at + 1, ...row.split(',')));

  test.each([
    ['with an empty last column', lines('sex\trace\tnote', ...numbered((n, sex, race) => `${n}\t${sex}\t${race}\t`))],
    ['by default', lines('"sex" "race"', ...numbered((n, sex, race) => `"${n}" "${sex}" "${race}"`))],
    ['unquoted', lines('sex race', ...numbered((n, sex, race) => `${n} ${sex} ${race}`))],
    ['of a subset', lines('sex,race', ...numbered((n, sex, race) => `${7 * n},${sex},${race}`))],
    ['that are text', lines('"sex"\t"race"', ...numbered((n, sex, race) => `"P ${n}"\t"${sex}"\t"${race}"`))],
  ])('are left out %s', async (_, file) => {
    for (const options of [sexAndRace, {}]) {
      const { data, warnings } = await read(file, options);
      expect(countsOf(data.table)).toEqual(COUNTS);
      expect(warnings).toContainEqual(warning(/taken for a row name.*"columnNames"/));
    }
  });

  test('are left out of one column', async () => {
    expect(await readCounts(lines('"sex"', ...numbered((n, sex) => `"${n}" "${sex}"`)))).toEqual({ F: 3, M: 2 });
  });

  test('are not made of a column of numbers in rows that end with a separator', async () => {
    const rows = numbered((n, sex, race) => `${n}\t${sex}\t${race}\t`);
    const identified = await read(lines('id\tsex\trace', ...rows), sexAndRace);
    expect([countsOf(identified.data.table), identified.warnings]).toEqual([COUNTS, []]);
    const aged = await read(lines('age\tsex\trace', ...rows.toReversed()), sexAndRace);
    expect([countsOf(aged.data.table), aged.warnings]).toEqual([COUNTS, [warning(/If the first is a row name/)]]);
  });

  test('give way to a name for every cell', async () => {
    const file = lines('visit\tsex\trace', ...numbered((n, sex, race) => `${n}\t${sex}\t${race}\t`));
    const result = await read(file, { ...sexAndRace, header: true, columnNames: ['visit', 'sex', 'race', 'none'] });
    expect([countsOf(result.data.table), result.warnings]).toEqual([COUNTS, []]);
  });
});

test('quotes that swallow rows are warned about, unlike a cell of several lines', async () => {
  expect(await warningsOf(lines('note\tsex', '"Big\tF', 'small\tM', 'size 5"\tF', 'ok\tM'), named('sex'))).toEqual([
    warning(/starts on line 2 holds lines that look like rows/),
  ]);
  expect(await warningsOf(lines('note,sex', '"1 High St', 'Leeds, UK",F', 'ok,M'), named('sex'))).toEqual([]);
});

test('a comment of as many cells as a row is warned about, unlike values that start with #', async () => {
  expect(await warningsOf(lines('sex,race', '# exported, by me', 'F,a', 'M,b'))).toEqual([
    warning(/1 row starting with "#", from line 2/),
  ]);
  expect(await warningsOf(lines('colour,race', '#f00,a', '#0f0,b'))).toEqual([]);
});

describe('joined files', () => {
  test.each([
    lines('sex,race', 'F,a', 'M,b', 'race,sex', 'a,F', 'b,M'),
    lines('sex,race,arm,site', 'F,a,x,y', 'M,b,x,y', '\ufeffRace,Sex,arm,site', 'a,F,x,y'),
  ])('are refused if their columns are in another order: %j', async (file) => {
    for (const options of [sexAndRace, {}])
      await expectRefusal(read(file, options), /^Line 4 .*another order.*"append"/);
  });

  test('may differ in the letter case of their headers', async () => {
    expect(await readCounts(lines('sex,race', ...BODY.toSpliced(2, 0, 'Sex,race')))).toEqual(COUNTS);
  });

  test('are not seen in rows that hold the same values in several orders', async () => {
    const file = lines('red,green,blue', 'green,red,blue', 'red,blue,green', 'blue,green,red');
    expect((await read(file)).lines.counted).toBe(4);
  });
});

test('"countEmptyRows" counts a row of empty cells as Parquet does', async () => {
  const parquet = parquetOf([
    { name: 'sex', data: ['F', null, 'M'] },
    { name: 'race', data: ['a', null, 'b'] },
  ]);
  const { contentHash } = await read(parquet);
  const file = lines('sex,race', 'F,a', ',', '', 'M,b');
  expect(await warningsOf(file)).toEqual([warning(/from line 3.*"countEmptyRows"/)]);
  expect(await read(file, { countEmptyRows: true })).toMatchObject({ contentHash, warnings: [] });
  expect(await read(file, { countEmptyRows: false })).toMatchObject({ lines: { counted: 2 }, warnings: [] });
  expect(await read(lines(',', 'F,a', 'M,b'), { columnNames, countEmptyRows: true })).toMatchObject({ contentHash });
  expect(await readCounts(lines('sex', 'F', '', 'F'), { countEmptyRows: true })).toEqual({ F: 2, '(missing)': 1 });
});

test.each([
  lines(' sex | race ', '-----+------', ' F   | a', ' M   | b', '(2 rows)', ''),
  lines('sex|race', 'F|a', 'M|b', '(2 rows)'),
  lines('sex|race', 'F|a', '(1 row)'),
  lines(' sex ', '-----', ' F', ' M', '(2 rows)', ''),
  lines('-[ RECORD 1 ]', 'sex  | F', 'race | a'),
])("psql's printed output is refused: %j", async (file) => {
  for (const options of [named('sex'), {}]) await expectRefusal(read(file, options), /psql --csv/);
});

test.each(['race', 'race as reported'])('one column of two-word values named %j is not split', async (name) => {
  const result = await read(lines(name, 'African American', 'Native American', 'African American'));
  expect(countsOf(result.data.table)).toEqual({ 'African American': 2, 'Native American': 1 });
  expect(result.warnings).toEqual([]);
});

test("pandas' column of group sizes is warned about", async () => {
  for (const options of [sexAndRace, {}]) {
    expect(await warningsOf(lines('sex,race,0', 'F,a,30', 'M,b,50'), options)).toContainEqual(
      warning(/If "0" holds counts, set "countColumn"/),
    );
  }
});
