import { countsOf, domainOf, expectRefusal, lines, named, read, warning } from './support.js';

const attributes = [
  { name: 'sex' },
  { name: 'age', column: 'years', bins: { cuts: [21], labels: ['young', 'older'] } },
  { name: 'race', groups: [{ label: 'Other', values: ['Asian'] }] },
];
const HEADER = 'sex,years,race,outcome';
const NEXT = lines(HEADER, 'FEMALE,50,White,yes', 'female,?,Black,yes');

let first;
beforeAll(async () => {
  const file = lines(HEADER, 'Female,20,Asian,yes', 'Male,30,White,no', 'n/a,30,White,no');
  first = await read(file, { attributes, missingValues: ['?'], label: { name: 'outcome' } });
});

const next = (options, file = NEXT) => read(file, options, { previous: first.data });
const valuesOf = async (...given) => domainOf(await next(...given)).map(([value]) => value);

describe('a new version', () => {
  test.each([
    ['left out', undefined],
    ['named only', named('SEX', 'age', 'race').attributes],
    ['repeated', attributes],
    ['repeated without labels', [attributes[0], { name: 'age', bins: { cuts: [21] } }, attributes[2]]],
  ])('inherits definitions, domains and spellings when the attributes are %s', async (_, given) => {
    const result = await next({ attributes: given });
    expect(result.data.definitions).toEqual(attributes);
    expect(domainOf(result, 0)).toEqual([
      ['Female', 2],
      ['Male', 0],
      ['n/a', 0],
    ]);
    expect(domainOf(result, 1)).toEqual([
      ['young', 0],
      ['older', 1],
      ['(missing)', 1],
    ]);
    expect(domainOf(result, 2)).toEqual([
      ['Black', 1],
      ['Other', 0],
      ['White', 1],
    ]);
    expect(result.warnings).toContainEqual(warning(/"race" has values that are new in this version: "Black"/));
  });

  test('its own values replace the inherited domain, but not the spellings', async () => {
    expect(await valuesOf({ attributes: [{ name: 'sex', values: [] }] })).toEqual(['Female']);
    expect(await valuesOf({ attributes: [{ name: 'sex', values: ['female', 'x'] }] })).toEqual(['female', 'x']);
  });

  test('other bins or groups leave no gap that no row could fill', async () => {
    expect(await valuesOf({ attributes: [{ name: 'age', bins: { cuts: [40] } }] })).toEqual([
      'under 40',
      '40 and over',
      '(missing)',
    ]);
    expect(await valuesOf({ attributes: [{ name: 'age', groups: [] }] })).toEqual(['(missing)', '50']);
    expect(await valuesOf({ attributes: [{ name: 'race', groups: [{ label: 'Any', values: ['White'] }] }] })).toEqual([
      'Any',
      'Black',
    ]);
    expect(await valuesOf({ missingValues: ['?', 'n/a'] })).toEqual(['Female', 'Male']);
  });
});

