import { startWorker } from '../support/server.js';
import { button, describeInBrowser, field, goTo, inspect, see } from './browser.js';
import { startRun } from './clinic.js';

// With no worker a job waits for as long as a test needs.
describeInBrowser(
  'jobs',
  (site) => {
    beforeAll(() => site.server.upload('pairs', 'a,b\nx,p\ny,q\n', { attributes: [{ name: 'a' }, { name: 'b' }] }));

    async function withWorker(env, body) {
      const worker = await startWorker(site.server.databaseUrl, { LACUNA_DATA_DIR: site.server.dataDir, ...env });
      await body().finally(worker.stop);
    }

    test('a waiting run can be stopped', async () => {
      const page = await site.open('/app/datasets/pairs/plans');
      await see(page, 'Find the gaps first');
      await goTo(page, 'Gaps');
      await button(page, 'Find gaps').click();
      await see(page, 'Waiting for its turn.');
      await inspect(page, 'waiting');
      await button(page, 'Stop').click();
      await see(page, 'This was stopped before it finished');
    });

    test('a run that fails says why, over the WebSocket', async () => {
      const page = await site.open('/app/datasets/pairs');
      await field(page, 'Threshold').fill('1');
      const [socket] = await Promise.all([page.waitForEvent('websocket'), button(page, 'Find gaps').click()]);
      const told = socket.waitForEvent('framereceived', ({ payload }) => payload.includes('FAILED'));
      await withWorker({ LACUNA_MAX_MUPS: '1' }, () => Promise.all([told, see(page.getByRole('alert'), 'maxLevel')]));
      await inspect(page, 'failed');
      await button(page, 'Narrow the search').click();
      await field(page, 'Combine at most this many at once').fill('1');
      await button(page, 'Find gaps').click();
      await see(page, 'up to level 1');
      await button(page, 'Stop').click();
      await see(page, 'This was stopped');
    });

    test('the result arrives where a proxy passes no WebSocket', async () => {
      const page = await site.open();
      await page.routeWebSocket(/graphql/, (socket) => socket.close());
      await page.goto(await startRun(site.server, { dataset: 'pairs', threshold: 1 }));
      await see(page, 'Waiting for its turn.');
      await withWorker({}, () => see(page, '2 open gaps'));
    });
  },
  { env: { LACUNA_WORKERS: '0' } },
);
