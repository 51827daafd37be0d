import { Worker } from 'node:worker_threads';
import type { CountingJob } from '../../coverage/search/auto/wide-counting.js';
import type { CountingRequest } from './counting-worker.js';

/** A thread that is idle for this long ends. */
const IDLE_MILLISECONDS = 60_000;
/** An idle thread collects no garbage, so after jobs of this much memory it ends, to let go of them. */
const MAX_HELD_BYTES = 128 * 2 ** 20;

/**
 * A worker thread that keeps the process alive only while it is waited for. A pool such as piscina hands out work from
 * the event loop, which a search blocks; here a request waits in the thread's port, even while the thread starts.
 */
export class CountingThread {
  private static readonly idle = new Set<CountingThread>();

  // A flag of the parent, such as --input-type, could keep the thread from starting.
  private readonly worker = new Worker(new URL('./counting-worker.js', import.meta.url), { execArgv: [] });
  private readonly requests: { resolve: (tasks: number) => void; reject: (error: unknown) => void }[] = [];
  private hasEnded = false;
  private heldBytes = 0;
  private idleTimer: NodeJS.Timeout | undefined;

  private constructor() {
    this.worker.on('message', (tasks: number) => this.requests.shift()?.resolve(tasks));
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', () => this.fail(new Error('A search thread ended before its work was done.')));
  }

  /** A warm thread if there is one. Call `release` when it is no longer waited for. */
  static take(): CountingThread {
    const [thread = new CountingThread()] = CountingThread.idle;
    CountingThread.idle.delete(thread);
    clearTimeout(thread.idleTimer);
    thread.worker.ref();
    return thread;
  }

  /** Resolves to the number of the job's tasks that this thread did. */
  help(job: CountingJob, thread: number): Promise<number> {
    this.heldBytes += job.memory.buffer.byteLength;
    this.worker.postMessage({ job, thread } satisfies CountingRequest);
    return new Promise((resolve, reject) => this.requests.push({ resolve, reject }));
  }

  release(): void {
    this.worker.unref();
    if (this.hasEnded || this.heldBytes > MAX_HELD_BYTES) return this.end();
    CountingThread.idle.add(this);
    this.idleTimer = setTimeout(() => this.end(), IDLE_MILLISECONDS).unref();
  }

  /** Stops the thread, also in the middle of a task. */
  end(): void {
    this.hasEnded = true;
    CountingThread.idle.delete(this);
    void this.worker.terminate();
  }

  private fail(error: unknown): void {
    this.end();
    for (const { reject } of this.requests.splice(0)) reject(error);
  }
}
