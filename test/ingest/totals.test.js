import fc from 'fast-check';
import { countsOf, expectRefusal, lines, named, preview, read, readCounts, warning } from './support.js';

const options = { ...named('area', 'sex'), countColumn: 'n' };
const DETAILS = ['North,F,31', 'North,M,42', 'South,F,17', 'South,M,9'];
const COUNTS = { 'North|F': 31, 'North|M': 42, 'South|F': 17, 'South|M': 9 };
const table = (...rows) => lines('area,sex,n', ...rows);

describe('totals that add up are skipped', () => {
  test('and accounted for, with their marks out of the domain', async () => {
    const result = await read(
      table('Total,Total,99', 'Total,F,48', 'Total,M,51', 'North,Total,73', ...DETAILS, 'South,Total,26'),
      options,
    );
    expect(countsOf(result.data.table)).toEqual(COUNTS);
    expect(result.data.table.attributes.map(({ values }) => values)).toEqual([
      ['North', 'South'],
      ['F', 'M'],
    ]);
    expect(result.lines).toMatchObject({
      read: 10,
      counted: 4,
      skipped: [{ reason: 'header' }, { reason: 'total', count: 5, firstLine: 2 }],
    });
    expect(result.warnings).toEqual([warning(/Skipped 5 lines of totals/)]);
    expect(result.corrections).toEqual([warning(/5 lines of totals/)]);
  });

  test.each([
    ['All', table(...DETAILS, 'North,All,73', 'South,All,26', 'All,All,99')],
    ['in other words', table('Insgesamt,Both sexes,99', ...DETAILS, 'All areas,F,48', 'All areas,M,51')],
    ['a code for both sexes', table(...DETAILS, 'North,T,73', 'South,T,26')],
    [
      "a pivot table's labels",
      table('North,F,31', ',M,42', 'North Total,,73', 'South,F,17', ',M,9', 'South Total,,26', 'Grand Total,,99'),
    ],
    ['a last row', table(...DETAILS, 'Grand Total:,,99')],
    ['ROLLUP', table(',,99', ...DETAILS, 'North,,73', 'South,,26')],
    ['ROLLUP that writes NULL', table(...DETAILS, 'North,NULL,73', 'South,NULL,26', 'NULL,NULL,99')],
    [
      "a spreadsheet's subtotals",
      table(...DETAILS.slice(0, 2), 'North Total,,73', ...DETAILS.slice(2), 'South Total,,26', 'Grand Total,,99'),
    ],
    [
      'subtotals that name no group',
      table(...DETAILS.slice(0, 2), 'Subtotal,,73', ...DETAILS.slice(2), 'Subtotal,,26', 'Total,,99'),
    ],
    [
      'a notes column, beside codes and rates',
      lines(
        'Notes,area,area code,sex,n,rate',
        ',North,1,F,31,3.1',
        ',North,1,M,42,Unreliable',
        'Total,North,1,,73,3.6',
        ',South,2,F,17,1.1',
        ',South,2,M,9,0.4',
        'Total,South,2,,26,0.8',
        'Total,,,,99,2.0',
      ),
    ],
    [
      'a label beside its code',
      lines(
        'area,sex,sex code,n',
        'North,F,2,31',
        'North,M,1,42',
        'North,Total,0,73',
        'South,F,2,17',
        'South,M,1,9',
        'South,Total,0,26',
      ),
    ],
    [
      'over a column that is no attribute',
      lines(
        'area,sex,year,n',
        ...DETAILS.flatMap((row) => {
          const [area, sex, n] = row.split(',');
          return [`${area},${sex},2023,${n - 4}`, `${area},${sex},2024,4`, `${area},${sex},,${n}`];
        }),
      ),
    ],
  ])('%s', async (_, file) => expect(await readCounts(file, options)).toEqual(COUNTS));

  test('a total is no number to put in a bin, and nor is a range that spans others', async () => {
    const file = lines('age,n', 'All ages,100', 'Under 2,30', '0,10', '1,20', '2,25', '3+,45');
    const attributes = [{ name: 'age', bins: { cuts: [1, 3] } }];
    expect(await readCounts(file, { attributes, countColumn: 'n' })).toEqual({
      'under 1': 10,
      '1 to under 3': 45,
      '3 and over': 45,
    });
  });

  test("ClickHouse's ROLLUP has 0 for the total of a number", async () => {
    const details = ['A,20,25', 'A,30,30', 'B,20,10', 'B,30,11'];
    const given = { ...named('race', 'age'), countColumn: 'n' };
    expect(await readCounts(lines('race,age,n', ...details, 'A,0,55', 'B,0,21', ',0,76'), given)).toEqual(
      await readCounts(lines('race,age,n', ...details), given),
    );
  });

  test('a suppressed part leaves its total to be proved by the others', async () => {
    const file = table(
      'North,F,31',
      'North,M,42',
      'North,Total,73',
      'South,F,17',
      'South,M,*',
      'South,Total,26',
      'Total,Total,99',
    );
    expect(await readCounts(file, { ...options, missingValues: ['*'] })).toEqual({
      'North|F': 31,
      'North|M': 42,
      'South|F': 17,
    });
  });

  test('a value with no mark is a total where the sums leave no room for chance', async () => {
    const file = table(
      'Realm,F,48211',
      'Realm,M,51007',
      'North,F,31100',
      'North,M,42003',
      'South,F,17111',
      'South,M,9004',
    );
    const { data, warnings } = await read(file, options);
    expect(data.table.attributes[0].values).toEqual(['North', 'South']);
    expect(warnings).toContainEqual(warning(/"Realm" in "area" is the sum/));
  });

  test('a filter may pick the totals, or leave out some of their parts', async () => {
    const file = table(...DETAILS, 'North,Total,73', 'South,Total,26');
    const where = (values, negate) => ({
      ...named('area'),
      countColumn: 'n',
      where: [{ column: 'sex', values, negate }],
    });
    expect(await readCounts(file, where(['Total']))).toEqual({ North: 73, South: 26 });
    expect(await readCounts(file, where(['M'], true))).toEqual({ North: 31, South: 17 });
  });

  test('the preview skips them too', async () => {
    expect((await preview(table(...DETAILS, 'Total,Total,99'), { countColumn: 'n' })).rowCount).toBe(99);
  });
});

