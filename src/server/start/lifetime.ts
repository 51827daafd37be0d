import { log } from '../runtime/log.js';

const GRACE_MILLISECONDS = 20_000;

/** `npm start` passes on a Ctrl-C that the terminal has already sent, so a second signal this soon is the same one. */
const ECHO_MILLISECONDS = 1000;

export interface Lifetime {
  /** Fires on the first SIGINT, SIGTERM or SIGHUP. */
  readonly stopping: AbortSignal;
  /** Steps run in the reverse of the order in which they were added. */
  onStop(step: () => unknown): void;
}

/** Starts something, keeps it up until a signal, and then stops it and the process. A failed start is undone too. */
export async function liveUntilSignal(start: (lifetime: Lifetime) => Promise<void>): Promise<never> {
  const controller = new AbortController();
  const steps: (() => unknown)[] = [];
  const signalled = new Promise<void>((resolve) => {
    let firstAt = Infinity;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => {
        if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(1);
        firstAt = Math.min(firstAt, performance.now());
        controller.abort();
        resolve();
      });
    }
  });
  try {
    await start({ stopping: controller.signal, onStop: (step) => steps.unshift(step) });
    await signalled;
    log.info('Stopping');
  } finally {
    setTimeout(() => {
      log.error('Could not stop in time');
      process.exit(1);
    }, GRACE_MILLISECONDS).unref();
    for (const step of steps) await step();
  }
  process.exit(0);
}
