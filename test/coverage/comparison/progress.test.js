import fc from 'fast-check';
import { changesBetween, CHANGE_KINDS } from '../../../src/coverage/comparison/changes.js';
import { GAP_ORIGINS, NO_ORIGIN, originsOf } from '../../../src/coverage/comparison/origins.js';
import { progressBetween, progressOf } from '../../../src/coverage/comparison/progress.js';
import { coverageOf, mergeRows } from '../../../src/coverage/count-table.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { conditionsOf, patternText } from '../../../src/coverage/pattern.js';
import { isOpen } from '../../../src/coverage/statuses/types.js';
import { gapsOf, tableOfLines } from '../findings/runs.js';
import { arbitraryCase, judgeNaively } from '../statuses/cases.js';

const levels = fc.integer({ min: 1, max: 4 });

test('progress counts every group that is neither ruled out nor waived', () => {
  fc.assert(
    fc.property(arbitraryCase, levels, (basis, level) => {
      const groups = judgeNaively(basis.table, basis.review).filter(
        ({ conditions, status }) => conditions.length > 0 && conditions.length <= level && isOpen(status),
      );
      const lacks = groups.map(({ coverage }) => basis.threshold - coverage).filter((lack) => lack > 0);
      expect(progressOf(basis, level)).toMatchObject({
        groupCount: groups.length,
        openCount: lacks.length,
        rowsShort: lacks.reduce((sum, lack) => sum + lack, 0),
      });
    }),
  );
});

test('adding rows never worsens it', () => {
  const added = fc.array(
    fc.tuple(fc.array(fc.nat(11), { minLength: 4, maxLength: 4 }), fc.integer({ min: 1, max: 9 })),
  );
  fc.assert(
    fc.property(arbitraryCase, levels, added, (basis, level, rows) => {
      const { attributes, columns, counts } = basis.table;
      const table = mergeRows({
        attributes,
        columns: columns.map((column, at) =>
          Uint8Array.of(...column, ...rows.map(([codes]) => codes[at] % attributes[at].values.length)),
        ),
        counts: Float64Array.of(...counts, ...rows.map(([, count]) => count)),
      });
      const [before, after] = [basis, { ...basis, table }].map((one) => progressOf(one, level));
      expect([after.level, after.groupCount]).toEqual([before.level, before.groupCount]);
      expect(after.coveredShare).toBeGreaterThanOrEqual(before.coveredShare);
      expect(after.rowsShort).toBeLessThanOrEqual(before.rowsShort);
      expect(progressBetween(basis, { ...basis, table }).text).not.toMatch(/down|rose|against/);
    }),
  );
});

const run = (lines, threshold = 10) => gapsOf(tableOfLines(['site', 'sex'], lines), { threshold });
const earlier = run([
  ['a', 'F', 40],
  ['a', 'M', 12],
  ['b', 'F', 2],
  ['b', 'M', 1],
  ['c', 'F', 15],
  ['c', 'M', 40],
]);

test('closing a gap reads as progress, although more gaps come into view', () => {
  const later = run([
    ['a', 'F', 40],
    ['a', 'M', 12],
    ['b', 'F', 6],
    ['b', 'M', 5],
    ['c', 'F', 15],
    ['c', 'M', 40],
  ]);
  expect([earlier.kinds.length, later.kinds.length]).toEqual([1, 2]);
  expect(progressBetween(earlier, later).text).toBe(
    '9 of 11 groups of up to 2 attributes have enough rows, up from 8.',
  );
});

test('each new gap has its origin', () => {
  const later = run(
    [
      ['d', 'F', 1],
      ['a', 'F', 40],
      ['a', 'M', 9],
      ['b', 'F', 30],
      ['b', 'M', 5],
      ['c', 'F', 15],
      ['c', 'M', 40],
    ],
    20,
  );
  const [before, after] = [earlier, later].map(({ table, mups, threshold }) => ({
    attributes: table.attributes,
    mups,
    threshold,
  }));
  const [inBefore, inAfter] = [earlier, later].map(
    ({ table }) =>
      (pattern) =>
        coverageOf(table, pattern),
  );
  const changes = changesBetween(before, after, inAfter);
  const origins = Array.from(originsOf(changes, before, after, inBefore, inAfter), (origin, index) => [
    patternText(conditionsOf(patternAt(changes.union, index), changes.union.attributes)),
    origin === NO_ORIGIN ? CHANGE_KINDS[changes.kinds[index]] : GAP_ORIGINS[origin],
  ]);
  expect(Object.fromEntries(origins)).toEqual({
    'site = b': 'CLOSED',
    'site = d': 'NEW_VALUE',
    'site = a, sex = M': 'LOST_COVERAGE',
    'site = b, sex = M': 'CAME_INTO_VIEW',
    'site = c, sex = F': 'THRESHOLD_ROSE',
  });
});
