import { button, cellsOf, chooseFile, field, inspect, see } from '../browser.js';

const HEADER = 'patient_id,name,visit,age,sex,race___1,race___2,aids,ward,outcome';

/** Synthetic: 30 people with a screening visit and two more. */
function visitsCsv(from, to) {
  const rows = [];
  for (let id = from; id < to; id++) {
    for (const visit of ['screening', 'week 1', 'week 2']) {
      const aids = ['Cane', 'Glasses', 'Cane;Glasses'][id % 3];
      rows.push(
        [
          `P${id}`,
          `Name ${id}x`,
          visit,
          id ? 20 + 2 * id : 999,
          'FM'[id % 2],
          id % 2,
          1 - (id % 2),
          aids,
          'AB'[id % 2],
          id % 2,
        ].join(),
      );
    }
  }
  return [HEADER, ...rows].join('\n');
}

export function importing(site) {
  test('preselects with reasons, counts people in several files, and asks before a small one replaces them', async () => {
    site.expectRefusal(/status of 409/);
    const page = await site.open('/app/import');
    const column = (name) => page.getByRole('group', { name: `Column ${name}` });
    await page.getByLabel(/choose/).setInputFiles(
      [visitsCsv(0, 15), visitsCsv(15, 30)].map((text, at) => ({
        name: `visits-${at}.csv`,
        mimeType: 'text/csv',
        buffer: Buffer.from(text),
      })),
    );
    await see(page, '90 rows and 10 columns');
    await see(column('age'), 'Age, by its name, in conventional bands. "999" counts as missing.');
    expect(await page.locator('.column input:checked + span').allTextContents()).toEqual(['age', 'sex', 'race']);
    await inspect(page, 'import-suggested');

    await field(page, 'Name of the dataset').fill('cohort-visits');
    await button(page, 'Count each person once').click();
    await see(page, 'The file has 30 people');
    await button(page, 'Add a filter').click();
    await field(page, 'The rows with these values are').selectOption('left out');
    await field(page, 'screening').check();
    await page.getByText(/other columns/).click();
    await see(column('outcome'), 'it may be the outcome');
    await field(page, 'name').check();
    await see(column('name'), 'could look a person up');
    await field(page, 'aids').check();
    await inspect(page, 'import-people');
    await field(page, 'name').uncheck();
    await button(page, 'Import').click();
    expect(await cellsOf(page, 'Attributes of version 1')).toEqual([
      ['age', 'under 25 (2) · 25 to under 45 (10) · 45 to under 65 (10) · 65 and over (7) · (missing) (1)'],
      ['sex', 'F (15) · M (15)'],
      ['race: 1', 'yes (15) · no (15)'],
      ['race: 2', 'yes (15) · no (15)'],
      ['aids: Cane', 'yes (20) · no (10)'],
      ['aids: Glasses', 'yes (20) · no (10)'],
    ]);
    await see(page, 'Skipped 30 (filtered out');

    await page.goto('/app/datasets/cohort-visits/versions/new?mode=append');
    await chooseFile(page, 'more.csv', visitsCsv(30, 32));
    expect(await page.getByLabel('Only new rows').isChecked()).toBe(true);
    await page.getByLabel('It takes the place').check();
    await button(page, 'Import as version 2').click();
    await see(page.getByRole('dialog'), "2 people in place of the previous version's 30 people");
    await inspect(page, 'import-smaller');
    await button(page, 'Add them to the last version').click();
    await see(page, /Version 2 · 32/);
    await see(page, 'import all the rows as “All of the data”');
  });

  test('reads a count table as counts, and names the control that settles a total', async () => {
    site.expectRefusal(/status of 400/);
    const page = await site.open('/app/import');
    await chooseFile(page, 'census.csv', 'sex,region,n\nF,North,40\nM,North,50\nF,South,7\nTotal,Total,120\n');
    await see(page.getByRole('alert'), 'Set “Lines marked as totals are” to “skipped”');
    await inspect(page, 'import-totals');
    await field(page, 'Lines marked as totals are').selectOption('skipped');
    await button(page, 'Read the file again').click();
    await see(page, '97 rows and 3 columns');
  });
}
