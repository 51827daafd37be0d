import fc from 'fast-check';
import { coverageOf } from '../../../src/coverage/count-table.js';
import { dependenciesOf, headlineOf, highlightsOf } from '../../../src/coverage/findings/highlights.js';
import { countClause } from '../../../src/coverage/findings/highlights/phrases.js';
import { runTableOf } from '../../../src/coverage/findings/types.js';
import { findPattern } from '../../../src/coverage/pattern.js';
import { Review } from '../../../src/coverage/statuses/review.js';
import { isOpen } from '../../../src/coverage/statuses/types.js';
import { arbitraryCase, rule } from '../statuses/cases.js';
import { conditions, decision, gapsOf, tableOfLines } from './runs.js';

const textsOf = (gaps, first) => highlightsOf(gaps, first).map(({ text }) => text);

const staff = tableOfLines(
  ['sex', 'job'],
  [
    ['Female', 'nurse', 900],
    ['Male', 'nurse', 12],
    ['Female', 'porter', 100],
    ['Male', 'porter', 900],
    ['Female', 'cook', 20],
    ['Male', 'cook', 25],
    ['Female', 'chaplain', 3],
    ['Male', 'driver', 0],
  ],
);

test('gaps with one cause make one sentence', () => {
  const gaps = gapsOf(staff);
  expect(headlineOf(gaps)).toBe(
    '2 rare values and 1 unexpected gap stand out among the groups below 30 rows. 2 more gaps are thin.',
  );
  expect(highlightsOf(gaps)).toEqual([
    {
      topic: 'UNEXPECTED',
      text: 'Only 12 rows with job "nurse" are Male, where 436 would be expected.',
      patterns: [conditions({ sex: 'Male', job: 'nurse' })],
    },
    {
      topic: 'RARE',
      text: '2 of the 5 values of job have fewer than 30 rows: "driver" (none) and "chaplain" (3).',
      patterns: [conditions({ job: 'driver' }), conditions({ job: 'chaplain' })],
    },
    {
      topic: 'THIN',
      text: 'Of the 45 rows with job "cook", only 20 are Female, so a rate among those is known only to ±22 points.',
      patterns: [conditions({ sex: 'Female', job: 'cook' }), conditions({ sex: 'Male', job: 'cook' })],
    },
  ]);
});

test("they follow today's statuses, and say people where rows are people", () => {
  const decisions = [decision({ sex: 'Male', job: 'cook' }, 'MATERIAL'), decision({ job: 'nurse' }, 'IMMATERIAL')];
  expect(textsOf(gapsOf(staff, { decisions, rules: [rule(['job', ['driver']])], unit: 'person' }))).toEqual([
    'Only 25 people with job "cook" are Male, a gap that was judged material.',
    'Only 3 people have job "chaplain", and a group needs 30.',
    'Of the 45 people with job "cook", only 20 are Female, so a rate among those is known only to ±22 points.',
  ]);
});

test('two attributes that can be crossed with no gap are named, if the search went that far', () => {
  const lines = ['F', 'M'].flatMap((sex) =>
    ['a', 'b', 'c'].flatMap((site) => [
      [sex, 'White', site, site === 'c' && sex === 'F' ? 8 : 60],
      [sex, 'Black', site, site === 'a' ? 40 : 2],
    ]),
  );
  const gaps = gapsOf(tableOfLines(['sex', 'race', 'site'], [...lines, ['F', 'Maori', 'a', 3]]), { maxLevel: 2 });
  expect(textsOf(gaps)).toContain(
    'Rare values aside, all 4 groups of sex by race have at least 30 rows: the smallest has 44.',
  );
  expect(textsOf(gapsOf(gaps.table, { maxLevel: 1 })).join()).not.toContain('groups of');
});

