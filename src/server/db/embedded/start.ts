import { fork, type ChildProcess } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { conflict } from '../../../coverage/errors.js';
import type { Order, Outcome } from './messages.js';
import { lacksRoom } from './room.js';

// By way of dist/, so that the path also holds when tests load this file from src/.
const SUPERVISOR = fileURLToPath(new URL('../../../../dist/server/db/embedded/supervisor.js', import.meta.url));
const REPLACE_AFTER_MS = 500;

export interface EmbeddedPostgres {
  readonly url: string;
  stop(): Promise<void>;
}

/**
 * Runs Postgres on a folder until `stop`, or until this process ends in any way. It does not keep this process alive.
 * A `temporary` folder is removed afterwards.
 */
export async function startEmbeddedPostgres(folder: string, { temporary = false } = {}): Promise<EmbeddedPostgres> {
  const { url, stop, takenBy } = await supervise({ folder: resolve(folder), temporary });
  if (takenBy !== undefined) {
    throw conflict(
      `Another Lacuna process (pid ${takenBy}) is using the database in ${folder}. ` +
        'Stop it, or give this one a folder of its own with LACUNA_DATA_DIR.',
    );
  }
  return { url, stop };
}

/** Where another process already runs Postgres on the folder, shares that one, and `stop` leaves it running. */
export function joinOrStartEmbeddedPostgres(folder: string): Promise<EmbeddedPostgres> {
  return supervise({ folder: resolve(folder), temporary: false });
}

async function supervise(order: Order): Promise<EmbeddedPostgres & { takenBy?: number }> {
  let supervisor = launch(order);
  let replacement: NodeJS.Timeout | undefined;
  let stopping = false;

  async function stop(): Promise<void> {
    stopping = true;
    clearTimeout(replacement);
    supervisor.child.ref();
    if (supervisor.child.connected) supervisor.child.disconnect();
    await supervisor.ended;
  }

  async function replaceWhenEnded(port: number): Promise<void> {
    supervisor.child.unref();
    supervisor.child.channel?.unref();
    await supervisor.ended;
    if (stopping) return;
    replacement = setTimeout(() => {
      supervisor = launch({ ...order, port });
      void replaceWhenEnded(port);
    }, REPLACE_AFTER_MS).unref();
  }

  const outcome = await supervisor.outcome;
  if (outcome.kind === 'started') {
    void replaceWhenEnded(Number(new URL(outcome.url).port));
    return { url: outcome.url, stop };
  }
  await stop();
  if (outcome.kind === 'failed') {
    throw conflict(
      `The embedded Postgres could not start in ${order.folder}: ${causeOf(outcome.reason, order)} ` +
        'To use another folder set LACUNA_DATA_DIR, or to use your own Postgres set DATABASE_URL.',
    );
  }
  return { url: outcome.url, stop, takenBy: outcome.ownerPid };
}

/** On one line. A full disk can leave Postgres no room to say so. */
function causeOf(reason: string, { folder }: Order): string {
  return /no space left on device/i.test(reason) || lacksRoom(folder)
    ? 'its disk is full. Free some room on it, and try again.'
    : reason.replace(/\s*\n\s*/g, ' ');
}

function launch(order: Order): { child: ChildProcess; outcome: Promise<Outcome>; ended: Promise<void> } {
  const child = fork(SUPERVISOR, [JSON.stringify(order)], {
    // In a session of its own, a terminal's Ctrl-C does not reach it before we have finished with the database.
    detached: true,
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  const ended = new Promise<void>((done) => child.once('exit', () => done()).once('error', () => done()));
  const outcome = new Promise<Outcome>((done) => {
    child.once('message', done);
    child.once('error', (error) => done({ kind: 'failed', reason: error.message }));
    child.once('disconnect', () => done({ kind: 'failed', reason: 'its supervising process was ended.' }));
  });
  return { child, outcome, ended };
}
