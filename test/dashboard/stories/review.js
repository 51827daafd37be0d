import { button, cellsOf, expectHighlightsInView, field, goTo, inspect, link, see } from '../browser.js';
import { startRun } from '../clinic.js';

const TOWNS = Array.from({ length: 14 }, (_, index) => `Township ${String.fromCharCode(65 + index)}`);

/**
 * Synthetic counts with every kind of gap. Nuns are women but for one row, monks are men, and pilots are few. A town's
 * county follows from it. `more` gives that many more pilots of each sex in the first town.
 */
function census(more = 0) {
  const lines = [
    `F,pilot,${TOWNS[0]},East,${2 + more}`,
    `M,pilot,${TOWNS[0]},East,${1 + more}`,
    `M,nun,${TOWNS[0]},East,1`,
  ];
  for (const [index, town] of TOWNS.entries()) {
    const size = index < 13 ? 60 : 4;
    for (const group of ['F,nun', 'M,monk', 'F,clerk', 'M,clerk']) {
      lines.push(`${group},${town},${index % 2 ? 'West' : 'East'},${size}`);
    }
  }
  return ['sex,job,town,county,n', ...lines].join('\n');
}

const OPTIONS = { countColumn: 'n', attributes: ['sex', 'job', 'town', 'county'].map((name) => ({ name })) };

