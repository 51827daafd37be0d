import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { tableFromCodes } from '../../../src/coverage/count-table.js';
import { DecisionTree } from '../../../src/coverage/training/decision-tree.js';
import { checkImpactRequest, measureImpact } from '../../../src/coverage/training/impact.js';
import { MISSING } from '../../../src/coverage/pattern.js';
import { importTable } from '../../../src/ingest/import-table.js';
import { sourceFromBytes } from '../../../src/ingest/source.js';
import { compasAttributes, describeWithRealData, realFile } from '../../support/real-data.js';
import { allCombinations, attributesOf } from '../statuses/cases.js';

/** CART by its definition, on one row for each person. */
function predictNaively(rows, asked, sizes, inherited) {
  const countsOf = (some) =>
    Array.from({ length: sizes.at(-1) }, (_, label) => some.filter((row) => row.at(-1) === label).length);
  const counts = countsOf(rows);
  const label = counts[inherited] === Math.max(...counts) ? inherited : counts.indexOf(Math.max(...counts));
  const purity = (some) => countsOf(some).reduce((sum, count) => sum + count ** 2, 0) / some.length;
  const splits = sizes.slice(0, -1).flatMap((size, at) =>
    Array.from({ length: size }, (_, code) => [
      rows.filter((row) => row[at] === code),
      rows.filter((row) => row[at] !== code),
    ])
      .map((sides, code) => ({ sides, side: sides[asked[at] === code ? 0 : 1] }))
      .filter(({ sides }) => sides.every(({ length }) => length > 0))
      .map(({ sides, side }) => ({ side, score: purity(sides[0]) + purity(sides[1]) })),
  );
  if (counts[label] === rows.length || splits.length === 0) return label;
  const best = splits.reduce((first, next) => (next.score > first.score ? next : first));
  return predictNaively(best.side, asked, sizes, label);
}

test('the tree on counts predicts what a tree on rows does', () => {
  const sizes = [2, 3, 3, 3];
  const cells = allCombinations(attributesOf(sizes));
  const table = tableFromCodes(attributesOf(sizes), cells);
  const weights = fc.array(fc.constantFrom(0, 0, 0, 0, 1, 2, 5), { minLength: cells.length, maxLength: cells.length });
  fc.assert(
    fc.property(weights, (training) => {
      const rows = cells.flatMap((cell, at) => new Array(training[at]).fill(cell));
      const predictions = new DecisionTree(table).predict(Float64Array.from(training), table.counts, 0);
      expect([...predictions]).toEqual(cells.map((cell) => predictNaively(rows, cell, sizes, 0)));
    }),
    { numRuns: 40 },
  );
});

const attributes = [...attributesOf([2, 2]), { name: 'outcome', values: ['no', 'yes', MISSING] }];
const request = { conditions: [{ attribute: 'a0', value: 'v1' }], seed: 7, repeats: 10 };

/** Outside the group the label equals a1, and inside it is the opposite. */
const contrary = (scale) =>
  tableFromCodes(
    attributes,
    [
      [0, 0, 0],
      [0, 1, 1],
      [1, 0, 1],
      [1, 1, 0],
      [1, 1, 2],
    ],
    [450, 450, 50, 50, 7].map((rows) => rows * scale),
  );

test.each([1, 1e9])('a group unlike the rest is predicted wrongly until its rows are added (× %d)', (scale) => {
  const { points, ...sizes } = measureImpact(contrary(scale), request);
  expect(sizes).toEqual({
    groupRowCount: 100 * scale,
    heldOutRows: 20 * scale,
    unlabelledRows: 7 * scale,
    positiveLabel: 'yes',
  });
  expect(points.map(({ groupRows }) => groupRows / scale)).toEqual([0, 10, 20, 30, 40, 50, 60, 70, 80]);
  expect(points[0].groupAccuracy).toEqual({ mean: 0, low: 0, high: 0 });
  expect(points[0].overallAccuracy.mean).toBeCloseTo(0.9, 9);
  expect(points.at(-1)).toMatchObject({ groupAccuracy: { mean: 1 }, groupF1: { mean: 1 }, overallF1: { mean: 1 } });
});

test('one seed gives one result, with steps in order and progress up to 1', () => {
  const shares = [];
  const measure = (seed, onProgress) => measureImpact(contrary(1), { ...request, seed, steps: [2, 1, 2] }, onProgress);
  const result = measure(1, (share) => shares.push(share));
  expect(result.points.map(({ groupRows }) => groupRows)).toEqual([1, 2]);
  expect(measure(1)).toEqual(result);
  expect(measure(2)).not.toEqual(result);
  expect(shares).toEqual(Array.from({ length: 20 }, (_, at) => (at + 1) / 20));
});

test.each([
  [{ conditions: [] }, /pattern is empty/],
  [{ conditions: [{ attribute: 'outcome', value: 'yes' }] }, /is the label/],
  [{ conditions: [{ attribute: 'a0', value: 'V1' }] }, /Did you mean "v1"/],
  [{ seed: 0.5 }, /seed/],
  [{ repeats: 1 }, /repeats must be a whole number from 2/],
  [{ steps: [] }, /steps/],
  [{ steps: [-1] }, /steps/],
  [{ positiveLabel: 'yse' }, /Did you mean "yes"/],
  [{ positiveLabel: MISSING }, /left out/],
])('a bad request is refused (%#)', (change, message) => {
  expect(() => checkImpactRequest({ ...request, ...change }, attributes)).toThrow(
    expect.objectContaining({ code: 'BAD_USER_INPUT', message: expect.stringMatching(message) }),
  );
});

test('a label with one value, a group that is too small and a step that is too large are refused', () => {
  expect(() => checkImpactRequest(request, attributesOf([2, 1]))).toThrow(/needs 2 to 100 values and has 1/);
  expect(() => measureImpact(tableFromCodes(attributes, [[1, 0, 0]]), request)).toThrow(/a0 = v1 has 1\./);
  expect(() => measureImpact(contrary(1), { ...request, steps: [81] })).toThrow(/Use steps up to 80/);
});

describeWithRealData('COMPAS', () => {
  test('Hispanic women fare as the documentation says', async () => {
    const options = { attributes: compasAttributes, label: { name: 'has_priors' } };
    const { data } = await importTable(sourceFromBytes(readFileSync(realFile('compas.csv'))), options);
    const conditions = [
      { attribute: 'sex', value: 'Female' },
      { attribute: 'race', value: 'Hispanic' },
    ];
    const result = measureImpact(data.label.table, { conditions, seed: 1, repeats: 200, steps: [0, 20, 40, 60, 80] });
    const cell = ({ mean, low, high }) => `${mean.toFixed(2)} (${low.toFixed(2)}–${high.toFixed(2)})`;
    const lines = result.points.map(({ groupRows, ...scores }) =>
      [groupRows, ...Object.values(scores).map(cell)].join(' | '),
    );
    const page = readFileSync(new URL('../../../docs/reference/impact.md', import.meta.url), 'utf8').replace(
      / +/g,
      ' ',
    );
    expect(result).toMatchObject({ groupRowCount: 100, heldOutRows: 20 });
    for (const line of lines) expect(page).toContain(line);
  });
});
