import { button, cellsOf, field, goTo, inspect, link, see } from '../browser.js';
import { analyseClinic, HEADER } from '../clinic.js';

// One story in one tab.
export function mistakes(site) {
  let page, run;

  test('a wrong version is withdrawn, and stays on record', async () => {
    run = await analyseClinic(site.server, 'mistaken');
    await site.server.upload('mistaken', `${HEADER}\nP1,F,30,North,yes`);
    page = await site.open('/app/datasets/mistaken/versions');
    await button(page, 'Withdraw version 2').click();
    await field(page, 'What is wrong with it?').fill('Example: only the new rows');
    await button(page, 'Withdraw the version').click();
    await see(page, /Withdrawn by .*: Example: only the new rows/);
    await see(page.getByRole('navigation'), 'Version 1 · 489 rows');
  });

  test('a renamed dataset is still found by its old links', async () => {
    await goTo(page, 'Settings');
    await field(page, 'New name').fill('put right');
    await button(page, 'Rename').click();
    await see(page, 'It used to be called “mistaken”.');
    await page.goto(`${run}?level=3`);
    expect(await cellsOf(page, 'Gaps')).toHaveLength(1);
    expect(page.url()).toContain(`${run.replace('mistaken', 'put%20right')}?level=3`);
  });

  test('a dataset is erased only once its name is typed, and the trail says so', async () => {
    await goTo(page, 'Settings');
    await inspect(page, 'settings');
    await button(page, 'Erase this dataset').click();
    await field(page, 'Why?').fill('Example: it held names');
    await field(page, 'Type the dataset’s name').fill('mistaken');
    await button(page, 'Erase for good').click();
    await see(page, 'nothing was erased');
    await inspect(page, 'erase');
    await field(page, 'Type the dataset’s name').fill('put right');
    await button(page, 'Erase for good').click();
    await see(page, '“put right” was erased.');
    await link(page, 'The audit trail').click();
    const entries = page.getByRole('list', { name: 'Entries' }).getByRole('listitem');
    await see(entries.first(), 'Example: it held names');
    await see(entries.nth(1), '– Erased');
    await button(page, 'Verify the trail').click();
    await see(page, 'The trail is intact');
    expect(await page.getByText('only the new rows').count()).toBe(0);
  });
}
