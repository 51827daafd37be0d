import { domainOf, expectRefusal, lines, named, preview, read, warning } from './support.js';

const fileOf = (cells) => lines('id,x', ...cells.map((cell, id) => `${id},"${cell}"`));
const binned = (cells, bins, options, context) =>
  read(fileOf(cells), { attributes: [{ name: 'x', bins }], ...options }, context);
const rowsOf = async (...given) => domainOf(await binned(...given)).map(([, rows]) => rows);

describe('top codes, ranges and ages with units', () => {
  test.each([
    [
      ['39', '> 89', '90+', '85 and over', '>=65', '65 years or older', '≥ 70'],
      [1, 0, 6],
    ],
    [
      ['<1', 'Under 5 years', '<= 39', 'less than 40', '17 and under', '40 years'],
      [5, 1, 0],
    ],
    [
      ['18-24', '40 to 64 years', '[40-65)', '(64, 80]', '45–49'],
      [1, 3, 1],
    ],
    [
      ['011M', '600M', '003W', '045D', '058Y', '070Y'],
      [3, 2, 1],
    ],
  ])('%j', async (cells, rows) => expect(await rowsOf(cells, { cuts: [40, 65] })).toEqual(rows));

  test.each([['60+'], ['> 63'], ['under 41'], ['<= 40'], ['30-40']])('%s straddles a cut, and is refused', (cell) =>
    expectRefusal(binned(['20', cell], { cuts: [40, 65] }), /Line 3 has .* on both sides of the cut at (40|65)/),
  );

  test('"> 89" starts at 90 only among whole numbers', async () => {
    expect(await rowsOf(['89', '> 89'], { cuts: [90] })).toEqual([1, 1]);
    await expectRefusal(binned(['> 89', '88.5'], { cuts: [90] }), /both sides of the cut at 90/);
  });

  test('a unit that would change the number is refused', () =>
    expectRefusal(binned(['3 days'], { cuts: [7] }), /needs a number/));
});

test('a decimal is binned by its digits, where a float would round it up to the cut', async () => {
  const cells = ['99999.999999999999999999', '100000.000000000000000000', '100000.000000000000000001'];
  expect(await rowsOf(cells, { cuts: [100_000] })).toEqual([1, 2]);
  await expectRefusal(read(lines('x,n', 'a,3.00000000000000000001'), { countColumn: 'n' }), /whole number/);
});

describe('dates', () => {
  test('are cut at years, however they are written', async () => {
    const cells = [
      '1969-12-31 23:59:59',
      '1970-01-01T00:00:00Z',
      '3 Mar 1975',
      '01JUL1980',
      'March 5, 1989',
      '1989-12',
      '1990/01/01',
      '1995',
    ];
    expect(await rowsOf(cells, { cuts: [1970, 1990] })).toEqual([1, 5, 2]);
  });

  test('are cut at days', async () => {
    const result = await binned(['2024-02-29', '2024-03-01', '20240302', '2025'], { cuts: ['2024-03', 2025] });
    expect(domainOf(result)).toEqual([
      ['before 2024-03-01', 1],
      ['2024-03-01 to before 2025-01-01', 2],
      ['2025-01-01 and later', 1],
    ]);
    await expectRefusal(binned(['2024'], { dates: ['2024-03-01'] }), /both sides of the cut at 2024-03-01/);
  });

  test('with the year last are read in the order that any cell proves, or that is given', async () => {
    const bins = { dates: ['2024-06-01'] };
    expect(await rowsOf(['03/09/2024', '25/12/2024'], bins)).toEqual([0, 2]);
    expect(await rowsOf(['03/09/2024', '12/25/2024'], bins)).toEqual([1, 1]);
    expect(await rowsOf(['03/09/2024'], { cuts: [2024] })).toEqual([0, 1]);
    await expectRefusal(binned(['03/09/2024'], bins), /day or its month first. Set "dateOrder"/);
    expect(await rowsOf(['03/09/2024'], bins, { dateOrder: 'MDY' })).toEqual([1, 0]);
  });

  test('without dashes are numbers among cuts that are numbers, with a warning', async () => {
    expect((await binned(['19500201', '19950606'], { cuts: [1970] })).warnings).toEqual([warning(/look like dates/)]);
  });

  test('are refused if they are not in the calendar, or the cuts are no years', async () => {
    await expectRefusal(binned(['2023-02-29'], { cuts: [2020] }), /needs a number/);
    await expectRefusal(binned(['1980-01-01'], { cuts: [18, 65] }), /cuts are no years/);
  });

  test('are suggested with bins, and not taken as a value for each day', async () => {
    const file = lines(
      'sex,seen',
      ...Array.from({ length: 90 }, (_, row) => `${'FM'[row % 2]},2025-0${1 + (row % 9)}-1${row % 2}`),
    );
    const { suggestedAttributes: attributes, columns } = await preview(file);
    expect(columns[1]).toMatchObject({
      kind: 'MEASUREMENT',
      suggestedDates: ['2025-03-01', '2025-05-01', '2025-07-01'],
    });
    expect(domainOf(await read(file, { attributes }), 1).map(([, rows]) => rows)).toEqual([20, 20, 20, 30]);
    const { data, warnings } = await read(file);
    expect([data.definitions, warnings]).toEqual([
      [{ name: 'sex' }],
      [warning(/"seen" \(dates\).*with bins at 2025-03-01/)],
    ]);
  });
});

