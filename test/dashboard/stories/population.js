import { button, cellsOf, chooseFile, field, goTo, inspect, link, see } from '../browser.js';
import { analyseClinic } from '../clinic.js';

/** A synthetic census by single year of age. It spells the sexes out, calls the site a region, and has one more. */
function censusCsv() {
  const lines = ['sex,age,region,year,residents'];
  for (const sex of ['Female', 'Male']) {
    for (const age of [10, 30, 80]) {
      for (const [region, size] of Object.entries({ North: 100, Coast: 100, Isles: 100, Hills: 50 })) {
        lines.push([sex, age, region, 2020, size].join(','));
      }
    }
  }
  return lines.join('\n');
}

// One story in one tab.
export function population(site) {
  let page;
  const save = async () => {
    await button(page, 'Save the population').click();
    await see(page, 'Where the figures come from');
  };

  test('a file is matched and mapped before it is saved', async () => {
    page = await site.open(await analyseClinic(site.server, 'compared'));
    await goTo(page, 'Population');
    await link(page, 'Add a population').click();
    await chooseFile(page, 'census.csv', censusCsv());
    await field(page, 'Column of counts, weights or percentages').selectOption('residents');
    await field(page, 'Column for site').selectOption('region');
    await see(page, 'Only in the data, so with no ratio: F and M.');
    await inspect(page, 'population-form');
    await button(page, 'Count Female as F and Male as M').click();
    await see(page, 'Both have F and M.');
    expect(await field(page, 'Count “Hills” as').inputValue()).toBe('');
    await save();
    await see(page, '“Female” counts as “F”.');
  });

  test('shortfalls have ratios and decisions, and the share in gaps leads', async () => {
    // Hills, children at Coast, seniors at North and adult women at Isles are 300 + 200 + 200 + 100 of 2,100.
    await see(page, '38% of the people that this data is meant for');
    const shortfalls = await cellsOf(page, 'Shortfalls');
    expect(shortfalls[0]).toEqual(['site Hills', '', '0', '70', expect.stringMatching(/^▼ 0.00/), '○ Not reviewed']);
    await field(page, 'age').check();
    // It opened on the first shortfall's attribute, which has four values.
    expect(await cellsOf(page, 'Shares')).toHaveLength(12);
    await page.getByRole('link', { name: '0.00 too low: child, Coast' }).waitFor();
    await inspect(page, 'population');
    await page.getByRole('link', { name: 'site Hills', exact: true }).click();
    await see(page, 'It is 14.3% of the population');
    await page.getByLabel('Cannot exist').check();
    await field(page, 'Why?').fill('Example: the Hills are not served');
    await inspect(page, 'shortfall');
    await button(page, 'Record decision').click();
    await see(page, 'Your decision is recorded.');
    await page.keyboard.press('Escape');
    await goTo(page, 'History');
    await see(page, 'Version 1: 27.8% of the people');
  });

  test('the first screen leads to the shortfalls, and a plan starts from those that matter', async () => {
    await goTo(page, 'Plans');
    expect(await page.getByLabel('Match the population').isChecked()).toBe(true);
    expect(await field(page, 'Goal').inputValue()).toBe('2');
    await goTo(page, 'Gaps');
    await link(page, 'Review the shortfalls').click();
    await page.getByRole('table', { name: 'Shortfalls' }).getByRole('link').first().click();
    await page.getByLabel('It matters').check();
    await field(page, 'Why?').fill('An example');
    await button(page, 'Record decision').click();
    await see(page, 'Your decision is recorded.');
    await page.keyboard.press('Escape');
    await link(page, 'Make a plan').click();
    expect(await page.getByLabel('Fill the shortfall that matters').isChecked()).toBe(true);
    await button(page, 'Make the plan').click();
    await see(page, 'to bring 1 material group up to 80% of its share');
  });

  test('typed percentages must add up, and another dataset can stand beside them', async () => {
    await site.server.upload('traffic', 'site,n\nNorth,900\nCoast,50\nIsles,50', {
      countColumn: 'n',
      attributes: [{ name: 'site' }],
    });
    await goTo(page, 'Population');
    await link(page, 'Change the population').click();
    await button(page, 'Remove this table').click();
    await page.getByLabel('Another dataset').check();
    await field(page.getByRole('main'), 'Dataset').selectOption('traffic');
    await see(page, 'All values match');
    await button(page, 'Add another table').click();
    await field(page, 'Attribute').selectOption('sex');
    await field(page, 'F (%)').fill('70');
    await button(page, 'Save the population').click();
    await see(page.getByRole('alert'), 'Table 2: The percentages add up to 70');
    await field(page, 'M (%)').fill('30');
    await see(page, 'Both have F and M.');
    await inspect(page, 'population-typed');
    await save();
    expect((await cellsOf(page, 'Shortfalls')).map(([group]) => group)).toEqual(['site North', 'sex F']);
    await field(page, 'sex').check();
    await see(page, 'No one table of the population has sex and site');
    await page.getByText('All 2 versions of the population').click();
    await see(page, 'from census.csv');
  });
}
