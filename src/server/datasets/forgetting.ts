import { emptyCache } from '../runtime/cache.js';
import { renewThreads } from '../runtime/off-thread.js';

/** By then the requests that were under way at an erasure have ended, and with them what they put back. */
const SECOND_PASS_MILLISECONDS = 120_000;

const forgetters = new Set<() => void>([emptyCache, renewThreads]);
let lastNoticed: number | undefined;

/** For anything else in this process that keeps users' data or text. */
export function forgetOnErasure(forget: () => void): void {
  forgetters.add(forget);
}

function forgetAll(): void {
  for (const forget of forgetters) forget();
}

/**
 * Takes the sequence of the latest erasure, and empties this process's caches if it is news. Every request brings it
 * along with its key, so nothing erased is served from a cache even if a notification was lost.
 */
export function noticeErasure(sequence: number): void {
  lastNoticed ??= sequence;
  if (sequence <= lastNoticed) return;
  lastNoticed = sequence;
  forgetAll();
  setTimeout(forgetAll, SECOND_PASS_MILLISECONDS).unref();
}
