// A job process: it loads, computes and saves one job at a time, and is killed to cancel one.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { LacunaError } from '../../coverage/errors.js';
import { connect } from '../db/client.js';
import { fullDiskMessage } from '../db/disk-full.js';
import type { JobKind } from '../db/generated/client.js';
import { isOutage } from '../db/outage.js';
import { performImpact } from '../impact/job.js';
import { type Attempt, type JobHandler, LeaseLost, type SaveResult, succeed } from '../jobs/lifecycle.js';
import { performPlan } from '../plans/job.js';
import { performRun } from '../runs/job.js';
import { log } from '../runtime/log.js';
import { settings } from '../runtime/settings.js';
import type { Assignment, JobMessage, Outcome } from './messages.js';

const HANDLERS: Record<JobKind, JobHandler> = { RUN: performRun, PLAN: performPlan, IMPACT: performImpact };
const PROGRESS_MILLISECONDS = 200;
const SAVE_TRIES = 3;

/** The share of a job's progress that is left for saving. */
const SAVING = 0.05;

const db = connect(String(process.env.DATABASE_URL), 1);
const send = (message: JobMessage): unknown => process.send?.(message);

/** Postgres may have restarted while this process computed, and saving again costs less than computing again. */
async function saveInsistently(attempt: Attempt, save: SaveResult): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await succeed(db, attempt, save);
    } catch (error) {
      if (!isOutage(error) || tries === SAVE_TRIES) throw error;
      await sleep(1000);
    }
  }
}

async function perform(attempt: Attempt): Promise<Outcome> {
  let reportedAt = performance.now();
  const onProgress = (share: number): void => {
    if (performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
    reportedAt = performance.now();
    send({ type: 'progress', share: share * (1 - SAVING) });
  };
  try {
    await saveInsistently(attempt, await HANDLERS[attempt.kind](db, attempt.id, onProgress));
  } catch (error) {
    if (error instanceof LacunaError) return { type: 'failed', code: error.code, message: error.message };
    if (isOutage(error)) return { type: 'interrupted' };
    const fullDisk = fullDiskMessage(error);
    if (fullDisk) return { type: 'failed', code: 'UNAVAILABLE', message: fullDisk };
    if (!(error instanceof LeaseLost)) {
      log.error({ error, job: attempt.id }, 'A job met an internal error');
      return {
        type: 'failed',
        code: 'INTERNAL_SERVER_ERROR',
        message: "Internal error. The worker's log has the cause.",
      };
    }
  }
  return { type: 'done', residentBytes: process.memoryUsage.rss() };
}

new Worker(new URL('watchdog.js', import.meta.url), {
  workerData: { maxBytes: settings().maxJobBytes, parent: Number(process.argv[2]) },
}).unref();

// A terminal or service manager signals the whole group. The supervisor then hands the job back and ends this process.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
process.on('disconnect', () => process.exit());
process.on('message', ({ attempt }: Assignment) => {
  send({ type: 'started' });
  void perform(attempt).then(send);
});

// Prisma compiles its query engine on first use, which the first job need not wait for.
await db.job.findFirst({ where: { id: '' } }).catch((error) => log.debug({ error }, 'No database yet'));
