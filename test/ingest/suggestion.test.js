import { readFileSync } from 'node:fs';
import { describeWithRealData, realFile } from '../support/real-data.js';
import { expectRefusal, lines, named, preview, read, warning } from './support.js';

/** A synthetic table, from a function of the row's number or a list of values for each column. */
function tableOf(columns, { rows = 240, header = true } = {}) {
  const cellOf = (source, row) => (Array.isArray(source) ? source[row % source.length] : source(row));
  const body = Array.from({ length: rows }, (_, row) =>
    Object.values(columns)
      .map((source) => `"${cellOf(source, row)}"`)
      .join(),
  );
  return lines(...(header ? [Object.keys(columns).join()] : []), ...body);
}
const suggested = async (file) => (await preview(file)).suggestion.attributes.map(({ attribute }) => attribute);
const age = (row) => 19 + ((row * 7) % 60);

describe('the suggestion', () => {
  test('says which names it guessed, and asks for names only where an attribute has none', async () => {
    const file = tableOf({ a: ['Male', 'Female'], b: ['Married', 'Single', '?'], c: ['x', 'y'] }, { header: false });
    expect((await read(file, { suggested: true })).warnings).toEqual([
      'These names were guessed from the values: "sex" for column 1, "marital status" for column 2.',
      'In "marital status", "?" counted as missing, as suggested.',
    ]);
    const attributes = [{ name: 'sex', column: 'column 1' }, { name: 'column 3' }];
    expect((await read(file, { attributes })).warnings).toEqual([warning(/named by number/)]);
    expect((await preview(file)).warnings).toEqual([warning(/named by number/)]);
  });

  test('has the columns that describe people, each with a reason, and never the outcome', async () => {
    const file = tableOf({
      PatientID: (row) => row,
      AgeAtEntry: age,
      ward: ['a', 'b', 'c'],
      GENDER: [1, 2],
      vehicle_age: (row) => row % 30,
      q7: ['Married', 'Single', 'Widowed', 'NA'],
      income: ['low', 'high'],
    });
    const { attributes, outcome } = (await preview(file)).suggestion;
    expect(attributes).toEqual([
      {
        attribute: { name: 'AgeAtEntry', bins: { cuts: [25, 45, 65] } },
        reason: 'Age, by its name, in conventional bands.',
      },
      { attribute: { name: 'GENDER' }, reason: 'Sex, by its name.' },
      {
        attribute: { name: 'q7', missingValues: ['NA'] },
        reason: warning(/^Marital status, by its values.*"NA" counts as missing/),
      },
    ]);
    expect(outcome).toBe('income');
  });

  test('names the columns of a file without a header', async () => {
    const columns = {
      a: (row) => 1 + (row % 5) * 10,
      b: age,
      c: ['Male', 'Female'],
      d: ['White', 'Black', 'Asian'],
      e: [0, 1],
    };
    expect(await suggested(tableOf(columns, { header: false }))).toMatchObject([
      { name: 'age', column: 'column 2' },
      { name: 'sex', column: 'column 3' },
      { name: 'race', column: 'column 4' },
    ]);
  });

  test('stops at six, with one column for each trait', async () => {
    const names = 'religion language education education_num marital region race age_group sex'.split(' ');
    const file = tableOf(
      Object.fromEntries(names.map((name) => [name, name.endsWith('num') ? [1, 2, 3] : ['p', 'q', 'r']])),
    );
    expect((await suggested(file)).map(({ name }) => name)).toEqual([
      'education',
      'marital',
      'region',
      'race',
      'age_group',
      'sex',
    ]);
  });

  test.each([
    ['the old', (row) => 60 + (row % 35), [65, 75, 85]],
    ['children', (row) => row % 18, [1, 5, 10, 15]],
    ['a narrow band', (row) => 26 + (row % 17), [30, 35, 40]],
    ['a top code', (row) => (row % 9 ? 20 + (row % 35) : '60+'), [25, 45]],
  ])('cuts the ages of %s', async (_, ages, cuts) => {
    expect(await suggested(tableOf({ age: ages }))).toEqual([{ name: 'age', bins: { cuts } }]);
  });

  test('finds a count column only where the lines all differ', async () => {
    const counts = lines('sex,region,trial_n', 'F,North,12', 'M,North,7', 'F,South,3');
    const { data, options, warnings } = await read(counts, { suggested: true });
    expect([[...data.table.counts], options.countColumn]).toEqual([[12, 3, 7], 'trial_n']);
    expect(warnings).toEqual([warning(/"trial_n" was read as counts/)]);
    expect((await preview(`${counts}F,South,1\n`)).suggestion.countColumn).toBeUndefined();
  });

  test('is taken by "suggested", and hinted at by an import that names no attributes', async () => {
    const file = tableOf({ age, sex: ['F', 'M'], arm: ['x', 'y', 'z'] });
    expect((await read(file, { suggested: true })).data.definitions).toEqual(await suggested(file));
    const { data, warnings } = await read(file);
    expect(data.definitions).toEqual([{ name: 'sex' }, { name: 'arm' }]);
    expect(warnings).toEqual([warning(/set "suggested", which takes "age" \(with bins at 25, 45, 65\), "sex"/)]);
    await expectRefusal(read(file, { suggested: true, ...named('sex') }), /chooses the attributes itself/);
  });
});

