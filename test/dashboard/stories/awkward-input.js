import { button, cellsOf, chooseFile, field, goTo, inspect, link, see } from '../browser.js';
import { analyseClinic, clinicCsv, startRun } from '../clinic.js';

export function awkwardInput(site) {
  test('markup and URL characters stay text in every view', async () => {
    const name = '100% <b>a%3Fb?#&c';
    const markup = '<script>alert(1)</script><img src=x onerror=alert(1)>';
    const long = 'w'.repeat(90);
    const page = await site.open('/app/import');
    await chooseFile(
      page,
      'odd.csv',
      [
        '__proto__,a&b=%25',
        ...Array(3)
          .fill([`${markup},x`, `${long},%26 +`])
          .flat(),
      ].join('\n'),
    );
    await field(page, 'Name of the dataset').fill(name);
    await inspect(page, 'odd-import');
    await button(page, 'Import').click();
    await field(page, 'Threshold').fill('2');
    await button(page, 'Find gaps').click();
    await field(page, 'Attribute').selectOption('a&b=%25');
    await field(page, 'Value').selectOption('%26 +');
    await page.reload();
    expect((await cellsOf(page, 'Gaps')).map(([group]) => group)).toEqual([`__proto__ ${markup} a&b=%25 %26 +`]);
    await see(page.getByRole('navigation'), name);
    await inspect(page, 'odd-gaps');
    await page.getByRole('table', { name: 'Gaps', exact: true }).getByRole('link').click();
    await page.getByLabel('Waive it').check();
    await field(page, 'Why?').fill(markup);
    await button(page, 'Record decision').click();
    await see(page.locator('.written'), markup);
    await inspect(page, 'odd-gap');
    await page.keyboard.press('Escape');
    await goTo(page, 'Reports');
    await button(page, 'Publish').click();
    await see(page.frameLocator('iframe'), markup);
    await goTo(page, 'Audit trail');
    await inspect(page, 'odd-audit');
    expect(await page.locator('body script, body img, body b').count()).toBe(0);
  });

  test('a dropped file that cannot be read says why, and an option settles it', async () => {
    site.expectRefusal(/status of 400/);
    const page = await site.open('/app/import');
    const drop = async (text) => {
      const dataTransfer = await page.evaluateHandle((text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], 'totals.csv'));
        return transfer;
      }, text);
      await page.locator('.drop-zone').dispatchEvent('drop', { dataTransfer });
    };
    await drop('sex,site\nF,North\nM,North\nF,North,extra\nM,Coast\n');
    await see(page.getByRole('alert'), /line 4/i);
    await inspect(page, 'import-error');
    await drop('F;North;700\nM;NA;300\n');
    await see(page, '3 columns');
    await page.getByText('Change how the file is read').click();
    await page.getByLabel('Column names').fill('sex\nsite\npeople');
    await page.getByLabel('Texts that mean missing').fill('NA');
    await page.getByLabel('Column that counts').fill('people');
    await button(page, 'Read the file again').click();
    await see(page, '1,000 rows');
    await field(page, 'site').check();
    await button(page, 'Import').click();
    expect(await cellsOf(page, 'Attributes of version 1')).toEqual([
      ['sex', 'F (700) · M (300)'],
      ['site', expect.stringContaining('(missing) (300)')],
    ]);
  });

  test('a version described anew starts from the last one, and what is removed goes', async () => {
    await analyseClinic(site.server, 'redescribed');
    const page = await site.open('/app/import');
    await chooseFile(page, 'redescribed.csv', clinicCsv());
    await see(page, 'A dataset has this name already');
    await page.getByLabel('described anew').check();
    const cuts = field(page, 'Cut into ranges at');
    expect(await cuts.inputValue()).toBe('18, 64');
    await cuts.fill('64, 18');
    await button(page, 'Import as version 2').click();
    await see(page.getByRole('alert'), 'must be numbers in rising order');
    await cuts.fill('18, 64');
    await page.getByRole('group', { name: 'Column site' }).getByText('Group values').click();
    await button(page, 'Remove this group').click();
    await button(page, 'Import as version 2').click();
    const [, ages, sites] = await cellsOf(page, 'Attributes of version 2');
    expect(ages[1]).toBe('child (140) · adult (204) · senior (145)');
    expect(sites[1]).toBe('Coast (160) · Mull (82) · North (165) · Skye (82)');
    await goTo(page, 'History');
    await button(page, 'Find its gaps').click();
    await see(page, 'Version 2 · threshold 10');
  });

  test('the verdict is true of a covered dataset and of a tiny one', async () => {
    await site.server.upload('even', 'a,b\nx,p\nx,q\ny,p\ny,q\n', { attributes: [{ name: 'a' }, { name: 'b' }] });
    const page = await site.open(await startRun(site.server, { dataset: 'even', threshold: 5 }));
    await see(page, 'The whole dataset is too small');
    expect((await cellsOf(page, 'Gaps'))[0][0]).toBe('All rows');
    await button(page, 'Change threshold').click();
    await field(page, 'Set the threshold by').selectOption('A share of the dataset');
    await field(page, 'Share, in percent').fill('7');
    await button(page, 'Find gaps').click();
    await see(page, 'threshold 1 row (7%)');
    await see(page, 'Every group described by up to 2 attributes has at least 1 row.');
    await inspect(page, 'no-gaps');
    await button(page, 'Look up a group').click();
    await field(page, 'a').selectOption('y');
    await button(page, 'Look up').click();
    await see(page.getByRole('dialog'), '✓ Enough');
    await page.keyboard.press('Escape');
    await goTo(page, 'Plans');
    await button(page, 'Make the plan').click();
    await see(page, 'Nothing to collect');
    await goTo(page, 'Model impact');
    await see(page, 'This version has no outcome to predict');
  });

  test('broken links and a silent server are explained', async () => {
    site.expectRefusal(/ERR_FAILED/);
    const run = await analyseClinic(site.server, 'links');
    const page = await site.open();
    for (const [path, words] of [
      ['/app/nowhere', 'No such page'],
      ['/app/datasets/nothing', 'No such dataset'],
      ['/app/datasets/links?version=9', 'No such version'],
      ['/app/datasets/links/runs/0', 'No such run'],
      ['/app/datasets/links/plans/0', 'No such plan'],
      ['/app/datasets/links/impact/0', 'No such study'],
      ['/app/datasets/links/reports/0', 'No such report'],
      [`${run}?group=[["sex","Q"]]`, /"Q"/],
      [`${run}?page=-1&level=x&status=constructor&group=7`, 'age child site Coast'],
      [`${run}?page=99`, 'No gaps match'],
    ]) {
      await page.evaluate((path) => history.pushState(null, '', path), path);
      await see(page, words);
    }
    await page.route('**/graphql', (route) => route.abort());
    await goTo(page, 'Datasets');
    await see(page, 'The server did not answer');
    await inspect(page, 'unreachable');
    await page.unrouteAll();
    await button(page, 'Try again').click();
    await link(page, 'links').waitFor();
  });
}