// One story in one tab.
export function review(site) {
  let page;
  const groups = async () => (await cellsOf(page, 'Gaps')).map(([group]) => group);
  const kind = (name) => page.getByRole('group', { name: 'Kinds of gap' }).getByRole('button', { name });
  const suggestion = (text) => page.getByRole('list', { name: 'Suggested rules' }).locator('> li', { hasText: text });

  test('a run opens on its highlights, and offers to drop an attribute that follows from another', async () => {
    await site.server.upload('census', census(), OPTIONS);
    page = await site.open(await startRun(site.server, { dataset: 'census', threshold: 10, waitSeconds: 60 }));
    await inspect(page, 'highlights', async () => {
      await expectHighlightsInView(page);
      await button(page, 'Menu').click();
      await link(page, 'Audit trail').waitFor();
      await button(page, 'Menu').click();
    });
    await button(page, 'Run without county').click();
    await see(page, '3 attributes');
  });

  test('thin gaps are folded away until they are asked for', async () => {
    expect(await cellsOf(page, 'Gaps')).toEqual([
      ['job pilot', '3', '', 'Rare', '○ Not reviewed'],
      ['sex F job monk', '0', '392', 'Unexpected', '○ Not reviewed'],
      ['sex M job nun', '1', '393', 'Unexpected', '○ Not reviewed'],
    ]);
    await button(page, 'Show the thin gaps').click();
    expect(await groups()).toEqual(Array(5).fill(expect.stringContaining('Township N')));
    await kind('1 rare').click();
    expect(await groups()).toEqual(['job pilot']);
    await kind('1 rare').click();
  });

  test('a wide heat map goes on below instead of being clipped', async () => {
    await field(page, 'Along the top').selectOption('town');
    const headings = page.locator('.heat-map thead th');
    await inspect(page, 'wide-heat-map', async () => {
      expect(await headings.allInnerTexts()).toEqual(TOWNS);
      const clipped = (cells) =>
        cells.filter((cell) => cell.getBoundingClientRect().right > innerWidth || cell.scrollWidth > cell.clientWidth)
          .length;
      expect(await page.locator('.heat-map :is(th, a)').evaluateAll(clipped)).toBe(0);
    });
  });

  test('a suggested rule can be dismissed, brought back, edited and accepted', async () => {
    await goTo(page, 'Plans');
    await page.getByLabel('Goal').waitFor();
    await see(page, 'First accept or dismiss 2 suggested rules');
    await page.goBack();
    await suggestion('nun').getByText('1 row contradicts it').click();
    await see(suggestion('nun').getByRole('table'), 'nun');
    await button(suggestion('monk'), 'Dismiss').click();
    await page.reload();
    await page.getByText('Bring back 1 suggestion').click();
    await button(suggestion('nun'), 'Edit').click();
    await field(page, 'Why can such rows not exist?').fill('Example: by definition');
    await button(page, 'Save rule').click();
    await see(page, 'Added 1 rule.');
    await button(suggestion('monk'), 'Accept').click();
    await see(page, 'Added 2 rules.');
    expect((await cellsOf(page, 'Gaps')).map((cells) => cells.at(-1))).toEqual([
      '○ Not reviewed',
      '× Impossible',
      '× Impossible',
    ]);
  });

  test('recording moves on to the next gap, where the reason can be used again', async () => {
    await kind('5 thin').click();
    const [first, second, third] = await groups();
    const panel = (name) => page.getByRole('dialog', { name });
    await page.getByRole('link', { name: first, exact: true }).click();
    await see(panel(first), /would be expected \(p = [\d.]+\)/);
    await page.getByLabel('Waive it').check();
    await field(page, 'Why?').fill('Example: a tiny town');
    await button(page, 'Record decision').click();
    await see(panel(second).getByRole('status'), 'Waived');

    await field(page, 'Or use an earlier reason').selectOption('Example: a tiny town');
    await button(page, 'Record decision').click();
    await panel(third).getByLabel('Cannot exist').check();
    await see(page, 'The data has 8 rows in this group');
    await field(page, 'Why?').fill('Example: nobody of that kind lives there');
    await inspect(page, 'cannot-exist');
    await button(page, 'Record decision').click();
    await see(page.getByRole('dialog').getByRole('status'), 'Impossible');
    await page.keyboard.press('Escape');
    const statuses = new Map((await cellsOf(page, 'Gaps')).map((cells) => [cells[0], cells.at(-1)]));
    expect([first, second, third].map((group) => statuses.get(group))).toEqual([
      '✓ Waived',
      '✓ Waived',
      '× Impossible',
    ]);
  });

  test('a threshold follows from a margin or a rare event, and other runs than the standard’s are exploration', async () => {
    await button(page, 'Show the gaps at other thresholds').click();
    expect(await cellsOf(page, 'Gaps at other thresholds')).toContainEqual(['10 (now) ±31 points', '8', '1', '2']);
    await button(page, 'Make these the standard').click();
    await field(page, 'Why these settings?').fill('Example: as in the protocol');
    await inspect(page, 'standard');
    await button(page, 'Save the standard').click();
    await see(page, 'These settings are the dataset’s standard: Example: as in the protocol');

    await button(page, 'Change threshold').click();
    await field(page, 'Set the threshold by').selectOption('A rare event to see');
    await see(page, 'With 299 rows');
    await field(page, 'Set the threshold by').selectOption('A margin of error');
    await see(page, 'With 97 rows');
    await button(page, 'Find gaps').click();
    await see(page, 'Why 97 rows?');
    await link(page, 'Go to the standard’s').click();
    await see(page, 'Why 10 rows?');
  });

  test('more rows look like progress, although they bring more gaps into view', async () => {
    await site.server.upload('census', census(10), OPTIONS);
    await goTo(page, 'Gaps');
    await see(page, 'Version 2 · threshold 10 rows');
    await see(page, 'Why 10 rows?');
    await goTo(page, 'History');
    const [before, after] = (await cellsOf(page, 'Versions')).map((cells) => cells.slice(2, 5).map(parseFloat));
    expect([0, 1, 2].map((column) => Math.sign(after[column] - before[column]))).toEqual([1, -1, 1]);
    await link(page, 'Compare with version 1').click();
    await field(page, 'Show').selectOption('Came into view');
    expect(await cellsOf(page, 'Changes')).toHaveLength(TOWNS.length - 1);
    await inspect(page, 'came-into-view');
    await field(page, 'Show').selectOption('Lost coverage');
    await see(page, 'No gaps of this kind');
  });

  test('a dataset that counts people says so', async () => {
    const visits = ['patient,sex,site', ...Array(6).fill('1,F,North'), '2,M,North', '3,M,Coast'].join('\n');
    await site.server.upload('visits', visits, {
      entityColumn: 'patient',
      attributes: [{ name: 'sex' }, { name: 'site' }],
    });
    await page.goto(await startRun(site.server, { dataset: 'visits', threshold: 2, waitSeconds: 60 }));
    await page.getByRole('link', { name: 'sex F', exact: true }).click();
    await see(page, '1 person of the 2 needed');
    await see(page.getByRole('navigation'), 'Version 1 · 3 people');
    await cellsOf(page, 'People in each version');
    expect(await page.locator('body').innerText()).not.toMatch(/\brows?\b/i);
  });
}
