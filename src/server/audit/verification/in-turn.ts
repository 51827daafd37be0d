import { offThread } from '../../runtime/off-thread.js';
import type * as trail from './trail.js';

const thread = offThread<typeof trail>(new URL('trail.js', import.meta.url), 'bulk');

let lastInLine: Promise<unknown> = Promise.resolve();
const waiting = new Map<string, Promise<trail.TrailVerdict>>();

/** A server walks one trail at a time, which leaves a thread for imports. Equal requests that are waiting share a walk. */
export function verifyInTurn(databaseUrl: string, saved: readonly string[]): Promise<trail.TrailVerdict> {
  const key = JSON.stringify(saved);
  const start = (): Promise<trail.TrailVerdict> => {
    waiting.delete(key);
    return thread.verifyTrail(databaseUrl, saved);
  };
  let verdict = waiting.get(key);
  if (!verdict) {
    lastInLine = verdict = lastInLine.then(start, start);
    waiting.set(key, verdict);
  }
  return verdict;
}