describe('a fixed width', () => {
  test('cuts at its multiples within the data, and later versions keep those cuts', async () => {
    const first = await binned(['17', '20', '44'], { width: 10 });
    expect(domainOf(first)).toEqual([
      ['under 20', 1],
      ['20 to under 30', 1],
      ['30 to under 40', 0],
      ['40 and over', 1],
    ]);
    expect(await rowsOf(['5', '99'], { width: 10 }, {}, { previous: first.data })).toEqual([1, 0, 0, 1]);
  });

  test.each([
    [['0.1', '0.3', '0.35'], 0.1, [0.2, 0.3]],
    [['62', '81', '95', '85+'], 10, [70, 80]],
    [['30', '52', '9999'], 10, [40, 50]],
    [['1968-05-01', '1991-01-01'], 10, [1970, 1980, 1990]],
  ])('%j at %d', async (cells, width, cuts) => {
    expect((await binned(cells, { width })).data.definitions[0].bins).toEqual({ cuts, width });
  });
});

describe('codes for missing', () => {
  test('can be given for one attribute, and are inherited', async () => {
    const file = lines('age,band', '99,99', '20,1');
    const first = await read(file, { attributes: [{ name: 'age' }, { name: 'band', missingValues: ['99'] }] });
    expect(first.data.table.attributes.map(({ values }) => values)).toEqual([
      ['20', '99'],
      ['(missing)', '1'],
    ]);
    expect((await read(file, {}, { previous: first.data })).contentHash).toBe(first.contentHash);
    const cleared = { attributes: [{ name: 'age' }, { name: 'band', missingValues: [] }], append: true };
    await expectRefusal(read(file, cleared, { previous: first.data }), /other missing values/);
  });

  test.each([
    [['20', '70', '9999', '8888'], /has 8888, 9999, far outside its other numbers \(20 to 70\)/],
    [['20', '70', '-9'], /has -9, far outside/],
  ])('%j get a warning', async (cells, text) => {
    expect((await binned(cells, { cuts: [40] })).warnings).toEqual([warning(text)]);
    expect((await read(fileOf(cells), named('x'))).warnings).toEqual([warning(text)]);
  });

  test.each([[['20', '70', '99', '88']], [['-2', '-1', '0', '1', '2']], [['120', '9999', '25000']]])(
    '%j get none',
    async (cells) => {
      expect((await binned(cells, { cuts: [40] })).warnings).toEqual([]);
    },
  );
});
