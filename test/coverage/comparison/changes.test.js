import fc from 'fast-check';
import { coverageOf, tableFromCodes } from '../../../src/coverage/count-table.js';
import { CHANGE_KINDS, changesBetween } from '../../../src/coverage/comparison/changes.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { conditionsOf, findPattern, patternKey } from '../../../src/coverage/pattern.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';

/** Versions that differ in their rows, their domains, and the order of both attributes and values. */
const tables = fc
  .shuffledSubarray(['a', 'b', 'c'], { minLength: 3 })
  .chain((names) =>
    fc.tuple(
      ...names.map((name) =>
        fc.record({ name: fc.constant(name), values: fc.shuffledSubarray(['x', 'y', 'z'], { minLength: 2 }) }),
      ),
    ),
  )
  .chain((attributes) =>
    fc
      .array(fc.tuple(...attributes.map(({ values }) => fc.nat(values.length - 1))), { maxLength: 40, size: 'max' })
      .map((rows) => tableFromCodes(attributes, rows)),
  );

const conditionsIn = (list, attributes, length) =>
  Array.from({ length }, (_, at) => conditionsOf(patternAt(list, at), attributes));

test('changes agree with comparing the two lists by text', () => {
  const seen = new Set();
  fc.assert(
    fc.property(
      tables,
      tables,
      fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 2, maxLength: 2 }),
      (earlier, later, thresholds) => {
        const [before, after] = [earlier, later].map((table, at) => ({
          threshold: thresholds[at],
          attributes: table.attributes,
          mups: findMups(table, { threshold: thresholds[at] }).mups,
        }));
        const [was, is] = [before, after].map(({ mups, attributes }) =>
          conditionsIn(mups, attributes, mups.coverages.length),
        );
        const expected = new Map(is.map((conditions) => [patternKey(conditions), 'NEW']));
        for (const conditions of was) {
          const pattern = findPattern(conditions, later.attributes);
          const [meetsEarlier, meetsLater] = thresholds.map(
            (threshold) => pattern && coverageOf(later, pattern) >= threshold,
          );
          const gone = !pattern ? 'DROPPED' : !meetsLater ? 'SWALLOWED' : meetsEarlier ? 'CLOSED' : 'THRESHOLD_FELL';
          expected.set(patternKey(conditions), expected.has(patternKey(conditions)) ? 'PERSISTING' : gone);
        }
        const { union, kinds } = changesBetween(before, after, (pattern) => coverageOf(later, pattern));
        const patterns = conditionsIn(union, union.attributes, kinds.length);
        expect(new Map(patterns.map((conditions, at) => [patternKey(conditions), CHANGE_KINDS[kinds[at]]]))).toEqual(
          expected,
        );
        expect(patterns.map(({ length }) => length)).toEqual(
          union.levelCounts.flatMap((count, level) => new Array(count).fill(level)),
        );
        for (const kind of expected.values()) seen.add(kind);
      },
    ),
  );
  expect(seen).toEqual(new Set(CHANGE_KINDS));
});
