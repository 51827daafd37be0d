import fc from 'fast-check';
import { checkRules, violatingRows } from '../../../src/coverage/statuses/rules.js';
import { arbitraryCase, attributesOf, breaks, rowsOf, rule } from './cases.js';

const attributes = [
  { name: 'age', values: ['young', 'old'] },
  { name: 'status', values: ['Single', 'Married', 'Séparé'] },
];

test('rules come back with every field set, in the spelling of the version', () => {
  const typed = { description: ' Known ', ...rule(['status', ['Séparé'.normalize('NFD'), 'Séparé']]) };
  expect(checkRules([typed], attributes)).toEqual([
    { description: 'Known', clauses: [{ attribute: 'status', values: ['Séparé'], negate: false }] },
  ]);
  expect(checkRules([], attributes)).toEqual([]);
});

test.each([
  [[rule(['age', ['old']]), rule(['stats', ['Single']])], /^Rule 2: .*"stats".*Did you mean "status"/],
  [[{ description: 'Wed', ...rule(['status', ['maried']]) }], /^Rule 1 \("Wed"\): .*Did you mean "Married"/],
  [[rule()], /^Rule 1: It has no clauses/],
  [[rule(['age', []])], /^Rule 1: The clause on "age" has no values/],
  [[rule(['age', ['young', 'old']])], /^Rule 1 leaves no valid combination/],
  [
    [
      rule(['age', ['old']]),
      rule(['status', ['Séparé']]),
      rule(['age', ['young']], ['status', ['Single'], true]),
      rule(['status', ['Single']]),
    ],
    /^Rules 1, 3, 4 together leave no valid combination/,
  ],
])('bad rules are refused by name (%#)', (rules, message) => {
  expect(() => checkRules(rules, attributes)).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) }),
  );
});

/** No two of the attributes may share a value, and there is one value too few. */
function checkPigeonholes(holes) {
  const pigeons = attributesOf(new Array(holes + 1).fill(holes));
  const rules = pigeons.flatMap(({ name, values }, at) =>
    pigeons.slice(0, at).flatMap((other) => values.map((value) => rule([name, [value]], [other.name, [value]]))),
  );
  return checkRules(rules, pigeons);
}

test('a contradiction that only a search can find is refused', () => {
  expect(() => checkPigeonholes(4)).toThrow(/together leave no valid combination/);
});

test('rules too hard to decide end in an error, not in a guess', () => {
  expect(() => checkPigeonholes(13)).toThrow(expect.objectContaining({ code: 'LIMIT_EXCEEDED' }));
});

test('violating rows are those that meet every clause', () => {
  fc.assert(
    fc.property(arbitraryCase, ({ table, review }) => {
      for (const one of [...review.rules, rule(['gone', ['v0'], true])]) {
        const violating = rowsOf(table).filter(({ cells }) => breaks(cells, one));
        expect(violatingRows(table, one)).toBe(violating.reduce((sum, { count }) => sum + count, 0));
      }
    }),
  );
});