describe('subtotals that only their place gives away', () => {
  const groups = { Asian: { Indian: 1412, Chinese: 393 }, Black: { African: 989, Caribbean: 594, Somali: 71 } };
  const outline = (tree) =>
    Object.entries(tree).flatMap(([name, parts]) => [
      `${name},${Object.values(parts).reduce((sum, part) => sum + part)}`,
      ...Object.entries(parts).map(String),
    ]);
  const readGroups = (rows, more) => read(lines('group,n', ...rows), { ...named('group'), countColumn: 'n', ...more });
  const leaves = { ...groups.Asian, ...groups.Black };

  test.each([
    ['above their parts', outline(groups)],
    ['below them', outline(groups).reverse()],
    ['under a marked total', ['All,3459', ...outline(groups)]],
    ['under one with no mark', ['England,3459', ...outline(groups)]],
  ])('are skipped %s', async (_, rows) => {
    const { data, warnings } = await readGroups(rows);
    expect(countsOf(data.table)).toEqual(leaves);
    expect(warnings).toContainEqual(warning(/is the sum of .*taken for a subtotal/));
  });

  test('stop the import where other lines lie under none', async () => {
    const rows = [...outline(groups), 'Roma,58'];
    await expectRefusal(readGroups(rows), /^"Asian" in "group" \(line 2\) is the sum of "Indian", "Chinese".*"totals"/);
    expect(countsOf((await readGroups(rows, { totals: 'SKIP' })).data.table)).toEqual({ ...leaves, Roma: 58 });
  });

  test('get a warning where the sums are small', async () => {
    const rows = outline({ Asian: { Indian: 14, Chinese: 9 }, Black: { African: 11, Caribbean: 6 } });
    const { data, warnings } = await readGroups(rows);
    expect(countsOf(data.table)).toMatchObject({ Asian: 23, Indian: 14 });
    expect(warnings).toEqual([warning(/"Asian".*was counted.*"totals" to "SKIP"/)]);
    expect(Object.keys(countsOf((await readGroups(rows, { totals: 'SKIP' })).data.table))).toHaveLength(4);
  });

  test('are not seen in a balanced design', async () => {
    const rows = [200, 100, 100, 200, 100, 100, 200, 100, 100].map((count, at) => `arm ${at},${count}`);
    expect((await readGroups(rows)).warnings).toEqual([]);
  });
});

