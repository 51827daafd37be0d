import type { Attempt } from '../jobs/lifecycle.js';

/** From the supervisor to a job process. */
export interface Assignment {
  readonly attempt: Attempt;
}

export type Outcome =
  /** Saved, or no longer this attempt's to save. */
  | { readonly type: 'done'; readonly residentBytes: number }
  | { readonly type: 'failed'; readonly code: string; readonly message: string }
  /** The database went away, or no process could be started. The job itself may be sound. */
  | { readonly type: 'interrupted' }
  /** Ended by its own supervisor. */
  | { readonly type: 'stopped' }
  | { readonly type: 'crashed' };

/** From a job process to the supervisor. */
export type JobMessage = Outcome | { readonly type: 'started' } | { readonly type: 'progress'; readonly share: number };

/** What the watchdog writes to standard output before it kills its process. */
export const OUT_OF_MEMORY = 'lacuna: out of memory';
