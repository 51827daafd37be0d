import { readFileSync } from 'node:fs';
import { attributesOfCase, KNOWN_OPTIMA } from '../../../bench/planning/known-optima.js';
import { importTable } from '../../../src/ingest/import-table.js';
import { sourceFromBytes } from '../../../src/ingest/source.js';
import { makePlan } from '../../../src/compute/make-plan.js';
import { describeWithRealData, realFile } from '../../support/real-data.js';
import { plainReview } from '../statuses/cases.js';

async function planOf(known, method) {
  const bytes = readFileSync(realFile(known.file));
  const { table } = (await importTable(sourceFromBytes(bytes), { attributes: attributesOfCase(known, bytes) })).data;
  const { rules = [], threshold, level } = known;
  return makePlan(table, plainReview(table.attributes, { rules }), { threshold, level, method, timeLimitSeconds: 30 });
}

describeWithRealData('plans for real tables', () => {
  test.each(KNOWN_OPTIMA.slice(0, -1))('$name at τ = $threshold, level $level takes $fewest rows', async (known) => {
    expect(await planOf(known, 'FEWEST_ROWS')).toMatchObject({ totalRows: known.fewest, lowerBound: known.fewest });
  });

  test('GREEDY covers COMPAS to level 2 with five combinations, and leaves 12 gaps out as infeasible', async () => {
    const { items, totalRows, targets, excluded } = await planOf(KNOWN_OPTIMA[0], 'GREEDY');
    expect([items.length, totalRows, targets.length]).toEqual([5, 29, 7]);
    expect(excluded.map(({ status }) => status)).toEqual(new Array(12).fill('INFEASIBLE'));
  });
});
