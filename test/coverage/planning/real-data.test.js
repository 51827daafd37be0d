import { argumentsOf, KNOWN_ANSWERS, missesOf } from '../../../bench/planning/known-answers.js';
import { makePlan } from '../../../src/compute/make-plan.js';
import { describeWithRealData } from '../../support/real-data.js';

describeWithRealData('plans for real tables', () => {
  test.each(KNOWN_ANSWERS.filter(({ slow }) => !slow))('$name has $figures', async ({ load, request, figures }) => {
    expect(missesOf(await makePlan(...argumentsOf(await load(), request)), figures)).toEqual([]);
  });

  test('GREEDY covers COMPAS to level 2 with five combinations, and leaves 12 gaps out as infeasible', async () => {
    const [{ load, request }] = KNOWN_ANSWERS;
    const { items, totalRows, targets, excluded } = await makePlan(
      ...argumentsOf(await load(), { ...request, method: 'GREEDY' }),
    );
    expect([items.length, totalRows, targets.length]).toEqual([5, 29, 7]);
    expect(excluded.map(({ status }) => status)).toEqual(new Array(12).fill('INFEASIBLE'));
  });
});