describe('tables that each count everyone', () => {
  const given = { ...named('value'), countColumn: 'n' };
  const stacked = ['Sex,Male,512', 'Sex,Female,531', 'Age,Young,300', 'Age,Middle,402', 'Age,Old,341'];

  test('stop the import, until a filter keeps one', async () => {
    const file = lines('variable,value,n', ...stacked);
    await expectRefusal(read(file, given), /^In "variable", the lines of "Sex" add up to 1,043.*"Age".*set "where"/);
    const where = [{ column: 'variable', values: ['Sex'] }];
    expect(await readCounts(file, { ...given, where })).toEqual({ Male: 512, Female: 531 });
  });

  test('are seen where only their order tells them apart', () => {
    const rows = ['East,104130', 'West,126771', 'Ash,50100', 'Elm,54030', 'Oak,109060', 'Yew,17711', 'Isle,3205'];
    return expectRefusal(read(lines('value,n', ...rows), given), /"East".*"West" add up to 230,901.*"Ash"/);
  });

  test('are settled by a filter that leaves the other levels out', async () => {
    const rows = ['Realm,230901', 'East,104130', 'West,126771', 'Ash,50100', 'Elm,54030', 'Oak,109060', 'Yew,17711'];
    const without = (...values) =>
      readCounts(lines('value,n', ...rows), { ...given, where: [{ column: 'value', values, negate: true }] });
    expect(Object.keys(await without('Realm', 'East', 'West'))).toEqual(['Ash', 'Elm', 'Oak', 'Yew']);
    await expectRefusal(without('Realm'), /"East".*"West" add up/);
    await expectRefusal(without('East', 'West'), /"Realm"/);
  });

  test('may be quotas if their size is round, and are not the equal arms of a trial', async () => {
    const quotas = lines('country,value,n', 'FR,Paris,612', 'FR,Lyon,388', 'IT,Rome,703', 'IT,Milan,297');
    expect((await read(quotas, given)).warnings).toEqual([warning(/add up to 1,000.*Every line was counted/)]);
    const arms = lines('arm,value,n', 'Drug,F,612', 'Drug,M,391', 'Placebo,F,603', 'Placebo,M,400');
    expect((await read(arms, given)).warnings).toEqual([]);
  });
});

test.each([
  [['Under 65,620', '65 and over,161', '85 and over,24'], /"65 and over" and "85 and over" overlap/],
  [['White,701', 'Asian,123', 'of which: Indian,61'], /"Asian" and "of which: Indian" overlap/],
  [['10-20,620', '20-30,161', '30+,24'], undefined],
])('lines that overlap get a warning: %j', async (rows, message) => {
  const { warnings } = await read(lines('group,n', ...rows), { ...named('group'), countColumn: 'n' });
  expect(warnings).toEqual(message ? [warning(message)] : []);
});

test("Eurostat's dimensions are columns, and its flags no part of a count", async () => {
  const file = lines(
    'unit,sex,geo\\TIME_PERIOD\t2023 \t2024 ',
    ...['NR,F,AT\t460 \t463 p', 'NR,F,BE\t594 \t598 ', 'NR,M,AT\t448 \t451 bp', 'NR,M,BE\t: \t582 e'],
    ...['NR,T,AT\t908 \t914 p', 'NR,T,BE\t: c\t1180 '],
  );
  const given = { ...named('sex', 'geo'), countColumn: '2024' };
  expect(await readCounts(file, given)).toEqual({ 'F|AT': 463, 'F|BE': 598, 'M|AT': 451, 'M|BE': 582 });
  await expectRefusal(read(`${file}NR,F\t1\t2\n`, given), /^Line 8 starts with "NR,F"/);
});

describe('what only looks like a total is counted', () => {
  test.each([
    [{ 'Total knee replacement': 120, 'Total hip replacement': 95, Arthroscopy: 40 }],
    [{ 'Total thyroidectomy': 120, Lobectomy: 95 }],
    [{ ALL: 120, AML: 45, CML: 12 }],
    [{ 'All of the above': 120, Cost: 45, Distance: 12 }],
  ])('%j', async (counts) => {
    const file = lines('kind,n', ...Object.entries(counts).map(String));
    expect(await readCounts(file, { ...named('kind'), countColumn: 'n' })).toEqual(counts);
  });

  test.each([
    ['missing values', ['North,,5', ',F,3'], { 'North|(missing)': 5, '(missing)|F': 3 }],
    [
      'a missing value that equals its group in one place',
      ['South,,26', 'North,,2'],
      { 'South|(missing)': 26, 'North|(missing)': 2 },
    ],
    ['"All" that is smaller than another value', ['North,All,4', 'South,All,1'], { 'North|All': 4, 'South|All': 1 }],
  ])('%s', async (_, rows, more) =>
    expect(await readCounts(table(...DETAILS, ...rows), options)).toEqual({ ...COUNTS, ...more }),
  );

  test('zeros in a balanced design', async () => {
    const file = lines('drug,diet,n', '0,0,250', '0,1,250', '1,0,250', '1,1,250');
    const { lines: account, warnings } = await read(file, { ...named('drug', 'diet'), countColumn: 'n' });
    expect([account.counted, warnings]).toEqual([4, []]);
  });

  test('arms of 2 to 1 to 1, with a warning', async () => {
    const { data, warnings } = await read(lines('arm,n', 'Drug,200', 'Placebo,100', 'Usual care,100'), {
      countColumn: 'n',
    });
    expect(countsOf(data.table)).toEqual({ Drug: 200, Placebo: 100, 'Usual care': 100 });
    expect(warnings).toEqual([warning(/"Drug" in "arm" equals the sum.*was counted/)]);
  });
});

