import fc from 'fast-check';
import { projectTable } from '../../../src/coverage/count-table.js';
import { classifyMups } from '../../../src/coverage/findings/kinds.js';
import { orderByPriority } from '../../../src/coverage/findings/priority.js';
import { patternAt } from '../../../src/coverage/mup-list.js';
import { selectMups } from '../../../src/coverage/mup-selection.js';
import { conditionsOf, patternKey } from '../../../src/coverage/pattern.js';
import { findMups } from '../../../src/coverage/search/find-mups.js';
import { lowestOpenLevel } from '../../../src/coverage/status-tally.js';
import { isOpen, MUP_STATUSES } from '../../../src/coverage/statuses/types.js';
import { priorityPage } from '../../../src/server/review/priority.thread.js';
import { coveredLevelOf, statusesAfter, statusesOf } from '../../../src/server/review/statuses.thread.js';
import { allPatterns, arbitraryCase, judgeNaively } from '../../coverage/statuses/cases.js';

let moments = 0;

const pack = ({ rules, decisions, ...attributes }) => ({
  ...attributes,
  key: `${moments++}`,
  json: Buffer.from(JSON.stringify({ rules, decisions })),
});

const mupsOf = ({ table, review, threshold }) =>
  findMups(projectTable(table, review.runAttributes), { threshold }).mups;

const anyBatches = fc.array(
  fc.array(fc.tuple(fc.nat(), fc.constantFrom('MATERIAL', 'IMMATERIAL', 'IMMATERIAL', 'UNDECIDED')), { maxLength: 4 }),
  { minLength: 3, maxLength: 8 },
);

test('statuses and the covered level, carried from one decision to the next, are those of the definitions', () => {
  fc.assert(
    fc.property(arbitraryCase, anyBatches, (given, batches) => {
      const { table, threshold } = given;
      const mups = mupsOf(given);
      const attributes = given.review.versionAttributes;
      // Broad patterns twice over, so that waivers are often made and lifted above the MUPs.
      const all = allPatterns(attributes).map((pattern) => conditionsOf(pattern, attributes));
      const pools = [all, all.filter(({ length }) => length <= 1)];
      const standing = new Map();
      let statuses = statusesOf(pack({ ...given.review, decisions: [] }), mups);
      let [number, covered] = [0, undefined];
      for (const batch of batches) {
        const changes = batch.map(([choice, verdict]) => {
          const pool = pools[choice % 2];
          const conditions = pool[(choice >> 1) % pool.length];
          const key = patternKey(conditions);
          const wasWaived = standing.get(key)?.verdict === 'IMMATERIAL';
          standing.delete(key);
          number++;
          if (verdict !== 'UNDECIDED') standing.set(key, { id: `d${number}`, number, conditions, verdict });
          return { conditions, wasWaived, isWaived: verdict === 'IMMATERIAL' };
        });
        const review = { ...given.review, decisions: [...standing.values()] };
        const packed = pack(review);
        statuses = statusesAfter(packed, mups, statuses.codes, changes) ?? statuses;
        const run = { table, threshold, lowestOpenMupLevel: lowestOpenLevel(statuses.tally) };
        covered = coveredLevelOf(packed, run, number, covered);

        const naive = judgeNaively(table, review);
        const statusOf = new Map(naive.map(({ pattern, status }) => [`${pattern}`, status]));
        expect(Array.from(statuses.codes, (code) => MUP_STATUSES[code])).toEqual(
          Array.from(statuses.codes, (_, index) => statusOf.get(`${patternAt(mups, index)}`)),
        );
        const open = naive.filter(({ coverage, status }) => coverage < threshold && isOpen(status));
        expect(covered.level).toBe(
          Math.min(review.runAttributes.length, ...open.map(({ conditions }) => conditions.length - 1)),
        );
      }
    }),
    { numRuns: 150 },
  );
});

test('pages by priority, reached by cursor or by skipping, make up the whole order', () => {
  const anyFilter = fc.record(
    { statuses: fc.subarray([0, 1, 2, 3]), kinds: fc.subarray([0, 1, 2]), level: fc.nat(3) },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(arbitraryCase, anyFilter, fc.integer({ min: 1, max: 4 }), (given, filter, first) => {
      const mups = mupsOf(given);
      const packed = pack(given.review);
      const kinds = classifyMups(projectTable(given.table, given.review.runAttributes), mups);
      const gaps = { ...given, mups, kinds, statuses: statusesOf(packed, mups).codes };
      const order = orderByPriority(gaps);
      const expected = Array.from(selectMups(mups, filter, gaps.statuses, order, kinds), (place) => order[place]);
      if (order.length === 0) return;
      // Each page has a key of its own, as if another thread made it.
      const pageAt = (range) =>
        priorityPage(`${moments++}`, { ...gaps, versionId: packed.key, review: packed }, filter, { first, ...range });
      let after;
      for (let start = 0; start <= expected.length; start += first) {
        for (const page of [pageAt({ skip: start }), pageAt({ after, skip: 0 })]) {
          expect([page.total, page.start]).toEqual([expected.length, start]);
          expect(page.entries.map(({ index }) => index)).toEqual(expected.slice(start, start + first));
        }
        after = pageAt({ skip: start }).entries.at(-1)?.key;
      }
    }),
    { numRuns: 200 },
  );
});
