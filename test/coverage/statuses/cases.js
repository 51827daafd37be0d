import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { ANY, conditionsOf, patternKey } from '../../../src/coverage/pattern.js';

export const attributesOf = (sizes) =>
  sizes.map((size, at) => ({ name: `a${at}`, values: Array.from({ length: size }, (_, code) => `v${code}`) }));

const product = (choices) =>
  choices.reduce((heads, options) => heads.flatMap((head) => options.map((option) => [...head, option])), [[]]);

export const allPatterns = (attributes) => product(attributes.map(({ values }) => [ANY, ...values.keys()]));
export const allCombinations = (attributes) => product(attributes.map(({ values }) => [...values.keys()]));

export const rule = (...clauses) => ({
  clauses: clauses.map(([attribute, values, negate]) => ({ attribute, values, negate })),
});

export const includes = (conditions, some) =>
  some.every((one) => conditions.some(({ attribute, value }) => attribute === one.attribute && value === one.value));

export const breaks = (row, { clauses }) =>
  clauses.every(({ attribute, values, negate }) =>
    row.some((cell) => cell.attribute === attribute && values.includes(cell.value) === !negate),
  );

/** Every valid combination, as conditions. */
export const validRows = (attributes, rules) =>
  allCombinations(attributes)
    .map((codes) => conditionsOf(codes, attributes))
    .filter((row) => !rules.some((one) => breaks(row, one)));

export const rowsOf = ({ attributes, columns, counts }) =>
  Array.from(counts, (count, row) => ({
    count,
    cells: attributes.map(({ name, values }, at) => ({ attribute: name, value: values[columns[at][row]] })),
  }));

/** Every pattern of the run with its coverage and status, straight from the definitions. */
export function judgeNaively(table, { versionAttributes, runAttributes, rules, decisions }) {
  const attributes = runAttributes.map((at) => versionAttributes[at]);
  const valid = validRows(versionAttributes, rules);
  const rows = rowsOf(table);
  return allPatterns(attributes).map((pattern) => {
    const conditions = conditionsOf(pattern, attributes);
    const above = decisions.filter((decision) => includes(conditions, decision.conditions));
    const own = above.find((decision) => decision.conditions.length === conditions.length);
    const inherited = above.some(({ verdict }) => verdict === 'IMMATERIAL') ? 'IMMATERIAL' : 'UNREVIEWED';
    return {
      pattern,
      conditions,
      own,
      coverage: rows.reduce((sum, { cells, count }) => sum + (includes(cells, conditions) ? count : 0), 0),
      status: valid.some((row) => includes(row, conditions)) ? (own?.verdict ?? inherited) : 'INFEASIBLE',
    };
  });
}

export function arbitraryRules(attributes, { maxRules, minClauses = 1 }) {
  const clause = fc.constantFrom(...attributes).chain(({ name, values }) =>
    fc.record({
      attribute: fc.constant(name),
      values: fc.subarray(values, { minLength: 1, maxLength: Math.max(1, values.length - 1) }),
      negate: fc.boolean(),
    }),
  );
  const one = fc.record({ clauses: fc.array(clause, { minLength: minClauses, maxLength: 3 }) });
  return fc.array(one, { maxLength: maxRules, size: 'max' });
}

/** A small table, a threshold, and a review whose rules leave some valid combination. */
export const arbitraryCase = fc
  .array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 4, size: 'max' })
  .chain((sizes) => {
    const attributes = attributesOf(sizes);
    const codes = (least) => fc.tuple(...sizes.map((size) => fc.integer({ min: least, max: size - 1 })));
    const decision = fc.record({
      conditions: fc
        .tuple(codes(0), fc.subarray([...sizes.keys()]))
        .map(([row, kept]) => conditionsOf(row, attributes).filter((_, at) => kept.includes(at))),
      verdict: fc.constantFrom('MATERIAL', 'IMMATERIAL'),
    });
    return fc.record({
      table: fc.array(fc.tuple(codes(0), fc.integer({ min: 1, max: 5 })), { maxLength: 20, size: 'max' }).map((rows) =>
        tableFromCodes(
          attributes,
          rows.map(([row]) => row),
          rows.map(([, weight]) => weight),
        ),
      ),
      threshold: fc.integer({ min: 1, max: 9 }),
      review: fc.record({
        versionAttributes: fc.constant(attributes),
        runAttributes: fc.shuffledSubarray([...sizes.keys()], { minLength: Math.max(1, sizes.length - 1) }),
        rules: arbitraryRules(attributes, { maxRules: 5 }).filter((rules) => validRows(attributes, rules).length > 0),
        decisions: fc
          .uniqueArray(decision, { maxLength: 4, selector: ({ conditions }) => patternKey(conditions) })
          .map((decisions) => decisions.map((one, at) => ({ id: `d${at}`, ...one }))),
      }),
    });
  });

export const plainReview = (attributes, more = {}) => ({
  versionAttributes: attributes,
  runAttributes: [...attributes.keys()],
  rules: [],
  decisions: [],
  ...more,
});
