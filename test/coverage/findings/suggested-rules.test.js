import fc from 'fast-check';
import { coverWithBoxes } from '../../../src/coverage/findings/boxes.js';
import { ruleAgainst, suggestRules } from '../../../src/coverage/findings/suggested-rules.js';
import { plainReview } from '../statuses/cases.js';
import { conditions, decision, gapsOf, tableOfLines } from './runs.js';

const ward = (pregnantMen) =>
  tableOfLines(
    ['sex', 'ward'],
    [
      ['F', 'labour', 1000],
      ['F', 'antenatal', 1000],
      ['F', 'general', 1000],
      ['M', 'labour', pregnantMen],
      ['M', 'general', 3000],
    ],
  );

test('one rule covers the gaps that are probably impossible, with the rows against it', () => {
  expect(suggestRules(gapsOf(ward(5)))).toEqual([
    {
      clauses: [
        { attribute: 'sex', values: ['M'], negate: false },
        { attribute: 'ward', values: ['labour', 'antenatal'], negate: false },
      ],
      text: 'sex is M and ward is one of labour, antenatal',
      violatingRows: 5,
      gapCount: 2,
      source: 'DATA',
      reason: 'The data has 5 rows in these 2 groups, where 1,003 would be expected.',
      violations: [{ conditions: conditions({ sex: 'M', ward: 'labour' }), rows: 5 }],
    },
  ]);
});

test('the contradicting rows are given whole, with the attributes that the run leaves out', () => {
  const table = tableOfLines(
    ['sex', 'ward', 'clerk'],
    [
      ['F', 'labour', 'a', 1000],
      ['M', 'general', 'a', 1000],
      ['M', 'labour', 'b', 2],
    ],
  );
  const review = plainReview(table.attributes, { runAttributes: [0, 1] });
  expect(suggestRules(gapsOf(table, { review })).flatMap(({ violations }) => violations)).toEqual([
    { conditions: conditions({ sex: 'M', ward: 'labour', clerk: 'b' }), rows: 2 },
  ]);
});

test('a gap with over a hundredth of its expected rows, or that is no longer open, is left out', () => {
  const textsOf = (...run) => suggestRules(gapsOf(...run)).map(({ text }) => text);
  const labour = { sex: 'M', ward: 'labour' };
  const rest = ['sex is M and ward is antenatal'];
  expect(textsOf(ward(6))).toEqual(rest);
  expect(textsOf(ward(0), { decisions: [decision(labour, 'IMMATERIAL')] })).toEqual(rest);
  expect(textsOf(ward(0), { rules: [ruleAgainst(conditions(labour))] })).toEqual(rest);
});

test('a gap that nobody in the population belongs to is offered, but not one that it does not name', () => {
  const table = tableOfLines(
    ['age'],
    [
      ['child', 2],
      ['adult', 90],
      ['old', 4],
      ['Adlut', 1],
    ],
  );
  const population = {
    floor: 0.8,
    tables: [
      tableOfLines(
        ['age'],
        [
          ['child', 0],
          ['adult', 70.5],
          ['old', 29.5],
        ],
      ),
    ],
  };
  expect(suggestRules(gapsOf(table, { population }))).toMatchObject([
    { text: 'age is child', source: 'POPULATION', violatingRows: 2 },
  ]);
});

test('boxes hold exactly the patterns given, each once', () => {
  const code = fc.integer({ min: -1, max: 2 });
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.tuple(code, code, code), { selector: String, maxLength: 40, size: 'max' }),
      (patterns) => {
        const boxes = coverWithBoxes(patterns.map((pattern) => ({ pattern })));
        const inside = ({ codes: [as, bs, cs] }) =>
          as.flatMap((a) => bs.flatMap((b) => cs.map((c) => `${a},${b},${c}`))).sort();
        expect(boxes.flatMap(inside).sort()).toEqual(patterns.map(String).sort());
        for (const box of boxes) expect(box.cells.map(({ pattern }) => String(pattern)).sort()).toEqual(inside(box));
      },
    ),
  );
});
