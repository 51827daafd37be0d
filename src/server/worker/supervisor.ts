import { setTimeout as sleep } from 'node:timers/promises';
import { connect, type Database } from '../db/client.js';
import type { Notifications } from '../db/notifications.js';
import { isOutage } from '../db/outage.js';
import { claim, recordSetback, recoverAbandoned, release, renew, reportProgress } from '../jobs/leases.js';
import { type Attempt, fail } from '../jobs/lifecycle.js';
import { log } from '../runtime/log.js';
import { settings } from '../runtime/settings.js';
import { JobProcess } from './job-process.js';
import type { Outcome } from './messages.js';

const TICK_MILLISECONDS = 1000;
const EXPRESS_MILLISECONDS = 3000;
const BACK_OFF_MILLISECONDS = 2000;

/** A process that has grown past this is replaced, which is the sure way to give its memory back. */
const MAX_IDLE_BYTES = 768 * 2 ** 20;

interface Running {
  readonly attempt: Attempt;
  readonly process: JobProcess;
  express: boolean;
  slow?: true;
  /** Its process may have an erased dataset in its cache. */
  stale?: true;
}

/**
 * Keeps up to `slots` jobs running. When all slots are busy, one express lane gives each new job a few seconds, and
 * sends it back to the queue if that is not enough. So short jobs never wait for long ones.
 */
export class Supervisor {
  private readonly db: Database;
  private readonly running = new Map<Running, Promise<void>>();
  private idle: JobProcess[] = [];
  private readonly timer = setInterval(() => this.wake(), TICK_MILLISECONDS);
  private readonly subscriptions: (() => void)[];
  private ticks: Promise<void> = Promise.resolve();
  private recovery?: Promise<void>;
  private tickIsDue = false;
  private stopping = false;
  private cutOff = false;

  constructor(
    private readonly databaseUrl: string,
    notifications: Notifications,
    private readonly slots: number,
  ) {
    // Its own, with one to spare when every job is ending and a recovery waits: nothing may delay a lease's renewal.
    this.db = connect(databaseUrl, slots + 3);
    this.subscriptions = [
      notifications.on('queue', () => this.wake()),
      notifications.on('erasure', () => this.forget()),
    ];
    this.wake();
  }

  /** Hands the jobs under way back to the queue, for another worker or the next start. */
  async stop(): Promise<void> {
    this.stopping = true;
    clearInterval(this.timer);
    for (const unsubscribe of this.subscriptions) unsubscribe();
    await this.ticks;
    await this.recovery;
    const processes = [...this.idle, ...[...this.running.keys()].map((job) => job.process)];
    await Promise.all([...processes.map((child) => child.kill()), ...this.running.values()]);
    await this.db.$disconnect();
  }

  /** A process that has done a job keeps its counts, so after an erasure each is replaced. */
  private forget(): void {
    for (const child of this.idle) if (child.used) void child.kill();
    for (const job of this.running.keys()) job.stale = true;
  }

  private wake(): void {
    if (this.tickIsDue) return;
    this.tickIsDue = true;
    this.ticks = this.ticks.then(async () => {
      this.tickIsDue = false;
      try {
        if (!this.stopping) await this.tick();
        this.cutOff = false;
      } catch (error) {
        if (!this.cutOff) log.warn({ error }, 'The queue is out of reach; trying again every second');
        this.cutOff = true;
      }
    });
  }

  private get hasFreeSlot(): boolean {
    return [...this.running.keys()].filter((job) => !job.express).length < this.slots;
  }

  private async tick(): Promise<void> {
    const jobs = [...this.running.keys()];
    if (jobs.length > 0) {
      const held = await renew(
        this.db,
        jobs.map((job) => job.attempt),
      );
      for (const job of jobs) if (!held.has(job.attempt.lease) && this.running.has(job)) void job.process.kill();
    }
    this.recovery ??= this.recover();
    // One process stays warm, so that a job starts at once. Starting it during a job would slow that job.
    this.idle = this.idle.filter((child) => child.alive);
    if (this.idle.length + this.running.size === 0) this.idle.push(new JobProcess(this.databaseUrl));
    while (!this.stopping && this.running.size <= this.slots) {
      const express = !this.hasFreeSlot;
      const attempt = await claim(this.db, express);
      if (!attempt) return;
      const spare = this.idle.pop();
      const job: Running = { attempt, express, process: spare?.alive ? spare : new JobProcess(this.databaseUrl) };
      this.running.set(job, this.supervise(job));
    }
  }

  private async recover(): Promise<void> {
    try {
      for (const { id } of await recoverAbandoned(this.db)) log.warn({ job: id }, 'Took back the job of a dead worker');
    } catch (error) {
      log.debug({ error }, 'Abandoned jobs could not be looked for');
    }
    this.recovery = undefined;
  }

  private async supervise(job: Running): Promise<void> {
    const { attempt, process: child } = job;
    const about = { job: attempt.id, kind: attempt.kind };
    log.info({ ...about, jobPid: child.pid }, 'Job started');
    let trial: NodeJS.Timeout | undefined;
    const outcome = await child.perform(attempt, {
      started: () => (trial = job.express ? setTimeout(() => this.endTrial(job), EXPRESS_MILLISECONDS) : undefined),
      progress: (share) =>
        void reportProgress(this.db, attempt, share).catch((error) => log.debug({ error }, 'Progress was lost')),
    });
    clearTimeout(trial);
    log.info({ ...about, outcome: outcome.type }, 'Job ended');
    await this.settle(job, outcome);
    this.running.delete(job);
    const reusable =
      outcome.type === 'done' &&
      !job.stale &&
      outcome.residentBytes < Math.min(MAX_IDLE_BYTES, settings().maxJobBytes / 4) &&
      this.idle.length < this.slots;
    if (reusable && !this.stopping) this.idle.push(child);
    else await child.kill();
    this.wake();
  }

  private endTrial(job: Running): void {
    if (this.hasFreeSlot) {
      job.express = false;
    } else {
      job.slow = true;
      void job.process.kill();
    }
  }

  /** Records how an attempt ended, waiting out an outage. Failing that, its lease runs out and the job is taken again. */
  private async settle({ attempt, slow }: Running, outcome: Outcome): Promise<void> {
    if (outcome.type === 'interrupted') await sleep(BACK_OFF_MILLISECONDS);
    while (outcome.type !== 'done') {
      try {
        return await this.db.$transaction((tx) => {
          if (outcome.type === 'failed') return fail(tx, attempt, outcome.code, outcome.message);
          if (outcome.type === 'stopped') return release(tx, attempt, { slow });
          return recordSetback(tx, attempt, outcome.type === 'crashed' ? 'crashes' : 'interruptions');
        });
      } catch (error) {
        if (this.stopping || !isOutage(error))
          return log.error({ error, job: attempt.id }, "A job's end went unrecorded");
        await sleep(TICK_MILLISECONDS);
      }
    }
  }
}
