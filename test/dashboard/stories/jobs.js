import { createHash } from 'node:crypto';
import { button, field, goTo, inspect, see } from '../browser.js';
import { startRun } from '../clinic.js';

/** The worker's limit. */
export const MOST_GAPS = 20_000;

/** Runs `body` while no job can start. It is given the function that lets them. */
export async function withWorkerPaused({ worker }, body) {
  const resume = () => process.kill(worker.pid, 'SIGCONT');
  process.kill(worker.pid, 'SIGSTOP');
  await body(resume).finally(resume);
}

export function jobs(site) {
  const options = { attributes: [{ name: 'a' }, { name: 'b' }] };

  test('a waiting run can be stopped', async () => {
    await site.server.upload('pairs', 'a,b\nx,p\ny,q\n', options);
    const page = await site.open('/app/datasets/pairs/plans');
    await see(page, 'Find the gaps first');
    await goTo(page, 'Gaps');
    await withWorkerPaused(site, async () => {
      await button(page, 'Find gaps').click();
      await see(page, 'Waiting for its turn.');
      await inspect(page, 'waiting');
      await button(page, 'Stop').click();
      await see(page, 'This was stopped before it finished');
    });
  });

  test('a search that will be long says so, and offers a quick one', async () => {
    const names = Array.from({ length: 32 }, (_, index) => `c${index}`);
    const bitsOf = (row) => [...createHash('sha256').update(String(row)).digest()].map((byte) => byte % 2);
    const lines = [names, ...Array.from({ length: 2000 }, (_, row) => bitsOf(row))];
    await site.server.upload('wide', lines.join('\n'), { attributes: names.map((name) => ({ name })) });
    await withWorkerPaused(site, async () => {
      const page = await site.open(await startRun(site.server, { dataset: 'wide', threshold: 5 }));
      await button(page, 'Stop it and do that').click();
      await see(page, /32 attributes · up to level \d/);
      await button(page, 'Stop').click();
      await see(page, 'This was stopped before it finished');
    });
  });

  test('a run that fails says why in the form’s words, over the WebSocket', async () => {
    const diagonal = Array.from({ length: Math.ceil(Math.sqrt(MOST_GAPS)) + 1 }, (_, index) => `x${index},y${index}`);
    await site.server.upload('diagonal', ['a,b', ...diagonal].join('\n'), options);
    const page = await site.open('/app/datasets/diagonal');
    await field(page, 'Threshold').fill('1');
    await withWorkerPaused(site, async (resume) => {
      const [socket] = await Promise.all([page.waitForEvent('websocket'), button(page, 'Find gaps').click()]);
      const told = socket.waitForEvent('framereceived', ({ payload }) => payload.includes('FAILED'));
      resume();
      await told;
    });
    await see(page.getByRole('alert'), 'Set “Combine at most this many at once”');
    await inspect(page, 'failed');
    await button(page, 'Narrow the search').click();
    await field(page, 'Combine at most this many at once').fill('1');
    await button(page, 'Find gaps').click();
    await see(page, 'Narrower groups were not searched.');
  });

  // Last of all, since a page cannot be rid of this route.
  test('the result arrives where a proxy passes no WebSocket', async () => {
    await site.server.upload('polled', 'a,b\nx,p\ny,q\n', options);
    const page = await site.open();
    await page.routeWebSocket(/graphql/, (socket) => socket.close());
    await withWorkerPaused(site, async () => {
      await page.goto(await startRun(site.server, { dataset: 'polled', threshold: 1 }));
      await see(page, 'Waiting for its turn.');
    });
    await see(page, 'The open gaps begin where 2 attributes are combined.');
  });
}
