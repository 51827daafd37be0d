import { type ChildProcess, fork } from 'node:child_process';
import { setPriority } from 'node:os';
import type { Attempt } from '../jobs/lifecycle.js';
import { log } from '../runtime/log.js';
import { describeLimit, settings } from '../runtime/settings.js';
import { type Assignment, type JobMessage, OUT_OF_MEMORY, type Outcome } from './messages.js';

/** Requests come first where cores are short. */
const NICENESS = 10;

/** A job process keeps only the tables of its last few jobs. */
const CACHE_BYTES = 128 * 2 ** 20;

const ADVICE = 'Set maxLevel or a lower level, choose fewer attributes, or raise the limit.';

const overLimit = (what: string): Outcome => ({
  type: 'failed',
  code: 'LIMIT_EXCEEDED',
  message: `The job ${what}. ${ADVICE}`,
});

/** The supervisor's handle on a child process. Unlike a thread, it gives back its CPU and memory the moment it is killed. */
export class JobProcess {
  private readonly child: ChildProcess;
  private readonly ended: Promise<Outcome>;
  private endedBy?: Outcome;
  alive: boolean;
  used = false;

  constructor(databaseUrl: string) {
    const { maxJobBytes } = settings();
    this.child = fork(new URL('job-main.js', import.meta.url), [String(process.pid)], {
      env: { ...process.env, DATABASE_URL: databaseUrl, LACUNA_CACHE_BYTES: String(CACHE_BYTES) },
      // A heap as large as the limit lets the watchdog, which says why, act before V8 aborts.
      execArgv: [`--max-old-space-size=${Math.ceil(maxJobBytes / 2 ** 20)}`],
      stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
    });
    this.alive = this.child.pid !== undefined;
    this.child.stdout?.on('data', (text) => {
      if (!String(text).includes(OUT_OF_MEMORY)) return;
      this.endedBy ??= overLimit(`needed more bytes of memory than the limit of ${describeLimit('maxJobBytes')}`);
    });
    this.child.on('error', (error) => log.warn({ error }, 'A job process could not be reached'));
    this.ended = new Promise((resolve) =>
      this.child.on('close', () => {
        this.alive = false;
        resolve(this.endedBy ?? { type: 'crashed' });
      }),
    );
    try {
      if (this.child.pid) setPriority(this.child.pid, NICENESS);
    } catch (error) {
      log.debug({ error }, 'A job process keeps its priority');
    }
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  async perform(attempt: Attempt, on: { started(): void; progress(share: number): void }): Promise<Outcome> {
    if (this.pid === undefined) return { type: 'interrupted' };
    this.used = true;
    const timeUp = overLimit(`took more seconds than the limit of ${describeLimit('maxJobSeconds')}`);
    let timer: NodeJS.Timeout | undefined;
    const answered = new Promise<Outcome>((resolve) =>
      this.child.on('message', (message: JobMessage) => {
        if (message.type === 'progress') return on.progress(message.share);
        if (message.type !== 'started') return resolve(message);
        timer = setTimeout(() => void this.kill(timeUp), settings().maxJobSeconds * 1000);
        on.started();
      }),
    );
    this.child.send({ attempt } satisfies Assignment);
    try {
      return await Promise.race([answered, this.ended]);
    } finally {
      clearTimeout(timer);
      this.child.removeAllListeners('message');
    }
  }

  /** A job under way ends with `outcome`. */
  async kill(outcome: Outcome = { type: 'stopped' }): Promise<void> {
    this.alive = false;
    this.endedBy ??= outcome;
    if (this.pid === undefined) return;
    this.child.kill('SIGKILL');
    await this.ended;
  }
}
