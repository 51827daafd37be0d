import { countRows, findMups, LacunaError, matchPopulation, readPopulation } from '../../dist/index.js';
import { gapsOf } from '../../dist/library/find-mups.js';
import { GAP_COLUMNS, gapLines } from '../../dist/report/csv/mup-lines.js';
import { scratchFiles } from '../support/program.js';

const file = scratchFiles();
const rowsOf = (lines) => lines.map(([sex, age, people]) => ({ sex, age, people }));
const attributesWith = (cuts, labels) => [{ name: 'sex' }, { name: 'age', bins: { cuts, labels } }];
const lines = [
  ['Female', 30, 600],
  ['Male', 30, 1],
  ['Female', 50, 300],
  ['Male', 50, 900],
  ['Female', 70, 9],
];
const census =
  'Sex,age,region,weight\nF,20,a,10\nF,39,b,10.5\nM,25,a,20.5\nF,45,a,15\nM,59,b,20\nF,60,a,14\nM,88,a,10\n';
const mappings = [
  { attribute: 'sex', from: 'F', to: 'Female' },
  { attribute: 'sex', from: 'M', to: 'Male' },
];

let counts;
beforeAll(async () => {
  counts = await countRows(rowsOf(lines), {
    attributes: attributesWith([40, 60], ['young', 'middle', 'old']),
    countColumn: 'people',
  });
});

test('MUPs have kinds, which they can be counted, filtered and ordered by', async () => {
  const decisions = [{ pattern: { age: 'old' }, verdict: 'IMMATERIAL', rationale: 'An example' }];
  const analysis = await findMups(counts, { decisions });
  expect(analysis.kinds().map(({ mupCount, openCount }) => [mupCount, openCount])).toEqual([
    [1, 0],
    [1, 1],
    [0, 0],
  ]);
  expect(Array.from(analysis.mups({ orderBy: 'PRIORITY' }), ({ kind }) => kind)).toEqual(['UNEXPECTED', 'RARE']);
  const [rare] = analysis.mups({ kind: ['RARE'] });
  expect(JSON.stringify(rare)).toBe(
    '{"pattern":{"age":"old"},"level":1,"coverage":9,"deficit":21,"valueCount":"2","status":"IMMATERIAL","rules":[],' +
      '"rationale":"An example","kind":"RARE","expected":null,"pValue":null,"populationShare":null}',
  );
  expect(analysis.highlights()).toMatchObject([{ topic: 'UNEXPECTED', patterns: [{ sex: 'Male', age: 'young' }] }]);
  expect(analysis.representation).toBeNull();
});

test('a long list keeps its order across batches', async () => {
  const rows = Array.from({ length: 700 }, (_, at) => ({ site: `s${at}`, people: 1 + (at % 20) }));
  const analysis = await findMups(await countRows(rows, { attributes: [{ name: 'site' }], countColumn: 'people' }));
  expect(Array.from(analysis.mups(), ({ coverage }) => coverage)).toEqual(
    rows.map(({ people }) => people).sort((a, b) => a - b),
  );
});

test('a suggested rule can be passed back as it is', async () => {
  const rules = (await findMups(counts)).suggestedRules();
  expect(rules).toMatchObject([{ violations: [{ pattern: { sex: 'Male', age: 'young' }, rows: 1 }] }]);
  expect((await findMups(counts, { rules })).statuses.INFEASIBLE).toBe(1);
});

test('a threshold can come from a margin of error', async () => {
  const analysis = await findMups(counts, { marginOfError: 0.05 });
  expect([analysis.threshold, analysis.progress().openCount]).toEqual([385, 5]);
  expect(analysis.gapsAtThresholds([1, 385]).map(({ mupCount }) => mupCount)).toEqual([1, analysis.mupCount]);
});

test('a long search is announced before it starts', async () => {
  const rows = Array.from({ length: 500 }, (_, row) =>
    Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`c${at}`, Math.sin((row + 1) * (at + 1) ** 2) > 0])),
  );
  const onLongSearch = ({ quickLevel }) => {
    throw new Error(`Try level ${quickLevel}`);
  };
  const wide = await countRows(rows, { attributes: Object.keys(rows[0]).map((name) => ({ name })) });
  await expect(findMups(wide, { threshold: 2, onLongSearch })).rejects.toThrow(/Try level [2-5]/);
  await expect(findMups(counts, { onLongSearch })).resolves.toMatchObject({ mupCount: 2 });
});