describe('a personal column', () => {
  const each = (describe) => (row) => describe(Math.floor(row / 3));
  const withColumn = (name, source) => tableOf({ [name]: source, status: ['positive', 'negative'] }, { rows: 24 });

  test.each([
    ['name', each((n) => `Q${'abcdefgh'[n]} Zed`), 'names'],
    ['Surname', each((n) => `Zed${'abcdefgh'[n]}`), 'names'],
    ['who', each((n) => `${['Maria', 'John', 'Xan', 'Yu'][n % 4]} Z${'abcdefgh'[n]}`), 'names'],
    ['contact', each((n) => `p${n}@example.org`), 'e-mail addresses'],
    ['c3', each((n) => `(555) 010-000${n}`), 'phone numbers'],
    ['mobile', each((n) => `0770090000${n}`), 'phone numbers'],
    ['home', each((n) => `${n + 1} Long Meadow Road`), 'addresses'],
    ['c4', each((n) => `900-00-000${n}`), 'identifiers'],
    ['patient_nbr', each((n) => n), 'identifiers'],
    ['USUBJID', each((n) => `01-701-101${n}`), 'identifiers'],
  ])('such as %s is never chosen, and gets a warning when named', async (name, source, kind) => {
    const file = withColumn(name, source);
    const { columns, suggestion, suggestedAttributes } = await preview(file);
    expect(columns[0].personal).toBe(kind);
    const chosen = [
      suggestedAttributes,
      suggestion.attributes.map(({ attribute }) => attribute),
      (await read(file)).data.definitions,
    ];
    expect(chosen).toEqual(Array(3).fill([{ name: 'status' }]));
    expect((await read(file, named(name))).warnings).toEqual([warning(`looks like ${kind}`)]);
  });

  test('is not taken for the outcome', async () => {
    const { suggestion } = await preview(withColumn('ResponseId', (row) => String(row).padStart(32, 'a')));
    expect(suggestion.outcome).toBeUndefined();
  });

  test.each([
    ['telephone', ['yes', 'none']],
    ['phone', ['Android', 'iPhone']],
    ['site_id', [1, 2, 3]],
    ['country_name', ['New Zealand', 'South Africa', 'Costa Rica']],
    ['subject', ['Maths', 'Art', 'Music']],
    ['address', ['U', 'R']],
    ['NAME', ['Autauga County', 'Baldwin County', 'Acadia Parish']],
    ['NAME', ['Alabama', 'Alaska', 'United States']],
  ])('is not %s with %j', async (name, values) => {
    expect((await preview(withColumn(name, values))).columns[0]).not.toHaveProperty('personal');
  });
});

describeWithRealData('on real files', () => {
  const trial = ['Gender', 'Age_Group', 'Race_or_Ethnicity', 'Education'];
  test.each([
    ['compas.csv', ['sex', 'age', 'race', 'marital_status'], { outcome: 'two_year_recid' }],
    ['adult.data', ['age', 'education', 'marital status', 'occupation', 'race', 'sex'], { outcome: 'column 15' }],
    ['bank-additional.csv', ['age', 'job', 'marital', 'education'], { outcome: 'y' }],
    ['german.data', ['column 1', 'column 3', 'column 4', 'age'], { outcome: 'column 21' }],
    ['trials/ACCORD.csv', trial, { countColumn: 'user_n' }],
    ['trials/ALLHAT.csv', trial, { countColumn: 'user_n' }],
  ])('%s', async (name, names, others) => {
    const { attributes, ...rest } = (await preview(readFileSync(realFile(name)))).suggestion;
    expect([attributes.map(({ attribute }) => attribute.name), rest]).toEqual([names, others]);
  });
});
