import { setTimeout as sleep } from 'node:timers/promises';
import { Router } from 'express';
import { jobsInDatabase, metricsRegistry } from '../../runtime/metrics.js';
import type { Services } from '../context.js';
import type { Route } from './route.js';

const READY_WITHIN_MILLISECONDS = 2000;

/** These need no key, and tell nothing of the data. */
export function healthRouter({ db, stopping }: Services): Router {
  return Router()
    .get('/healthz', (_, response) => response.json({ status: 'ok' }))
    .get('/readyz', async (_, response) => {
      const answers = db.$executeRaw`SELECT FROM datasets LIMIT 0`.then(
        () => true,
        () => false,
      );
      const ready =
        !stopping.aborted && (await Promise.race([answers, sleep(READY_WITHIN_MILLISECONDS, false, { ref: false })]));
      response.status(ready ? 200 : 503).json({ status: ready ? 'ready' : 'unavailable' });
    });
}

export const metricsRoute: Route = {
  method: 'get',
  path: '/metrics',
  role: 'VIEWER',
  allDatasets: true,
  async handle(_, response, { db }) {
    const groups = await db.job.groupBy({ by: ['kind', 'status'], _count: true });
    jobsInDatabase.reset();
    for (const { kind, status, _count } of groups) jobsInDatabase.set({ kind, status }, _count);
    response.type(metricsRegistry.contentType).send(await metricsRegistry.metrics());
  },
};
