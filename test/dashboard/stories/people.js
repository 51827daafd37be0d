import { button, cellsOf, field, goTo, holdBack, inspect, link, see, settled } from '../browser.js';
import { analyseClinic } from '../clinic.js';

export function people(site) {
  let run;
  beforeAll(async () => {
    run = await analyseClinic(site.server, 'ward');
  });

  async function keyFor(name, role) {
    const query = 'mutation ($input: ApiKeyCreateInput!) { apiKeyCreate(input: $input) { secret } }';
    return (await site.server.graphql(query, { input: { name, role } })).apiKeyCreate.secret;
  }

  test('a wrong key is refused, and a deep link survives signing in and out', async () => {
    site.expectRefusal(/status of 401/);
    const page = await site.open(`${run}?level=3`, 'wrong');
    await see(page, 'That key was not accepted');
    expect(page.url()).not.toContain('#');
    await field(page, 'Your key').fill(`${site.server.url}/#key=${site.server.key}`);
    await button(page, 'Sign in').click();
    expect(await cellsOf(page, 'Gaps')).toHaveLength(1);
    await button(page, 'Sign out').click();
    await page.reload();
    await field(page, 'Your key').waitFor();
    expect(await page.evaluate(() => localStorage.length)).toBe(0);
  });

  test('an admin invites an expert to one dataset until a date, and revoking signs them out', async () => {
    site.expectRefusal(/status of 401/);
    const admin = await site.open('/app/keys');
    await field(admin, 'Name').fill('invited');
    await field(admin, 'Last day that it works').fill('2099-12-30');
    await field(admin, 'Limit it to some datasets').check();
    await field(admin, 'ward').check();
    await button(admin, 'Make a key').click();
    const invitation = await admin.locator('.secret').innerText();
    await see(admin, 'This link works only on this machine');
    expect(await cellsOf(admin, 'Keys')).toContainEqual([
      'invited',
      'Expert',
      'ward',
      expect.any(String),
      '31 Dec 2099, 00:00',
      'Revoke',
    ]);
    await inspect(admin, 'keys');
    const guest = await site.open(invitation, null);
    await see(guest, 'invited · Expert');
    expect((await cellsOf(guest, 'Datasets')).map(([name]) => name)).toEqual(['ward']);
    await goTo(guest, 'Audit trail');
    await see(guest.getByRole('list', { name: 'Entries' }), 'Version imported');
    expect(await button(guest, 'Verify the trail').count()).toBe(0);
    await button(admin, 'Revoke invited').click();
    await button(admin, 'Revoke key').click();
    await see(admin, /^Revoked /);
    await goTo(guest, 'Datasets');
    await see(guest, 'That key was not accepted');
  });

  const EXPERT = [
    'Change threshold',
    'Select this page',
    'Record decision',
    'Add a rule',
    'Make the plan',
    'Start the study',
    'Add a population',
    'Set a standard',
  ];
  const EDITOR = ['Import a file', 'Import a new version', 'Publish', 'Rename'];

  test.each([
    ['VIEWER', []],
    ['EXPERT', EXPERT],
    ['EDITOR', [...EXPERT, ...EDITOR]],
  ])('a key with the role %s is offered only what it may do', async (role, allowed) => {
    const page = await site.open('/', await keyFor(role, role));
    const offered = new Set();
    async function look() {
      await settled(page);
      for (const text of await page.locator('a, button, label').allInnerTexts()) offered.add(text);
    }
    await look();
    await link(page, 'ward').click();
    await page.getByRole('link', { name: 'age child site Coast' }).click();
    await look();
    await page.keyboard.press('Escape');
    for (const section of ['Population', 'Rules', 'Plans', 'Model impact', 'Reports', 'Versions', 'Settings']) {
      await goTo(page, section);
      await look();
    }
    expect([...EXPERT, ...EDITOR, 'Keys', 'Erase this dataset'].filter((action) => offered.has(action))).toEqual(
      allowed,
    );
    await page.goto('/app/keys');
    await see(page, 'Only an admin of all datasets can see and give keys.');
  });

  test('a decision never silently replaces one that its author has not seen', async () => {
    const panel = `${run}?${new URLSearchParams({ group: '[["age","senior"],["site","North"]]' })}`;
    const [first, second] = [await site.open(panel, await keyFor('first', 'EXPERT')), await site.open(panel)];
    await second.getByLabel('It matters').check();
    await field(second, 'Why?').fill('Example: needed');
    await first.getByLabel('Waive it').check();
    await field(first, 'Why?').fill('Example: out of scope');
    await button(first, 'Record decision').click();
    await see(first, 'Your decision is recorded.');

    await button(second, 'Record decision').click();
    await see(second, 'Someone else decided while you were writing');
    await see(second.locator('.written'), 'Example: out of scope');
    await inspect(second, 'conflict');
    expect(await field(second, 'Why?').inputValue()).toBe('Example: needed');
    await button(second, 'Record decision').click();
    await see(second, 'Your decision is recorded.');
    await second.keyboard.press('j');
    await see(second, '2 decisions on this group');
  });

  test.each(['RecordDecisions', 'Group'])(
    'a decision can be withdrawn right after it was recorded, however late the answer to %s is',
    async (operation) => {
      const group = JSON.stringify([['sex', operation === 'Group' ? 'F' : 'M']]);
      const page = await site.open(`${run}?${new URLSearchParams({ group })}`);
      const panel = page.getByRole('dialog');
      await page.getByLabel('Waive it').check();
      await field(page, 'Why?').fill('Example: out of scope');
      await button(page, 'Record decision').click();
      await see(panel, 'Your decision is recorded.');

      await page.getByLabel('It matters').check();
      await field(page, 'Why?').fill('Example: needed');
      const { asked, release } = await holdBack(page, operation);
      await button(page, 'Record decision').click();
      await asked;
      // Until the panel knows the new decision, a withdrawal would name the old one, or be wiped as it was typed.
      expect(await page.getByLabel('Withdraw').isDisabled()).toBe(true);
      expect(await panel.getByText('2 decisions on this group').count()).toBe(0);
      release();
      await page.getByLabel('Withdraw').check();
      await field(page, 'Why?').fill('Example: to be discussed');
      await button(page, 'Record decision').click();
      await see(panel, '3 decisions on this group');
      await see(panel.getByRole('status'), 'Withdrawn');
      expect(await panel.getByRole('alert').count()).toBe(0);
    },
  );

  test('a change that was never answered is made once, even when its author sends it again', async () => {
    site.expectRefusal(/status of 504/);
    const page = await site.open(`${run}?${new URLSearchParams({ group: '[["age","adult"]]' })}`);
    await page.getByLabel('Waive it').check();
    await field(page, 'Why?').fill('Example: sent six times');
    const keys = [];
    await page.route('**/graphql', async (route) => {
      const key = route.request().headers()['idempotency-key'];
      if (!key || keys.push(key) > 5) return route.fallback();
      await route.fetch();
      await route.fulfill({ status: 504 });
    });
    // The pauses between attempts are not the subject.
    await page.evaluate(() => {
      const later = setTimeout;
      window.setTimeout = (action) => later(action);
    });
    await button(page, 'Record decision').click();
    await see(page.getByRole('alert'), 'The server did not answer');
    await button(page, 'Record decision').click();
    await see(page, 'Your decision is recorded.');
    expect(keys).toEqual(Array(6).fill(keys[0]));
    const { dataset } = await site.server.graphql(
      '{ dataset(name: "ward") { decisions(pattern: [{ attribute: "age", value: "adult" }]) { totalCount } } }',
    );
    expect(dataset.decisions.totalCount).toBe(1);
  });

  test('two rules written at once are both kept, and can be edited and removed', async () => {
    const pages = [await site.open('/app/datasets/ward/rules'), await site.open('/app/datasets/ward/rules')];
    for (const [index, page] of pages.entries()) {
      await button(page, 'Add a rule').click();
      await field(page, 'Attribute').selectOption('site');
      await field(page, ['Coast', 'North'][index]).check();
    }
    const [first, second] = pages;
    await button(first, 'Save rule').click();
    await see(first, 'Rule set 1');
    await button(second, 'Save rule').click();
    await see(second, 'Someone else changed the rules');
    await see(second, 'Rule set 1');
    await button(second, 'Save rule').click();
    await button(second, 'Edit rule 2').click();
    await field(second, 'Isles').check();
    await second.getByRole('dialog').getByRole('alert').waitFor();
    await field(second, 'North').uncheck();
    await button(second, 'Save rule').click();
    await see(second, 'Rule set 3');
    await button(second, 'Remove rule 1').click();
    await button(second, 'Remove rule').click();
    await see(second, 'Rule set 4');
    const { dataset } = await site.server.graphql('{ dataset(name: "ward") { oracle { rules { text } } } }');
    expect(dataset.oracle.rules).toEqual([{ text: 'site is Isles' }]);
  });
}
