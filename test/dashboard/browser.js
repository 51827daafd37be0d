import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { startServer } from '../support/server.js';
import { LAPTOP, settled } from './inspect.js';

export { inspect, settled } from './inspect.js';

const executablePath =
  process.env.CHROMIUM_PATH ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

/** This list replaces Playwright's own. Most of it is the address bar, which a headless Chromium still draws. */
const FEATURES_OFF = [
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'InitialWebUI', 'WebUIReloadButton', 'PreloadTopChromeWebUI'],
  ...['SpareRendererForSitePerProcess', 'RenderDocument', 'PaintHolding', 'IsolateSandboxedIframes'],
  ...['AutofillServerCommunication', 'HttpsUpgrades', 'MediaRouter', 'OptimizationHints', 'Translate'],
  ...['AvoidUnnecessaryBeforeUnloadCheckSync', 'DestroyProfileOnBrowserClose', 'NetworkTimeServiceQuerying'],
];
const CHROMIUM_FLAGS = ['--disable-gpu', '--disable-quic', `--disable-features=${FEATURES_OFF}`];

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
    const pages = [];
    let pagesInUse = 0;

    async function newPage() {
      const context = await browser.newContext({
        ...LAPTOP,
        baseURL: site.server.url,
        locale: 'en-GB',
        reducedMotion: 'reduce',
      });
      context.setDefaultTimeout(45_000);
      context.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
      context.on('weberror', (error) => problems.push(error.error().stack));
      context.on('request', (request) => {
        const { origin, protocol } = new URL(request.url());
        if (protocol !== 'data:' && !site.origins.includes(origin)) problems.push(`Asked for ${request.url()}`);
      });
      return context.newPage();
    }

    const site = {
      /** The hosts that a page may ask. */
      origins: [],
      /**
       * A page at `path` in an empty profile, signed in by link unless `key` is null. A profile is costly to make, so
       * this takes over the pages of earlier tests: a story that keeps its page through several tests opens no other.
       */
      async open(path = '/', key = site.server.key) {
        const place = pagesInUse++;
        if (pages[place]) await clear(pages[place]);
        const page = (pages[place] ??= await newPage());
        await page.goto(key ? `${path}#key=${key}` : path);
        return page;
      },
      /** Chromium logs every failed request, so a test that provokes one says so. */
      expectRefusal: (pattern) => expected.push(pattern),
    };

    beforeAll(async () => {
      if (!executablePath) throw new Error('CI needs chromium on PATH or in CHROMIUM_PATH.');
      await Promise.all([
        startServer(serverOptions).then((server) => (site.server = server)),
        chromium.launch({ executablePath, args: CHROMIUM_FLAGS }).then((launched) => (browser = launched)),
      ]);
      site.origins.push(new URL(site.server.url).origin);
    });
    afterEach(() => {
      const unexpected = problems.filter((problem) => !expected.some((pattern) => pattern.test(problem)));
      [problems, expected, pagesInUse] = [[], [], 0];
      expect(unexpected).toEqual([]);
    });
    afterAll(() => Promise.all([browser?.close(), site.server?.stop()]));
    body(site);
  });
}

async function clear(page) {
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  await page.evaluate(() => {
    if (location.protocol === 'about:') return;
    localStorage.clear();
    // Or else going to the same address with another `#key=` would not load the page anew.
    history.replaceState(null, '', '?cleared');
  });
}

/** Holds back the answers to one GraphQL operation. `asked` tells when the server has given the first. */
export async function holdBack(page, operation) {
  let release, tell;
  const released = new Promise((resolve) => (release = resolve));
  const asked = new Promise((resolve) => (tell = resolve));
  await page.route('**/graphql', async (route) => {
    if (route.request().postDataJSON().operationName !== operation) return route.fallback();
    const response = await route.fetch();
    tell();
    await released;
    await route.fulfill({ response });
  });
  return { asked, release };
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

/** Fails unless the first screen holds the whole of every highlight. */
export async function expectHighlightsInView(page) {
  const spare = await page
    .getByRole('list', { name: 'Highlights' })
    .evaluate((list) => innerHeight - (list.getBoundingClientRect().bottom + scrollY));
  expect(spare).toBeGreaterThanOrEqual(0);
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await file.path(), 'utf8');
}

export const chooseFile = (page, name, text) =>
  page.getByLabel(/choose/).setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(text) });