describe('a population', () => {
  const fromCensus = () =>
    readPopulation(counts, { tables: [{ file: file('census.csv', census), weightColumn: 'weight', mappings }] });
  const shortfallsOf = ({ representation }) =>
    representation.shortfalls().map(({ pattern, expected }) => [pattern, Math.round(expected)]);

  test('shows what matches before it is read', async () => {
    const [sex, age] = await matchPopulation(counts, { bytes: Buffer.from(census), weightColumn: 'weight' });
    expect(sex.onlyInPopulation.map(({ value, nearest }) => [value, nearest])).toEqual([
      ['F', 'Female'],
      ['M', 'Male'],
    ]);
    expect(age.matched).toEqual(['young', 'middle', 'old']);
  });

  test("takes the data's bins, and gives shortfalls and shares", async () => {
    const analysis = await findMups(counts, { population: await fromCensus() });
    expect(shortfallsOf(analysis)).toEqual([
      [{ age: 'old' }, 434],
      [{ sex: 'Male', age: 'young' }, 371],
    ]);
    expect(analysis.representation.shareInGaps(1)).toBeCloseTo(0.24, 12);
    expect(analysis.representation.shareInGaps()).toBeCloseTo(0.445, 12);
    expect(analysis.representation.enrolment(['sex']).rows.map(({ coverage }) => coverage)).toEqual([909, 901, 1810]);

    const cells = gapLines(gapsOf(analysis), 0, 2)
      .split('\n', 2)
      .map((line) => line.split(',').slice(2));
    expect(GAP_COLUMNS.join()).toBe('level,coverage,deficit,value_count,status,kind,expected,p_value,population_share');
    expect(cells[0].join()).toBe('1,9,21,2,UNREVIEWED,RARE,,,0.24');
    const [, { expected, pValue }] = analysis.mups();
    expect(cells[1].slice(5)).toEqual(['UNEXPECTED', expected.toPrecision(10), pValue.toPrecision(10), '0.205']);
  });

  test('takes the bins of other counts that it is used with', async () => {
    const coarse = await countRows(rowsOf(lines), {
      attributes: attributesWith([50], ['under 50', 'older']),
      countColumn: 'people',
    });
    const { representation } = await findMups(coarse, { population: await fromCensus() });
    expect(representation.shares(['age'])[0].populationShare).toBeCloseTo(0.56, 12);
  });

  test('can be typed, and rules and decisions can name a value that only it has', async () => {
    const population = await readPopulation(counts, {
      tables: [{ shares: { sex: { Female: 45, Male: 45, Intersex: 10 } } }],
    });
    expect(population.warnings).toEqual([expect.stringContaining('only the population has "Intersex"')]);
    const decisions = [{ pattern: { sex: 'Intersex' }, verdict: 'MATERIAL', rationale: 'An example' }];
    const decided = await findMups(counts, { population, decisions });
    expect(decided.representation.shortfalls()).toMatchObject([
      { coverage: 0, status: 'MATERIAL', rationale: 'An example' },
    ]);
    expect(
      decided
        .highlights()
        .map(({ text }) => text)
        .filter((text) => text.includes('Intersex')),
    ).toEqual(['No row is Intersex, where the population would give 181: a gap that was judged material.']);
    const rules = [{ clauses: [{ attribute: 'sex', values: ['Intersex'] }] }];
    expect(shortfallsOf(await findMups(counts, { population, rules }))).toEqual([]);
    const excepting = [{ clauses: [{ attribute: 'sex', values: ['Intersex', 'Male'], negate: true }] }];
    await expect(findMups(counts, { population, rules: excepting })).rejects.toThrow('a clause cannot except it');
  });

  test('leaves uncompared a search of attributes that it lacks', async () => {
    const population = await readPopulation(counts, { tables: [{ shares: { sex: { Female: 50, Male: 50 } } }] });
    const analysis = await findMups(counts, { population, attributes: ['age'] });
    expect([shortfallsOf(analysis), analysis.representation.shareInGaps()]).toEqual([[], null]);
    expect(analysis.representation.enrolment().rows).toMatchObject([{ pattern: {}, coverage: 1810, expected: 1810 }]);
    expect(analysis.highlights().map(({ topic }) => topic)).toEqual(['RARE']);
  });

  test('can be rows, or another dataset, which is only a sample', async () => {
    const rows = [{ age: 30 }, { age: 50 }, { age: 70 }];
    const other = await countRows(rows, { attributes: attributesWith([40, 60], ['young', 'middle', 'old']).slice(1) });
    const [exact, sample] = await Promise.all(
      [{ rows }, { counts: other }].map((table) => readPopulation(counts, { tables: [table] })),
    );
    expect(shortfallsOf(await findMups(counts, { population: exact }))).toEqual([[{ age: 'old' }, 603]]);
    expect(shortfallsOf(await findMups(counts, { population: sample }))).toEqual([]);
  });

  test.each([
    [{ bytes: Buffer.from(census), weightColumn: 'weight' }, /no value in common/],
    [{ shares: { sex: { Female: -1 } } }, /cannot be negative/],
    [{ shares: { sx: { Female: 1 } } }, /Did you mean "sex"/],
    [{ shares: { sex: { Female: '51%' } } }, /a number for each value/],
    [{ file: 'a.csv', rows: [] }, /exactly one of/],
    [{ file: 'a.csv', weights: 'n' }, /"weights"/],
  ])('is refused with the cause: case %#', async (table, cause) => {
    const refused = readPopulation(counts, { tables: [table] });
    await expect(refused).rejects.toThrow(cause);
    await expect(refused).rejects.toBeInstanceOf(LacunaError);
  });
});
