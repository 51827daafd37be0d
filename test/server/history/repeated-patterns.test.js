import fc from 'fast-check';
import { unionOfMups } from '../../../src/coverage/comparison/union.js';
import { projectTable } from '../../../src/coverage/count-table.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { Review } from '../../../src/coverage/statuses/review.js';
import { unite } from '../../../src/server/history/history.thread.js';
import { statusCodesOf } from '../../../src/server/review/status-memo.js';
import { KeySet } from '../../../src/server/runs/key-set.js';
import { arbitraryCase } from '../../coverage/statuses/cases.js';

/** Lists that overlap, as those of successive versions do. */
function runsOf({ table, review, threshold }) {
  const own = projectTable(table, review.runAttributes);
  return [0, 1, 0, 3].map((more) => ({
    attributes: own.attributes,
    mups: findMups(own, { threshold: threshold + more }).mups,
  }));
}

test.each([1, 3])('keys of %i words keep their numbers while the set grows', (words) => {
  const count = 5000;
  // Only the top bits of the last word differ, as they do in packed patterns.
  const keys = Uint32Array.from({ length: count * words }, (_, at) =>
    at % words === words - 1 ? Math.floor(at / words) << 19 : 7,
  );
  const set = new KeySet(words);
  const numbers = [...new Array(count).keys()];
  for (let pass = 0; pass < 2; pass++) expect(numbers.map((index) => set.add(keys, index))).toEqual(numbers);
  expect(set.keys.subarray(0, set.size * words)).toEqual(keys);
});

test('statuses that are remembered from other lists are those that judging gives', () => {
  fc.assert(
    fc.property(arbitraryCase, (given) => {
      const review = new Review(given.review);
      for (const { mups } of runsOf(given)) expect(statusCodesOf(review, mups)).toEqual(review.statusesOf(mups));
    }),
  );
});

test('a history that is built in batches, over changing domains, is the union of its runs', () => {
  const patternsOf = ({ attributes, levelCounts, keys }) => [attributes, levelCounts, [...keys]];
  fc.assert(
    fc.property(arbitraryCase, (given) => {
      const runs = runsOf(given);
      runs[1].attributes = runs[1].attributes.map(({ name, values }) => ({ name, values: values.with(0, 'new') }));
      expect(patternsOf(unite(runs.slice(2), unite(runs.slice(0, 2))))).toEqual(patternsOf(unionOfMups(runs)));
      expect(patternsOf(unite(runs))).toEqual(patternsOf(unionOfMups(runs)));
    }),
  );
});