test('a protected group that falls apart when split makes one sentence, which counts its rare values too', () => {
  const sites = ['a', 'b', 'c', 'd', 'e'];
  const lines = sites.flatMap((site) => [
    ['White', site, site === 'a' ? 800 : 400],
    ['Black', site, site === 'a' ? 40 : 20],
  ]);
  const gaps = gapsOf(tableOfLines(['race', 'site'], [...lines, ['White', 'f', 5]]));
  expect(highlightsOf(gaps).filter(({ topic }) => topic === 'THIN')).toEqual([
    {
      topic: 'THIN',
      text: 'The 120 rows with race "Black" are too few to split by site: 5 of 6 groups are below 30.',
      patterns: sites.slice(1).map((site) => conditions({ race: 'Black', site })),
    },
  ]);
});

test('a thin gap keeps its first wording after a sentence on a split, which it does not echo', () => {
  const lines = ['a', 'b', 'c', 'd', 'e'].flatMap((site) => [
    ['White', site, 400],
    ['Black', site, 20],
  ]);
  const table = tableOfLines(['race', 'site'], [...lines, ['White', 'f', 60], ['Black', 'f', 3]]);
  expect(textsOf(gapsOf(table)).slice(0, 2)).toEqual([
    'The 103 rows with race "Black" are too few to split by site: all 6 groups are below 30.',
    'Of the 63 rows with site "f", only 3 are Black, so the data says next to nothing about that group.',
  ]);
});

test('a surprise that the population shares says so', () => {
  const people = (maleNurses) => [
    ['Female', 'nurse', 900],
    ['Male', 'nurse', maleNurses],
    ['Female', 'porter', 100],
    ['Male', 'porter', 900],
  ];
  const said = (maleNurses) => {
    const population = { floor: 0.8, tables: [tableOfLines(['sex', 'job'], people(maleNurses))] };
    return textsOf(gapsOf(tableOfLines(['sex', 'job'], people(4)), { population }), 9);
  };
  const start = 'Only 4 rows with job "nurse" are Male, where 429 would be expected';
  expect(said(3)).toContain(`${start}, but the population has as few.`);
  expect(said(6)).toContain(`${start}: they may be errors.`);
});

test('with nothing open, they say so', () => {
  const settled = gapsOf(staff, { decisions: [decision({}, 'IMMATERIAL')], rules: [rule(['job', ['driver']])] });
  expect([headlineOf(settled), ...textsOf(settled)]).toEqual([
    'No gap is open at a threshold of 30 rows.',
    '1 gap is ruled out and 4 gaps are waived, and none is left open.',
  ]);
  const full = tableOfLines(
    ['sex', 'site'],
    [
      ['F', 'a', 40],
      ['M', 'a', 50],
      ['F', 'b', 60],
      ['M', 'b', 70],
    ],
  );
  expect(textsOf(gapsOf(full))).toEqual([
    'Every group has at least 30 rows, and the least common value, site "a", has 90.',
  ]);
  expect(textsOf(gapsOf(full, { threshold: 221 }))).toEqual(['The data has 220 rows in all, and a group needs 221.']);
});

test('a material gap under a waiver is not passed off as nothing open', () => {
  const decisions = [decision({}, 'IMMATERIAL'), decision({ sex: 'Male', job: 'chaplain' }, 'MATERIAL')];
  const gaps = gapsOf(staff, { decisions });
  expect([headlineOf(gaps), ...textsOf(gaps)]).toEqual([
    '1 material gap is still open.',
    'No row with job "chaplain" is Male, a gap that was judged material.',
  ]);
});

test('shortfalls lead, under the share of the population that is in a gap', () => {
  const population = {
    floor: 0.8,
    tables: [
      tableOfLines(
        ['job', 'sex'],
        [
          ['nurse', 'Female', 40],
          ['porter', 'Male', 40],
          ['clerk', 'Male', 20],
        ],
      ),
    ],
  };
  const gaps = gapsOf(staff, { population });
  expect(headlineOf(gaps)).toBe('20% of the people that this data is meant for are in a group with too few rows.');
  expect(textsOf(gaps, 1)).toEqual(['No row has job "clerk", where the population would give 392.']);
});

