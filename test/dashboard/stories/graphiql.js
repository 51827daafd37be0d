import { see } from '../browser.js';
import { analyseClinic } from '../clinic.js';

const execute = (page) =>
  page
    .getByRole('button', { name: /^(Run|Execute)/ })
    .first()
    .click();
const result = (page) => page.locator('.result-window');

async function retype(page, editor, text) {
  await editor.locator('.view-lines').first().click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('Delete');
  await page.evaluate((text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    document.activeElement.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

/** Checks an open GraphiQL's schema, its language worker and a subscription, with the dashboard's key. */
export async function expectSubscription(page, run) {
  await see(page, 'latestRun');
  const editor = page.locator('.graphiql-query-editor');
  // Only the language worker can mark a field that the schema lacks.
  await retype(page, editor, '{ nonsense }');
  await editor.locator('.squiggly-error').first().waitFor();
  await retype(page, editor, `subscription { runUpdated(id: "${run}") { status } }`);
  await execute(page);
  await see(result(page), 'SUCCEEDED');
}

export function graphiql(site) {
  test('runs its first query with a key from the headers editor', async () => {
    site.expectRefusal(/status of 401/);
    // Its name puts it among the ten that the first query lists, and at their top.
    await analyseClinic(site.server, '0 explored');
    const page = await site.open('/graphiql', null);
    await see(page, 'latestRun');
    await retype(
      page,
      page.locator('.graphiql-editor:visible', { hasText: /^[\d\s]*\{\s"Authorization"/ }),
      `{ "Authorization": "Bearer ${site.server.key}" }`,
    );
    await execute(page);
    await see(result(page), 'age = child, site = Coast');
  });
}