describe('what changed since the previous version', () => {
  const changes = async (given) =>
    (await next({ attributes: given })).warnings.filter((text) => /ecisions and rules/.test(text));

  test.each([
    [1, { name: 'age', bins: { cuts: [30], labels: ['young', 'older'] } }],
    [1, { name: 'age', groups: [] }],
    [2, { name: 'race', groups: [{ label: 'Other', values: ['Asian', 'Black'] }] }],
  ])('other bins or groups are warned about: %j %j', async (at, attribute) => {
    expect(await changes(attributes.with(at, attribute))).toEqual([
      warning(`"${attribute.name}" is binned or grouped`),
    ]);
  });

  test('so are dropped attributes, and nothing else', async () => {
    expect(await changes([{ name: 'SEX' }])).toEqual([warning(/drops "age", "race"/)]);
    expect(await changes(attributes.toReversed())).toEqual([]);
  });

  test('a renamed column is told its remedy', async () => {
    const file = NEXT.replace('sex', 'gender');
    await expectRefusal(next({}, file), /no column "sex".*the attribute's "column"\.$/);
    const result = await next({ attributes: attributes.with(0, { name: 'sex', column: 'gender' }) }, file);
    expect(result.contentHash).toBe((await next({})).contentHash);
  });
});

describe('the count column', () => {
  const COUNTED = lines('sex,patients', 'F,300', 'M,500');
  const after = async (earlier, file, options = {}) => read(file, options, { previous: (await earlier).data });
  const counted = () => read(COUNTED, { countColumn: 'patients' });

  test('is inherited with a warning, even past a version without it', async () => {
    const result = await after(counted(), COUNTED);
    expect(countsOf(result.data.table)).toEqual({ F: 300, M: 500 });
    expect(result.warnings).toEqual([warning(/"patients" was read as counts/)]);
    const plain = after(counted(), lines('sex', 'F'), { append: true });
    expect(countsOf((await after(plain, COUNTED, { append: true })).data.table)).toEqual({ F: 601, M: 1000 });
  });

  test.each([{ countColumn: '' }, named('sex', 'patients'), { label: { name: 'patients' } }])(
    'gives way to %j',
    async (options) => expect([...(await after(counted(), COUNTED, options)).data.table.counts]).toEqual([1, 1]),
  );
});

describe('append', () => {
  test("refuses a plan's own CSV where it leaves a value open", async () => {
    const plan = (race) => lines('sex,age,race,rows,cost,targets,example', `Female,young,${race},4,4,1,x`);
    const options = { append: true, countColumn: 'rows' };
    await expectRefusal(next(options, plan('')), /Line 2 leaves "race" empty.*examples\.csv.*"countColumn"/);
    await expectRefusal(read(plan('')), /is a plan/);
    expect(countsOf((await next(options, plan('Other'))).data.table)['Female|young|Other']).toBe(5);
  });

  test("adds a plan's rows, which carry labels under the attributes' names", async () => {
    const file = lines('sex,age,race,rows', 'Female,young,Other,4', 'Male,(missing),White,2');
    const result = await next({ append: true, countColumn: 'rows' }, file);
    expect(result.data.definitions).toEqual(attributes);
    expect(countsOf(result.data.label.table)).toEqual({
      'Female|young|Other|yes': 1,
      'Female|young|Other|(missing)': 4,
      'Male|older|White|no': 1,
      'Male|(missing)|White|(missing)': 2,
      'n/a|older|White|no': 1,
    });
    expect(countsOf(result.data.table)['Female|young|Other']).toBe(5);
    expect(result.warnings).toContainEqual(warning(/label "outcome".*\(missing\)/));
  });

  test('gives the hash of the whole, although new values move the codes', async () => {
    const { data: previous } = await read(lines('a', 'y', 'z'));
    const appended = await read(lines('a', 'x', 'z'), { append: true }, { previous });
    expect(appended.contentHash).toBe((await read(lines('a', 'z', 'x', 'y', 'z'))).contentHash);
  });

  test('knows a value behind the apostrophe that an export puts before a formula', async () => {
    const { data: previous } = await read(lines('a', '-1', '=x'), { attributes: [{ name: 'a', values: ['=x'] }] });
    expect(domainOf(await read(lines('a', "'-1", "'=x"), { append: true }, { previous }))).toEqual([
      ['=x', 2],
      ['-1', 2],
    ]);
  });

  test('takes the same attributes in any order', async () => {
    const result = await next({ append: true, attributes: attributes.toReversed() });
    expect(result.contentHash).toBe((await next({ append: true })).contentHash);
  });

  test('says so when "missingValues" comes too late for earlier rows', async () => {
    const result = await next({ append: true, missingValues: ['?', 'n/a'] });
    expect(domainOf(result)).toContainEqual(['n/a', 1]);
    expect(result.warnings).toContainEqual(warning(/keeps "n\/a" in the earlier rows/));
  });

  test.each([
    [{ attributes: attributes.with(1, { name: 'age', bins: { cuts: [30] } }) }, /"age" has other bins/],
    [{ attributes: attributes.with(0, { name: 'sex', values: ['x'] }) }, /"sex" has other declared values/],
    [named('sex'), /must have the attributes/],
    [{ label: { name: 'years' } }, /has no label "years"/],
  ])('refuses %j', (options, message) => expectRefusal(next({ append: true, ...options }), message));

  test('needs a version', () => expectRefusal(read(NEXT, { append: true }), /no version to append to/));
});

describe('the label', () => {
  test('is inherited, is never chosen as an attribute, and stays out of the hash', async () => {
    expect((await next({})).data.label.table.attributes.at(-1)).toEqual({ name: 'outcome', values: ['no', 'yes'] });
    const labelled = await read(NEXT, { label: { name: 'outcome' } });
    expect(labelled.contentHash).toBe((await read(NEXT, named('sex', 'years', 'race'))).contentHash);
  });

  test('must be in the file and no attribute when it is given, and gives way when it is inherited', async () => {
    await expectRefusal(read(NEXT, { label: { name: 'outcom' } }), /no column "outcom"/);
    await expectRefusal(read(NEXT, { ...named('sex'), label: { name: 'sex' } }), /both the label and an attribute/);
    for (const result of [await next(named('outcome')), await next(named('sex'), lines('sex', 'Male'))]) {
      expect(result.data.label).toBeUndefined();
      expect(result.warnings).toContainEqual(warning(/has no label/));
    }
  });
});
