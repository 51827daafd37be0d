import { mergeRows } from '../../../src/coverage/count-table.js';
import { dependenciesOf, highlightsOf } from '../../../src/coverage/findings/highlights.js';
import { GapEvidence, tallyKinds } from '../../../src/coverage/findings/kinds.js';
import { orderByPriority } from '../../../src/coverage/findings/priority.js';
import { forecastSearch } from '../../../src/coverage/findings/search-forecast.js';
import { suggestRules } from '../../../src/coverage/findings/suggested-rules.js';
import { UNEXPECTED } from '../../../src/coverage/findings/types.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { selectMups } from '../../../src/coverage/mup-selection.js';
import { conditionsOf, requirePattern } from '../../../src/coverage/pattern.js';
import { seededRandom } from '../../../src/coverage/random.js';
import { violatingRows } from '../../../src/coverage/statuses/rules.js';
import { compasAttributes, compasRules, describeWithRealData } from '../../support/real-data.js';
import { conditions, gapsOf, named, readAdult, readReal } from './runs.js';

const countsOf = ({ kinds, statuses }) => [
  kinds.length,
  ...tallyKinds(kinds, statuses)
    .slice(0, 2)
    .map(({ mupCount }) => mupCount),
];
const textsOf = (gaps) => highlightsOf(gaps).map(({ text }) => text);

function shuffled({ attributes, columns, counts }) {
  const random = seededRandom(1);
  const rows = Array.from(counts, (count, row) => new Array(count).fill(row)).flat();
  const shuffle = (column) => {
    const cells = Uint8Array.from(rows, (row) => column[row]);
    for (let at = cells.length - 1; at > 0; at--) {
      const other = Math.floor(random() * (at + 1));
      [cells[at], cells[other]] = [cells[other], cells[at]];
    }
    return cells;
  };
  return mergeRows({ attributes, columns: columns.map(shuffle), counts: new Float64Array(rows.length).fill(1) });
}

