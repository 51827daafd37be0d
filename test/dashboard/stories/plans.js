import { decide, importCounts, startRun } from '../../support/actions.js';
import { button, cellsOf, field, goTo, inspect, link, see } from '../browser.js';

export function plans(site) {
  test('start from what matters, take a budget and a pool, and let an absurd line be ruled out', async () => {
    const { server } = site;
    const header = 'age,pregnant,site';
    await importCounts(server, 'recruiting', header, {
      'young,no,north': 50,
      'young,no,south': 50,
      'old,no,north': 2,
      'young,yes,north': 2,
    });
    await importCounts(server, 'waiting list', header, { 'old,no,north': 20, 'young,yes,south': 3 });
    await decide(server, 'recruiting', { age: 'old', site: 'south' }, 'MATERIAL');
    await startRun(server, { dataset: 'recruiting', threshold: 10 });
    const page = await site.open('/');
    await link(page, 'recruiting').click();

    async function makePlan(fillIn = () => {}) {
      await goTo(page, 'Plans');
      await fillIn();
      await button(page, 'Make the plan').click();
    }
    const allGaps = () => page.getByLabel('Close all open gaps').check();

    await makePlan(async () => {
      expect(await field(page, 'Ask for nobody in a waived group').isChecked()).toBe(true);
      await inspect(page, 'plan-form');
    });
    await see(page, 'Collect 10 rows to close 1 material gap');
    expect(await link(page, 'add them to the dataset').getAttribute('href')).toMatch(/versions\/new\?mode=append$/);

    await makePlan(allGaps);
    await see(page, 'Collect 8 rows to close 2 gaps');
    expect(await cellsOf(page, 'Gaps that matter and stay open')).toEqual([['age old site south', '0', '10']]);
    await inspect(page, 'plan-unseen');
    await button(page, 'Rule out age = old, pregnant = yes').click();
    await page.getByLabel('It is too hard to find').check();
    await field(page, 'Why it can stay small').fill('An example');
    await inspect(page, 'rule-out');
    await button(page, 'Waive it and plan again').click();
    await see(page, 'Collect 16 rows to close 2 gaps');
    await see(page, 'Made with 2 decisions and no rules');
    await page.goBack();
    await button(page, 'Rule out age = old, pregnant = yes').click();
    await field(page, 'Why it cannot exist').fill('An example');
    await button(page, 'Add the rule and plan again').click();
    await see(page, 'and rule set 1');
    await see(page, 'Collect 16 rows to close 2 gaps');
    expect((await cellsOf(page, 'Rows to collect')).map((cells) => cells[2])).toEqual(
      Array(2).fill('about 1 in 52 in the data'),
    );

    await makePlan(async () => {
      await allGaps();
      await field(page, 'Goal').selectOption('2');
      await field(page, 'Budget in rows (optional)').fill('10');
    });
    await see(page, 'Collect 10 rows to close 3 of 8 gaps');
    await page.getByRole('img', { name: /Gaps closed against the budget/ }).waitFor();
    await inspect(page, 'plan-budget');

    await makePlan(async () => {
      await allGaps();
      await field(page, 'Where the rows come from').selectOption('waiting list');
    });
    await see(page, 'Choose 8 rows from the pool to close 1 of 2 gaps');
    await page.getByText('1 gap that the whole pool cannot fill').click();
    expect(await cellsOf(page, 'Groups that are out of reach')).toEqual([['pregnant yes', '2', '8', '3']]);
    await inspect(page, 'plan-pool');
  });
}