test.each([
  [{ age: 'under 21', marital: 'Married' }, 1, 'person', 'Only 1 person aged under 21 is Married'],
  [{ age: '18-24' }, 2, 'person', 'Only 2 people are aged 18-24'],
  [{ sex: 'F', race: 'Other' }, 0, 'row', 'No row with sex "F" has race "Other"'],
  [{ spouse_sex: 'Female', smoker: '(missing)' }, 3, 'row', 'Only 3 rows with spouse_sex "Female" have smoker missing'],
  [{ 'column 5': '14', sex: 'yes' }, 1200, 'row', 'Only 1,200 rows with 14 in column 5 have sex "yes"'],
  [{ note: `a\n\u001b${'b'.repeat(99)}` }, 1, 'row', `Only 1 row has note "a ${'b'.repeat(37)}…"`],
])('%j reads as English', (pattern, rows, unit, text) => {
  expect(countClause(conditions(pattern), rows, unit)).toBe(text);
});

test('any run has a highlight, and one about gaps names only open ones, each once', () => {
  fc.assert(
    fc.property(arbitraryCase, fc.constantFrom(undefined, 0, 1, 2), ({ table, threshold, review }, maxLevel) => {
      const gaps = gapsOf(table, { threshold, review, maxLevel });
      const highlights = highlightsOf(gaps, 20);
      const runTable = runTableOf(gaps);
      expect(highlights.length).toBeGreaterThan(0);
      expect(highlightsOf(gaps, 2)).toEqual(highlights.slice(0, 2));
      for (const text of [headlineOf(gaps), ...highlights.map(({ text }) => text)]) {
        expect(text).toMatch(/^[A-Z\d].*\.$/);
        expect(text).not.toMatch(/undefined|NaN|Infinity|\b1 (rows|gaps)| {2}/);
      }
      const named = highlights
        .filter(({ topic }) => !['COVERED', 'DEPENDENCE'].includes(topic))
        .flatMap(({ patterns }) => patterns);
      expect(new Set(named.map((one) => JSON.stringify(one))).size).toBe(named.length);
      for (const pattern of named.map((one) => findPattern(one, runTable.attributes))) {
        expect(coverageOf(runTable, pattern)).toBeLessThan(threshold);
        expect(isOpen(new Review(review).judge(pattern).status)).toBe(true);
      }
    }),
    { numRuns: 200 },
  );
});

describe('dependencies', () => {
  const lines = (strays) => [
    ['Leeds', 'north', 'F', 200],
    ['York', 'north', 'M', 200],
    ['Bath', 'south', 'F', 200],
    ['Bath', 'south', 'M', 200],
    ['Leeds', 'south', 'M', strays],
  ];
  const of = (strays) => gapsOf(tableOfLines(['city', 'region', 'sex'], lines(strays)));

  test('a run without the attribute has that many fewer MUPs', () => {
    const gaps = of(8);
    const without = gapsOf(gaps.table, { review: { ...gaps.review, runAttributes: [0, 2] } });
    expect(dependenciesOf(gaps)).toEqual([
      {
        attribute: 'region',
        determinedBy: 'city',
        mupsRemoved: gaps.kinds.length - without.kinds.length,
        text: 'The value of city nearly determines region (in 99% of rows), so dropping region would remove 3 of the 5 gaps.',
      },
    ]);
  });

  test('a strong association is none, and nor is a column with a value for each row', () => {
    expect(dependenciesOf(of(60))).toEqual([]);
    const ids = Array.from({ length: 40 }, (_, id) => [`p${id}`, id % 2 ? 'F' : 'M', 1]);
    expect(dependenciesOf(gapsOf(tableOfLines(['id', 'sex'], ids)))).toEqual([]);
  });
});