describeWithRealData('kinds of gap', () => {
  test('COMPAS', async () => {
    const table = await readReal('compas.csv', { attributes: compasAttributes });
    const gaps = gapsOf(table, { threshold: 10, unit: 'person' });
    expect(countsOf(gaps)).toEqual([65, 0, 3]);
    const married = requirePattern(conditions({ age: 'under 21', marital_status: 'Married' }), table.attributes);
    const { kind, expected, pValue } = new GapEvidence(table).of(married);
    expect([kind, expected.toFixed(1), pValue.toExponential(1)]).toEqual(['UNEXPECTED', '24.0', '1.6e-10']);
    expect(textsOf(gaps)[0]).toMatch(/^Only 1 person aged under 21 is Married, where 24 would be expected/);
    expect(textsOf(gapsOf(table, { threshold: 10, rules: compasRules })).join()).not.toMatch(
      /under 21 is Married|Unknown/,
    );
  });

  describe('Adult', () => {
    let gaps;
    beforeAll(async () => void (gaps = gapsOf(await readAdult())));

    test('has 19 rare values and 151 surprises, led by female husbands', () => {
      expect(countsOf(gaps)).toEqual([10_760, 19, 151]);
      const first = orderByPriority(gaps, { count: 20 })[19];
      const pattern = patternAt(gaps.mups, first);
      expect(conditionsOf(pattern, gaps.table.attributes)).toEqual(
        conditions({ relationship: 'Husband', sex: 'Female' }),
      );
      expect([gaps.mups.coverages[first], new GapEvidence(gaps.table).of(pattern).expected.toFixed(1)]).toEqual([
        1,
        '4364.2',
      ]);
      expect(textsOf(gaps)).toContain(
        'Only 1 row with relationship "Husband" is Female, where 4,364 would be expected: it may be an error.',
      );
    });

    test('suggests rules for exactly 40 gaps on 7 pairs of attributes', () => {
      const rules = suggestRules(gaps);
      const sum = (numbers) => numbers.reduce((total, number) => total + number);
      expect(sum(rules.map(({ gapCount }) => gapCount))).toBe(40);
      expect(sum(rules.map(({ clauses: [a, b] }) => a.values.length * b.values.length))).toBe(40);
      expect(new Set(rules.map(({ clauses }) => clauses.map(({ attribute }) => attribute).join())).size).toBe(7);
      expect(rules.length).toBeLessThan(15);
      for (const rule of rules) expect(rule.violatingRows).toBe(violatingRows(gaps.table, rule));
      expect(suggestRules(gapsOf(gaps.table, { rules, maxLevel: 2 }))).toEqual([]);
    });

    test('has no surprise once each column is shuffled', () => {
      const [mupCount, ...kinds] = countsOf(gapsOf(shuffled(gaps.table)));
      expect(kinds).toEqual([19, 0]);
      expect(Math.abs(mupCount - 20_500)).toBeLessThan(1000);
    });

    test('says what dropping the years of education would remove', async () => {
      const wider = gapsOf(await readAdult('years'));
      expect(dependenciesOf(wider)).toMatchObject([
        { attribute: 'years', determinedBy: 'education', mupsRemoved: wider.kinds.length - 10_760 },
      ]);
      expect(textsOf(wider).filter((text) => text.includes('years'))).toEqual([dependenciesOf(wider)[0].text]);
      expect(forecastSearch(wider.table, { threshold: 30 })).toBeUndefined();
    });
  });

  test('Blue Nile', async () => {
    const gaps = gapsOf(await readReal('bluenile.csv'), { threshold: 116 });
    expect(countsOf(gaps)).toEqual([4727, 0, 45]);
    const unexpectedAt = (level) =>
      selectMups(gaps.mups, { level, kinds: [UNEXPECTED] }, undefined, undefined, gaps.kinds).length;
    expect([2, 3].map(unexpectedAt)).toEqual([37, 8]);
  });

  test('bank marketing', async () => {
    const names = 'job marital education default housing loan contact month day_of_week previous poutcome y'.split(' ');
    expect(countsOf(gapsOf(await readReal('bank-additional.csv', { attributes: named(...names) })))).toEqual([
      11_673, 8, 48,
    ]);
  });

  test.each([
    [
      'compas.csv',
      [
        '"Native American" (17) and "Asian" (21)',
        '23 rows with age under 25 are Married, where 166',
        '117 rows with age 65 and over, only 9 are Hispanic',
        '33 rows are Widowed',
        'all 8 groups of sex by race have at least 30 rows: the smallest has 61',
      ],
    ],
    [
      'adult.data',
      [
        '8 rows with occupation "Priv-house-serv" are Male, where 100',
        '15 rows with education "Prof-school" are Black, where 55',
        '9 rows have occupation "Armed-Forces"',
        '21 rows with age under 25 have education "Masters", where 295',
        '311 rows with race "Amer-Indian-Eskimo", only 8 have age 65 and over',
      ],
    ],
    [
      'bank-additional.csv',
      [
        '1 row has education "illiterate"',
        '10 rows with age under 25 are married, where 60',
        '58 rows with age 65 and over are too few to split by education: all 8 groups are below 30',
        '6 rows with job "blue-collar" have education "university.degree", where 271',
        '98 rows with age under 25 are too few to split by job: all 12 groups are below 30',
      ],
    ],
  ])('%s opens on five findings that differ, with only the defaults', async (file, parts) => {
    const gaps = gapsOf(await readReal(file, { suggested: true }));
    expect(textsOf(gaps)).toEqual(parts.map((part) => expect.stringContaining(part)));
  });

  test("a search of all of AirBnB's amenities is foreseen to be long", async () => {
    const table = await readReal('airbnb-1000.csv');
    const { quickLevel } = forecastSearch(table, { threshold: 30 });
    expect(quickLevel).toBeGreaterThanOrEqual(3);
    expect(quickLevel).toBeLessThanOrEqual(6);
    expect(forecastSearch(table, { threshold: 30, maxLevel: quickLevel })).toBeUndefined();
  });
});
