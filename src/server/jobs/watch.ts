import { badInput } from '../../coverage/errors.js';
import type { Database } from '../db/client.js';
import type { Notifications } from '../db/notifications.js';
import { isOutage } from '../db/outage.js';
import { hasEnded } from './lifecycle.js';

const MAX_WAIT_SECONDS = 60;

/** In case a notification is lost on a connection that died without a word. */
const LOOK_AGAIN_MILLISECONDS = 5000;

export interface Watcher {
  readonly db: Database;
  readonly notifications: Notifications;
  readonly signal: AbortSignal;
}

/** Yields at once and after each change, until the job ends or the signal fires. It sits out a database outage. */
export async function* watchJob({ db, notifications, signal }: Watcher, id: string): AsyncGenerator<void> {
  let stale: boolean;
  let resume = (): void => {};
  const wake = (): void => {
    stale = true;
    resume();
  };
  const unsubscribe = notifications.on(`job:${id}`, wake);
  const timer = setInterval(wake, LOOK_AGAIN_MILLISECONDS);
  signal.addEventListener('abort', wake);
  try {
    for (let seen = ''; !signal.aborted;) {
      stale = false;
      const job = await db.job
        .findUnique({ where: { id }, select: { status: true, progress: true } })
        .catch((error) => {
          if (!isOutage(error)) throw error;
        });
      // Its dataset was erased, which a subscriber should be told.
      if (job === null) return yield;
      if (job && seen !== JSON.stringify(job)) {
        seen = JSON.stringify(job);
        yield;
        if (hasEnded(job.status)) return;
      }
      if (!stale) await new Promise<void>((resolve) => (resume = resolve));
    }
  } finally {
    unsubscribe();
    clearInterval(timer);
    signal.removeEventListener('abort', wake);
  }
}

export function checkWait(seconds = 0): void {
  if (seconds < 0 || seconds > MAX_WAIT_SECONDS) {
    throw badInput(
      `waitSeconds must be from 0 to ${MAX_WAIT_SECONDS}, not ${seconds}. To wait longer, ask again or subscribe.`,
    );
  }
}

export async function waitForJob(watcher: Watcher, id: string, seconds = 0): Promise<void> {
  checkWait(seconds);
  if (seconds === 0 || watcher.signal.aborted) return;
  const limit = new AbortController();
  const stop = (): void => limit.abort();
  const timer = setTimeout(stop, seconds * 1000);
  watcher.signal.addEventListener('abort', stop);
  try {
    const changes = watchJob({ db: watcher.db, notifications: watcher.notifications, signal: limit.signal }, id);
    while (!(await changes.next()).done);
  } finally {
    clearTimeout(timer);
    watcher.signal.removeEventListener('abort', stop);
  }
}