describe('in doubt, the import stops and names the option', () => {
  test.each([
    ['a total that does not add up', table(...DETAILS, 'Total,Total,104')],
    ['"All" with more than its parts', table(...DETAILS, 'North,All,80', 'South,All,30')],
    ['totals without their parts', table('North,Total,73', 'South,Total,26', 'Total,F,48', 'Total,M,51')],
    ['one table above another', table('North,,73', 'South,,26', ',F,48', ',M,51')],
    ['empty cells over tiny counts', table('North,F,1', 'North,M,2', 'North,,3')],
    [
      'empty cells over rounded counts',
      table('North,F,310', 'North,M,420', 'North,,735', 'South,F,170', 'South,M,90', 'South,,255'),
    ],
  ])('%s', (_, file) => expectRefusal(read(file, options), /^Line \d.*Set "totals" to "SKIP".*"COUNT"/));

  test('a value that is the sum of the others in two groups', () =>
    expectRefusal(read(table(...DETAILS, 'North,Folk,73', 'South,Folk,26'), options), /"Folk" in "sex".*Set "totals"/));

  test('a country with its regions and their districts', () => {
    const rows = ['Realm,230', 'East,104', 'West,126', 'Ash,50', 'Elm,54', 'Oak,109', 'Yew,17'];
    return expectRefusal(read(lines('area,n', ...rows), { countColumn: 'n' }), /"Realm" in "area".*set "where"/);
  });

  test('which settles it either way', async () => {
    const file = table(...DETAILS, 'Total,Total,104');
    expect(await readCounts(file, { ...options, totals: 'SKIP' })).toEqual(COUNTS);
    expect(await readCounts(file, { ...options, totals: 'COUNT' })).toEqual({ ...COUNTS, 'Total|Total': 104 });
  });
});

test('ROLLUP and CUBE in any order, with real missing values among them, give the counts of the plain table', async () => {
  const cells = ['a', 'b', ''].flatMap((x) => ['c', 'd', ''].flatMap((y) => ['e', 'f'].map((z) => [x, y, z])));
  const sets = { rollup: [[2], [1, 2], [0, 1, 2]], cube: [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]] };
  await fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(
        fc.integer({ min: 100, max: 9000 }).map((n) => 7 * n + 3),
        { minLength: cells.length, maxLength: cells.length },
      ),
      fc.constantFrom('rollup', 'cube'),
      fc.constantFrom('', 'Total', 'All'),
      fc.boolean(),
      fc.nat(),
      async (counts, kind, mark, hasMissing, turn) => {
        const details = cells.map((row, at) => [...row, counts[at]]).filter((row) => hasMissing || !row.includes(''));
        const totals = sets[kind].flatMap((set) => {
          const sums = new Map();
          for (const row of details) {
            const key = row
              .slice(0, 3)
              .map((cell, at) => (set.includes(at) ? mark : cell))
              .join();
            sums.set(key, (sums.get(key) ?? 0) + row[3]);
          }
          return [...sums].map((pair) => pair.join());
        });
        const all = [...details.map(String), ...totals];
        const rows = [...all.slice(turn % all.length), ...all.slice(0, turn % all.length)];
        const given = { ...named('x', 'y', 'z'), countColumn: 'n' };
        const plain = await read(lines('x,y,z,n', ...details.map(String)), { ...given, totals: 'COUNT' });
        expect(await readCounts(lines('x,y,z,n', ...rows), given)).toEqual(countsOf(plain.data.table));
      },
    ),
    { numRuns: 60, endOnFailure: true },
  );
});

describe('a count that is not known', () => {
  const file = table('North,F,50', 'South,F,Withheld', 'South,M,99');

  test('is taken as 0 with a warning, and a code that could be a count stays one', async () => {
    const { data, warnings } = await read(file, { ...options, missingValues: ['Withheld', '99'] });
    expect(countsOf(data.table)).toEqual({ 'North|F': 50, 'South|M': 99 });
    expect(warnings).toEqual([warning(/count of South, F \(line 3\) is unknown, and was taken as 0/)]);
  });

  test("is named by the count column's own codes, or else refused", async () => {
    expect(await readCounts(file, { ...options, countMissingValues: ['Withheld', '99'] })).toEqual({ 'North|F': 50 });
    await expectRefusal(read(file, options), /Line 3.*name "Withheld" in "countMissingValues"/);
  });
});
