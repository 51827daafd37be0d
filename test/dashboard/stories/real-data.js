import { realFile } from '../../support/real-data.js';
import { button, cellsOf, expectHighlightsInView, field, goTo, inspect, link, see } from '../browser.js';

export function realData(site) {
  test('goes from COMPAS to a report on its 65 known gaps', async () => {
    const page = await site.open();
    const race = page.getByRole('group', { name: 'Column race' });
    await link(page, 'Import a file').click();
    await page.getByLabel(/choose/).setInputFiles(realFile('compas.csv'));
    await field(page, 'age').check();
    await field(page.getByRole('group', { name: 'Column age' }), 'Cut into ranges at').fill('21, 41, 61');
    await race.getByText('Group values').click();
    await button(race, 'Add a group').click();
    await field(race, 'Asian').check();
    await field(race, 'Native American').check();
    await field(race, 'Name of the group').fill('Other');
    expect(await field(page, 'two_year_recid').isChecked()).toBe(false);
    await page.getByLabel('Outcome that a model').selectOption('has_priors');
    await button(page, 'Import').click();

    await field(page, 'Threshold').fill('10');
    await button(page, 'Find gaps').click();
    await see(page.getByRole('list', { name: 'Highlights' }), 'Married');
    await inspect(page, 'compas-gaps', () => expectHighlightsInView(page));
    await field(page, 'Status').selectOption('Open');
    await field(page, 'Order').selectOption('LEVEL');
    await page.getByRole('img', { name: 'Level 2: 19. Level 3: 24. Level 4: 22.' }).waitFor();
    expect(await cellsOf(page, 'Gaps')).toContainEqual([
      'race Hispanic marital_status Widowed',
      '2',
      expect.any(String),
      'Thin',
      '○ Not reviewed',
    ]);
    await page.getByRole('spinbutton', { name: 'Page' }).fill('3');
    await page.keyboard.press('Enter');
    await see(page, '51–65 of 65');
    expect(await cellsOf(page, 'Gaps')).toHaveLength(15);

    await goTo(page, 'History');
    const history = async () => (await cellsOf(page, 'Gaps in each version')).map(([group]) => group);
    const pages = [await history()];
    for (const step of ['Next', 'Next', 'Previous']) {
      await button(page, step).click();
      pages.push(await history());
    }
    expect(new Set(pages.flat()).size).toBe(65);
    expect(pages[3]).toEqual(pages[1]);

    await goTo(page, 'Rules');
    await button(page, 'Add a rule').click();
    await field(page, 'Attribute').selectOption('marital_status');
    await field(page, 'Unknown').check();
    await button(page, 'Save rule').click();
    await see(page, 'Rule set 1');
    await see(page, '32 rows contradict this rule');
    await button(page, 'Add a rule').click();
    await field(page, 'Attribute').selectOption('age');
    await page.getByRole('dialog').getByRole('checkbox').first().check();
    await button(page, 'Add a condition').click();
    const second = page.getByRole('group', { name: 'condition 2' });
    await field(second, 'Attribute').selectOption('marital_status');
    await field(second, 'Test').selectOption('is none of');
    await field(second, 'Single').check();
    await button(page, 'Save rule').click();
    await see(page, 'Rule set 2');

    await goTo(page, 'Plans');
    await button(page, 'Make the plan').click();
    await see(page, 'Collect 29 rows');
    await see(page, 'No plan can do with fewer.');
    await link(page, 'Publish a report').click();
    await button(page, 'Publish').click();
    const [tab] = await Promise.all([page.context().waitForEvent('page'), page.getByText('Open in a new tab').click()]);
    await see(tab, 'Widowed');
  });

  test('goes from ACCORD and the population with diabetes to a published report', async () => {
    const page = await site.open('/app/import');
    await page.getByLabel(/choose/).setInputFiles(realFile('trials/ACCORD.csv'));
    await button(page, 'Import').click();
    await button(page, 'Find gaps').click();
    await see(page, 'Why 30 rows?');
    await goTo(page, 'Population');
    await link(page, 'Add a population').click();
    await page.getByLabel(/choose/).setInputFiles(realFile('trials/nhanes_diabetes.csv'));
    await see(page, 'All values match');
    await see(page, 'If each line is one person, choose “None: each line counts once”.');
    await button(page, 'Save the population').click();
    await see(page, 'weighted by background_n');
    expect(await page.getByText('was read as the weights').count()).toBe(0);
    expect((await cellsOf(page, 'Shortfalls')).map(([group, , rows, expected]) => [group, rows, expected])).toEqual([
      ['Age_Group 18-44', '26', '1,504'],
      ['Race_or_Ethnicity Hispanic', '737', '1,894'],
      ['Education <HSG', '1,521', '2,208'],
      ['Gender Female Age_Group 64+', '1,239', '1,768'],
    ]);
    await goTo(page, 'Gaps');
    await see(page.getByRole('heading'), 'of the people that this data is meant for');
    await inspect(page, 'accord', () => expectHighlightsInView(page));
    await goTo(page, 'Reports');
    await button(page, 'Publish').click();
    await see(page.frameLocator('iframe'), '1,894');
    await see(page.frameLocator('iframe'), 'Undecided');
  });
}
