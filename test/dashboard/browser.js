import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { startServer } from '../support/server.js';

const LAPTOP = { viewport: { width: 1280, height: 800 }, colorScheme: 'light' };
const PHONE = { viewport: { width: 390, height: 800 }, colorScheme: 'dark' };

const executablePath =
  process.env.CHROMIUM_PATH ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

/**
 * `describe` with a server and a Chromium of its own. A test fails if any page that it used logged an error or
 * asked another host for anything. `body` is given `{ server, open, expectRefusal }`, usable once the tests run.
 */
export function describeInBrowser(name, body, serverOptions) {
  if (!executablePath && !process.env.CI) {
    process.stderr.write(`Skipping "${name}": put chromium on PATH or set CHROMIUM_PATH.\n`);
    return describe.skip(name, () => body({}));
  }
  return describe(name, () => {
    let browser;
    let problems = [];
    let expected = [];
    const site = {
      /** A new browser profile at `path`, signed in by link unless `key` is null. */
      async open(path = '/', key = site.server.key) {
        const context = await browser.newContext({ ...LAPTOP, baseURL: site.server.url, locale: 'en-GB' });
        context.setDefaultTimeout(45_000);
        context.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
        context.on('weberror', (error) => problems.push(error.error().stack));
        context.on('request', (request) => {
          const { origin, protocol } = new URL(request.url());
          if (protocol !== 'data:' && origin !== new URL(site.server.url).origin)
            problems.push(`Asked for ${request.url()}`);
        });
        const page = await context.newPage();
        await page.goto(key ? `${path}#key=${key}` : path);
        return page;
      },
      /** Chromium logs every failed request, so a test that provokes one says so. */
      expectRefusal: (pattern) => expected.push(pattern),
    };

    beforeAll(async () => {
      if (!executablePath) throw new Error('CI needs chromium on PATH or in CHROMIUM_PATH.');
      site.server = await startServer(serverOptions);
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    });
    afterEach(() => {
      const unexpected = problems.filter((problem) => !expected.some((pattern) => pattern.test(problem)));
      [problems, expected] = [[], []];
      expect(unexpected).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      await site.server?.stop();
    });
    body(site);
  });
}

export const settled = (page) =>
  page.waitForFunction(() => document.querySelector('h1') && !document.querySelector('.loading, [aria-busy=true]'));

/**
 * Checks the view on a light laptop and a dark phone: axe finds nothing, and nothing scrolls sideways.
 * With SCREENSHOTS naming a folder, it also saves both there.
 */
export async function inspect(page, name) {
  await settled(page);
  if (await page.evaluate(() => !window.axe)) await page.evaluate(axe.source);
  for (const [device, { viewport, colorScheme }] of Object.entries({ phone: PHONE, laptop: LAPTOP })) {
    await page.setViewportSize(viewport);
    await page.emulateMedia({ colorScheme });
    const found = await page.evaluate(async () => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const { violations } = await window.axe.run({ iframes: false, resultTypes: ['violations'] });
      return {
        violations: violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
        overflow: Math.max(
          ...[...document.querySelectorAll('html, dialog')].map((box) => box.scrollWidth - box.clientWidth),
        ),
      };
    });
    if (process.env.SCREENSHOTS) {
      const fullPage = (await page.getByRole('dialog').count()) === 0;
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${device}.png`), fullPage });
    }
    expect({ name, device, ...found }).toEqual({ name, device, violations: [], overflow: 0 });
  }
}

export const button = (within, name) => within.getByRole('button', { name, exact: true });
export const link = (within, name) => within.getByRole('link', { name, exact: true });
export const field = (within, label) => within.getByLabel(label, { exact: true });
export const see = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();
export const goTo = (page, section) => link(page.getByRole('navigation'), section).click();

/** The text of each cell of a table, once it has loaded. */
export async function cellsOf(page, name) {
  const table = page.getByRole('table', { name, exact: true });
  await table.waitFor();
  await settled(page);
  return table.evaluate(({ tBodies: [{ rows }] }) =>
    [...rows].map(({ cells }) => [...cells].map(({ innerText }) => innerText.replace(/\s+/g, ' ').trim())),
  );
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await file.path(), 'utf8');
}

export const chooseFile = (page, name, text) =>
  page.getByLabel(/choose/).setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
