import { FACTS } from '../../../src/server/audit/facts.js';
import { button, cellsOf, chooseFile, download, field, goTo, inspect, link, see, settled } from '../browser.js';
import { clinicCsv, HEADER } from '../clinic.js';

// One story in one tab: each test goes on from where the one before it stopped.
export function journey(site) {
  let page;
  const column = (name) => page.getByRole('group', { name: `Column ${name}` });
  const statuses = async () => (await cellsOf(page, 'Gaps')).map((cells) => cells.at(-1));

  test('signs in with a key', async () => {
    page = await site.open('/', null);
    await inspect(page, 'sign-in');
    await field(page, 'Your key').fill(site.server.key);
    await page.keyboard.press('Enter');
    await see(page, 'No datasets yet');
  });

  test('imports a file with ranges, a group and an outcome', async () => {
    await link(page, 'Import a file').click();
    await chooseFile(page, 'clinic.csv', clinicCsv());
    await see(page, '489 rows and 5 columns');
    expect(await field(page, 'patient').isChecked()).toBe(false);
    await field(page, 'age').check();
    await field(column('age'), 'Cut into ranges at').fill('18, 64');
    await see(page, 'Makes 3 ranges: under 18; 18 to under 64; 64 and over.');
    await page.getByText('Name the ranges').click();
    await field(page, 'Names of the ranges').fill('child\nadult\nsenior');
    await column('site').getByText('Group values').click();
    await button(column('site'), 'Add a group').click();
    await field(page, 'Skye').check();
    await field(page, 'Mull').check();
    await field(page, 'Name of the group').fill('Isles');
    await page.getByLabel('Outcome that a model').selectOption('recovered');
    await inspect(page, 'import');
    await button(page, 'Import').click();
    await see(page, 'has not been searched for gaps yet');
    expect((await cellsOf(page, 'Attributes of version 1')).map(([name]) => name)).toEqual(['sex', 'age', 'site']);
    await inspect(page, 'first-run');
  });

  test('finds the gaps, and finds them again at another threshold', async () => {
    await field(page, 'Threshold').fill('3');
    await button(page, 'Find gaps').click();
    await see(page, 'Why 3 rows?');
    await button(page, 'Change threshold').click();
    await field(page, 'Threshold').fill('10');
    await button(page, 'Find gaps').click();
    await see(page, 'Why 10 rows?');
    await see(page, 'Folded away: 1 thin gap.');
    await field(page, 'Status').selectOption('Open');
    expect(await cellsOf(page, 'Gaps')).toEqual([
      ['age child site Coast', '0', '46', 'Unexpected', '○ Not reviewed'],
      ['age senior site North', '5', '49', 'Unexpected', '○ Not reviewed'],
      ['sex F age adult site Isles', '4', expect.any(String), 'Thin', '○ Not reviewed'],
    ]);
    await inspect(page, 'gaps');
    expect(await download(page, 'Download CSV')).toContain('senior');
  });

  test('marks the gaps in the heat map, which the arrow keys cross', async () => {
    const map = page.getByRole('table', { name: 'Rows by age and site' });
    expect(await map.getByRole('link', { name: /none|too few/ }).allInnerTexts()).toEqual(['none', '5\ntoo few']);
    await map.getByRole('link').first().focus();
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
    await see(page.getByRole('dialog'), '5 rows of the 10 needed: 5 short.');
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  });

  test('keeps filters and order in the address', async () => {
    await field(page, 'Order').selectOption('DEFICIT');
    expect((await cellsOf(page, 'Gaps')).map((cells) => cells[3])).toEqual(['10', '6', '5']);
    await field(page, 'Attribute').selectOption('site');
    await field(page, 'Value').selectOption('North');
    await page.reload();
    expect((await cellsOf(page, 'Gaps')).map(([group]) => group)).toEqual(['age senior site North']);
    await field(page, 'Level').selectOption('3');
    await button(page, 'Show all gaps').click();
    await field(page, 'Order').selectOption('PRIORITY');
  });

  test('decides on a gap by keyboard alone', async () => {
    await page.getByRole('link', { name: 'age child site Coast' }).press('Enter');
    await see(page, '0 rows of the 10 needed');
    await page.keyboard.press('j');
    await see(page, '5 rows of the 10 needed');
    expect(await cellsOf(page, 'Broader groups')).toEqual(
      expect.arrayContaining([
        ['age senior', '145', 'Yes'],
        ['site North', '165', 'Yes'],
      ]),
    );
    expect(await cellsOf(page, 'Rows in each version')).toEqual([['Version 1', '5', '! Gap']]);
    for (const key of ['Tab', 'Space', 'Tab']) await page.keyboard.press(key);
    await page.keyboard.type('Example: just the patients the drug is for');
    await page.keyboard.press('Control+Enter');
    await see(page, 'Your decision is recorded.');
    await see(page, '4 rows of the 10 needed');
    await page.keyboard.press('k');
    await see(page.getByRole('dialog'), 'Example: just the patients the drug is for');
    await inspect(page, 'gap');
    await page.keyboard.press('Escape');
    expect(await statuses()).toEqual(['▲ Matters', '○ Not reviewed', '○ Not reviewed']);
  });

  test('builds a rule, and sees its effect before saving it', async () => {
    await goTo(page, 'Rules');
    await button(page, 'Add a rule').click();
    await field(page, 'Attribute').selectOption('age');
    await field(page, 'child').check();
    await see(page, '140 rows contradict this rule');
    await button(page, 'Add a condition').click();
    const second = page.getByRole('group', { name: 'condition 2' });
    await field(second, 'Attribute').selectOption('site');
    await field(second, 'Test').selectOption('is none of');
    await field(second, 'North').check();
    await see(page, '60 rows contradict this rule');
    await page.getByText('Show those rows').click();
    expect((await cellsOf(page, 'Rows that contradict rule 1')).map(([, rows]) => rows)).toEqual(['40', '20']);
    await inspect(page, 'rule-form');
    await field(second, 'Isles').check();
    await see(page, 'Nothing in the data contradicts it.');
    await field(page, 'Why can such rows not exist?').fill('Coast has no children’s ward');
    await button(page, 'Save rule').click();
    await see(page, 'Rule set 1');
    await see(page, 'make 1 gap of the latest run impossible');
    await inspect(page, 'rules');
  });

  test('decides on many gaps at once', async () => {
    await goTo(page, 'Gaps');
    await field(page, 'Status').selectOption('Open');
    expect(await statuses()).toEqual(['▲ Matters', '○ Not reviewed']);
    await field(page, 'Select this page').check();
    await button(page, 'Decide on 2 gaps').click();
    await page.getByLabel('It matters').check();
    await field(page, 'Why?').fill('Example: both are in the protocol');
    await inspect(page, 'batch');
    await button(page, 'Record decision').click();
    await see(page, 'Recorded 2 decisions.');
    expect(await statuses()).toEqual(['▲ Matters', '▲ Matters']);
    await goTo(page, 'Decisions');
    await field(page, 'Include those that were replaced').check();
    await see(page, 'Since replaced');
    await inspect(page, 'decisions');
  });

  test('makes and downloads a plan with costs', async () => {
    await goTo(page, 'Plans');
    await page.getByLabel('Close all open gaps').check();
    await page.getByText('Some rows are harder to collect').click();
    await button(page, 'Add a cost').click();
    await field(page, 'Attribute').selectOption('site');
    await field(page, 'Value').selectOption('North');
    await field(page, 'Extra cost a row').fill('2');
    await inspect(page, 'plans');
    await button(page, 'Make the plan').click();
    await see(page, 'Collect 5 rows');
    await see(page, 'They cost 15.');
    expect(await cellsOf(page, 'Rows to collect')).toEqual([
      ['age senior site North Helps 1 group', '5', '15', expect.any(String)],
    ]);
    await inspect(page, 'plan');
    expect(await download(page, 'Download CSV')).toContain('senior');
  });

  test('publishes a report and opens it', async () => {
    await link(page, 'Publish a report').click();
    await field(page, 'Your note (optional)').fill('Example: before the second intake');
    await field(page, 'What the data is for (optional)').fill('Example: to predict recovery');
    await inspect(page, 'reports');
    await button(page, 'Preview before signing').click();
    await see(page.frameLocator('iframe[title="The preview"]'), 'Example: to predict recovery');
    await button(page, 'Publish').click();
    await see(page.frameLocator('iframe[title="The report"]'), 'Example: before the second intake');
    await inspect(page, 'report');
    const [tab] = await Promise.all([page.context().waitForEvent('page'), page.getByText('Open in a new tab').click()]);
    await see(tab, 'Coast has no children’s ward');
    await tab.close();
    expect(await download(page, 'Markdown')).toContain('before the second intake');
  });

  test('plots what a gap costs a model', async () => {
    await goTo(page, 'Model impact');
    await field(page, 'sex').selectOption('F');
    await field(page, 'age').selectOption('senior');
    await see(page, 'This group has 63 rows.');
    await inspect(page, 'impacts');
    await button(page, 'Start the study').click();
    const accuracies = (await cellsOf(page, 'Scores at each step')).map((cells) => parseFloat(cells[1]));
    expect(accuracies[0]).toBeLessThan(50);
    expect(accuracies.at(-1)).toBeGreaterThan(50);
    expect(await page.locator('.chart svg').count()).toBe(2);
    await inspect(page, 'impact');
  });

  test('appends rows, and follows the gaps across versions', async () => {
    await goTo(page, 'Versions');
    await link(page, 'Import a new version').click();
    await chooseFile(page, 'more.csv', [HEADER, ...Array(5).fill('P1,F,80,North,yes')].join('\n'));
    await page.getByLabel('Only new rows').check();
    await inspect(page, 'append');
    await button(page, 'Import as version 2').click();
    await see(page, 'Version 2 · 494 rows');
    await button(page, 'Find gaps').click();
    await see(page, 'Every group described by up to 2 attributes has at least 10 rows');
    await goTo(page, 'History');
    expect(await cellsOf(page, 'Gaps in each version')).toContainEqual([
      'age senior site North',
      '5 ! Gap',
      '10 ✓ Enough',
    ]);
    await inspect(page, 'history');
    await link(page, 'Compare with version 1').click();
    await see(page, 'Still there');
    await field(page, 'Show').selectOption('Closed');
    expect(await cellsOf(page, 'Changes')).toEqual([['age senior site North', '5', '10', '✓ Closed', '']]);
    await goTo(page, 'Plans');
    await page.getByRole('table').getByRole('link').click();
    await see(page, 'collected by version 2');
    expect((await cellsOf(page, 'Rows to collect'))[0].at(-2)).toBe('5');
  });

  test('lists the versions, runs and datasets', async () => {
    await goTo(page, 'Versions');
    await see(page, 'Added to the version before');
    await inspect(page, 'versions');
    await goTo(page, 'Gaps');
    await link(page, 'All runs').click();
    expect((await cellsOf(page, 'Runs')).map(([, gaps]) => gaps)).toEqual(['4', '3', '2']);
    await inspect(page, 'runs');
    await goTo(page, 'Datasets');
    expect((await cellsOf(page, 'Datasets'))[0].slice(0, 4)).toEqual(['clinic', '2', '494 rows', '4']);
    await inspect(page, 'datasets');
  });

  test('filters and verifies the audit trail', async () => {
    await goTo(page, 'Audit trail');
    const checkpoint = await download(page, 'Save a checkpoint');
    const verifyAgainst = async (text) => {
      await page
        .getByLabel('Saved checkpoints')
        .setInputFiles({ name: 'saved.json', mimeType: 'application/json', buffer: Buffer.from(text) });
      await button(page, 'Verify the trail').click();
    };
    await verifyAgainst(checkpoint.replace(/[0-9a-f]{64}/, '0'.repeat(64)));
    await page.getByRole('alert').waitFor();
    await verifyAgainst(checkpoint);
    await see(page, /The trail is intact: \d+ entries checked against the stored records and 1 saved file/);
    await settled(page);
    const actions = await field(page, 'Action').evaluate(({ options }) => [...options].map(({ value }) => value));
    expect(actions.filter(Boolean).sort()).toEqual(Object.keys(FACTS).sort());
    await field(page, 'Action').selectOption('Version imported');
    await button(page, 'Filter').click();
    await inspect(page, 'audit');
    expect(await page.getByRole('list', { name: 'Entries' }).getByRole('listitem').count()).toBe(2);
    await field(page, 'To').fill('2001-01-01');
    await button(page, 'Filter').click();
    await see(page, 'No entries match');
  });
}
