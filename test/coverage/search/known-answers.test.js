import { readFileSync } from 'node:fs';
import { range } from '../../../bench/search/synthetic.js';
import { conditionsOf, patternText } from '../../../src/coverage/pattern.js';
import { ALGORITHMS } from '../../../src/coverage/search/types.js';
import { importTable } from '../../../src/ingest/import-table.js';
import { sourceFromBytes } from '../../../src/ingest/source.js';
import { compasAttributes, describeWithRealData, realFile } from '../../support/real-data.js';
import { fingerprint, METHODS, unpack } from './tables.js';

async function read(file, options) {
  return (await importTable(sourceFromBytes(readFileSync(realFile(file))), options)).data.table;
}

const named = (names) => ({ attributes: names.map((name) => ({ name })) });
const headed = (file, count) =>
  named(readFileSync(realFile(file), 'utf8').split('\n', 1)[0].split(',').slice(0, count));
const numbered = (width, columns, declared = {}) => ({
  columnNames: range(width).map((at) => `c${at + 1}`),
  attributes: columns.map((column) => ({ name: `c${column}`, values: declared[column] })),
});

describeWithRealData('known answers', () => {
  test.each(ALGORITHMS)('COMPAS by %s', async (algorithm) => {
    const table = await read('compas.csv', { attributes: compasAttributes });
    const result = METHODS[algorithm](table, { threshold: 10 });
    expect(result.mups.levelCounts).toEqual([0, 0, 19, 24, 22]);
    expect(result.coverageGap).toBe(302 / 600);
    const texts = unpack(result).mups.map((mup) => [
      patternText(conditionsOf(mup.pattern, table.attributes)),
      mup.coverage,
    ]);
    expect(texts).toContainEqual(['race = Hispanic, marital_status = Widowed', 2]);
  });

  test.each([
    ['bluenile.csv', () => headed('bluenile.csv', 7), { 116: 4727, 1: 8375 }, ALGORITHMS],
    ['adult.data', () => numbered(15, [2, 4, 6, 7, 8, 9, 10, 14, 15]), { 1: 59_819 }, ['AUTO', 'PATTERN_BREAKER']],
    ['airbnb-1000.csv', () => headed('airbnb-1000.csv', 13), { 50: 3879 }, ALGORITHMS],
    ['nursery.data', () => numbered(9, [1, 2, 3, 4, 5, 6, 7, 8]), { 1: 0, 2: 12_960, 30: 17_418 }, ALGORITHMS],
    ['adult.test', () => numbered(15, [2, 6, 9, 10]), { 30: 114 }, ALGORITHMS],
    ['german.data', () => numbered(21, [4, 9, 15, 17], { 4: ['A47'], 9: ['A95'] }), { 10: 126 }, ALGORITHMS],
    ['bank-additional.csv', () => named(['job', 'marital', 'education']), { 30: 107 }, ALGORITHMS],
  ])('%s', async (file, options, counts, algorithms) => {
    const table = await read(file, options());
    for (const [threshold, count] of Object.entries(counts)) {
      const [first, ...others] = algorithms.map((name) => METHODS[name](table, { threshold: Number(threshold) }));
      expect(first.mups.coverages).toHaveLength(count);
      for (const other of others) expect(fingerprint(other)).toEqual(fingerprint(first));
    }
  });
});
