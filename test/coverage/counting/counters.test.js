import fc from 'fast-check';
import { coverageOf, projectTable } from '../../../src/coverage/count-table.js';
import { CountStore } from '../../../src/coverage/counting/count-store.js';
import { CubeCounter, cubeShapeOf } from '../../../src/coverage/counting/cube-counter.js';
import { cellsOf, tableOf } from '../../../src/coverage/counting/joint-cells.js';
import { IndexCounter } from '../../../src/coverage/counting/index-counter.js';
import { Marginals } from '../../../src/coverage/counting/marginals.js';
import { MergingCounter } from '../../../src/coverage/counting/merging-counter.js';
import { ANY, domainSizesOf, levelOf } from '../../../src/coverage/pattern.js';
import { seededRandom } from '../../../src/coverage/random.js';
import { anyTable, randomTable, sizesOf } from '../search/tables.js';
import { allPatterns } from '../statuses/cases.js';

test('all counters give what a scan gives, batch after batch', () => {
  const tables = anyTable(sizesOf([1, 2, 3, 7], 1, 6), 60);
  fc.assert(
    fc.property(tables, fc.constantFrom(1, 10, 100, 2 ** 15), fc.integer(), (table, mostCells, seed) => {
      const sizes = domainSizesOf(table.attributes);
      const random = seededRandom(seed);
      const below = (count) => Math.floor(random() * count);
      const counters = [
        new IndexCounter(table),
        new MergingCounter(table),
        new CubeCounter(table, cubeShapeOf(sizes, mostCells)),
      ];
      for (let batch = 0; batch < 2; batch++) {
        const wanted = Array.from({ length: 80 }, () => {
          const pattern = sizes.map((size) => below(size + 1) - 1);
          const dropped = [...pattern.keys()].filter((at) => pattern[at] !== ANY && random() < 0.4).slice(0, 2);
          for (const counter of counters) {
            counter.focus(pattern);
            counter.ask(...dropped);
          }
          return coverageOf(
            table,
            pattern.map((code, at) => (dropped.includes(at) ? ANY : code)),
          );
        });
        for (const counter of counters) expect([...counter.answers()]).toEqual(wanted);
      }
    }),
    { numRuns: 60 },
  );
});

test('the store keeps its counts as it grows', () => {
  const store = new CountStore(2);
  const keys = Array.from({ length: 10_000 }, (_, at) => Int32Array.of((at % 100) << 25, Math.floor(at / 100)));
  keys.forEach((key, at) => store.set(key, at));
  expect(keys.filter((key, at) => store.get(key) !== at)).toEqual([]);
  expect(store.get(Int32Array.of(1, 1))).toBe(-1);
});

test('marginals give what a scan gives, for the patterns that they take', () => {
  fc.assert(
    fc.property(anyTable(sizesOf([3, 5, 6], 3, 4), 3000), (table) => {
      const marginals = new Marginals(table);
      for (const level of [2, 4]) {
        const patterns = allPatterns(table.attributes).filter((pattern) => levelOf(pattern) <= level);
        const answers = new Float64Array(patterns.length).fill(-1);
        const left = new Set(marginals.count(answers, (at) => patterns[at]));
        expect([...answers]).toEqual(patterns.map((pattern, at) => (left.has(at) ? -1 : coverageOf(table, pattern))));
        if (level === 4) expect(left.size).toBeLessThan(patterns.length);
      }
    }),
    { numRuns: 15 },
  );
});

test('a joint table is the projection on its attributes, however they pack into bytes', () => {
  const sizes = fc.constantFrom([2, 3, 5, 7], [16, 16, 2], [17, 17, 17, 17], [300, 2, 3], [1, 256]);
  fc.assert(
    fc.property(anyTable(sizes, 50), (table) => {
      const set = [...table.attributes.keys()];
      const { columns, counts } = tableOf(cellsOf(table, set), table, set);
      const wanted = projectTable(table, set);
      expect([...columns, counts].map((numbers) => [...numbers])).toEqual(
        [...wanted.columns, wanted.counts].map((numbers) => [...numbers]),
      );
    }),
    { numRuns: 30 },
  );
});

test('merging counts patterns of two words, and suffixes too many for a table of pairs', () => {
  const table = randomTable({ sizes: [3000, 2000, 2500, 9], rows: 4000, seed: 1, skew: 1, echo: 0.3, maxWeight: 5 });
  const counter = new MergingCounter(table);
  const patterns = Array.from({ length: 320 }, (_, at) =>
    table.columns.map((column, bit) => ((at >> bit) & 1 ? column[11 * at] : ANY)),
  );
  for (const pattern of patterns) {
    counter.focus(pattern);
    counter.ask();
  }
  expect([...counter.answers()]).toEqual(patterns.map((pattern) => coverageOf(table, pattern)));
});
