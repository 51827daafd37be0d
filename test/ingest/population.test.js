import { codePopulation, readPopulationTable, readRawPopulation } from '../../src/ingest/population.js';
import { countsOf, expectRefusal, lines, parquetOf, read, sourceOf, warning } from './support.js';

const definitions = [
  { name: 'sex' },
  { name: 'age', column: 'Age at entry', bins: { cuts: [2, 65] } },
  { name: 'race', groups: [{ label: 'Other', values: ['Asian', 'Native'] }], missingValues: ['9'] },
];
const terms = { definitions, missingValues: ['NA'] };
const population = (file, request = {}, more = {}) =>
  readPopulationTable(sourceOf(file), request, { ...terms, ...more });
const weightsOf = async (...given) => countsOf((await population(...given)).table);

test("it takes the dataset's groups, missing values and spellings, and sums out other columns", async () => {
  const file = lines(
    'race,smoker,sex,w',
    'Asian,y,f,1.250',
    'Native,n,f,2.5',
    'White,n,NA,0.125',
    '9,n,f,4',
    'Black,y,f,0',
  );
  const attributes = [{ name: 'sex', values: ['F', 'M'] }];
  const { table, ignoredColumns, warnings } = await population(file, { weightColumn: 'w' }, { attributes });
  expect(countsOf(table)).toEqual({ 'F|Other': 3.75, '(missing)|White': 0.125, 'F|(missing)': 4 });
  expect(table.attributes[1].values).toContain('Black');
  expect([ignoredColumns, warnings]).toEqual([['smoker'], []]);
});

test("a census table by single year of age takes the dataset's bins, without its totals", async () => {
  const ages = [
    ['Under 1 year', 10],
    ['1 year', 11],
    ['2 years', 12],
    ['3 to 64 years', 700],
    ['65 years', 9],
    ['66 years and over', 80],
  ];
  const rows = [...ages, ['Total', 822]].flatMap(([age, n]) => [
    `${age},F,${n}`,
    `${age},M,${n + (age === 'Total' ? 6 : 1)}`,
  ]);
  const file = lines('AGE,Geschlecht,Population', ...rows);
  const {
    table,
    weightColumn,
    lines: account,
  } = await population(file, { columns: [{ attribute: 'sex', column: 'Geschlecht' }] });
  expect(countsOf(table)).toMatchObject({ 'F|under 2': 21, 'F|2 to under 65': 712, 'M|65 and over': 91 });
  expect([weightColumn, account.counted]).toEqual(['Population', 12]);
});

test('percentages may have their sign, a decimal comma and a rounded total', async () => {
  const file = lines('race;share', 'White;33,3 %', 'Black;33,3 %', 'Asian;33,3 %', 'Total;100 %');
  expect(await weightsOf(file)).toEqual({ White: 33.3, Black: 33.3, Other: 33.3 });
});

test('it reads any format, and without weights each line is one person', async () => {
  const file = parquetOf([{ name: 'Age at entry', data: [1, 30.5, 31], type: 'DOUBLE' }]);
  expect(await weightsOf(file)).toEqual({ 'under 2': 1, '2 to under 65': 2 });
});

test('a range that fits no one bin stays a value, until it is mapped', async () => {
  const { table } = await readRawPopulation(sourceOf(lines('age,n', '0-1,5', '60-69,7')), {}, terms);
  const coded = codePopulation(table, terms);
  expect([countsOf(coded.table), coded.warnings]).toEqual([
    { 'under 2': 5, '60-69': 7 },
    [warning(/"60-69", which no single bin/)],
  ]);
  const mappings = [{ attribute: 'age', from: '60-69', to: '65 and over' }];
  expect(countsOf(codePopulation(table, { ...terms, mappings }).table)).toEqual({ 'under 2': 5, '65 and over': 7 });
});

test("another dataset's table is put in this one's terms", async () => {
  const { data } = await read(lines('age,city', '1,a', '70,a', '71,b'), {
    attributes: [{ name: 'age' }, { name: 'city' }],
  });
  expect(countsOf(codePopulation(data.table, terms).table)).toEqual({ 'under 2': 1, '65 and over': 2 });
});

test("the options of a question are read from the population's lists", async () => {
  const file = lines('pets,n', 'Cat;Dog,3', 'Dog,4');
  const { data } = await read(file, { attributes: [{ name: 'pets', separator: ';' }] });
  expect(await weightsOf(file, {}, { definitions: data.definitions })).toEqual({ 'yes|yes': 3, 'no|yes': 4 });
});

test.each([
  [lines('sex,n', 'F,3', 'M,-1'), /Line 3 has "-1".*cannot be negative/],
  [lines('sex,n', 'F,3', 'M,many'), /Line 3 has "many".*must be a number/],
  [lines('sex,n', 'F,0', 'M,0.0'), /add up to nothing/],
  [lines('city,n', 'Oslo,3'), /no column in common.*"city".*"sex"/],
  [lines('sex,count,percent', 'F,3,100'), /"count", "percent" may each hold the weights/],
])('%j is refused', (file, message) => expectRefusal(population(file), message));
