import { spawnSync, type ChildProcess } from 'node:child_process';
import { closeSync, openSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Cluster } from './cluster.js';
import { LOOPBACK } from './port.js';

const POLL_MS = 20;
const LEFTOVER_PATIENCE_MS = 20_000;
const LEFTOVER_SIGNS = /shared memory block .* is still in use/;

const SETTINGS = {
  listen_addresses: LOOPBACK,
  unix_socket_directories: '',
  max_connections: 300,
  // Statements and the details of errors can quote users' data.
  log_min_error_statement: 'panic',
  log_error_verbosity: 'terse',
  log_checkpoints: 'off',
};

/** A temporary cluster is thrown away, so nothing in it need reach the disk. */
const TEMPORARY_SETTINGS = { fsync: 'off', full_page_writes: 'off' };

/** Postgres's main process. */
export interface Postmaster {
  readonly port: number;
  readonly ended: Promise<unknown>;
  stop(): Promise<void>;
}

/** Resolves once Postgres accepts connections, however long recovering from a crash takes. */
export async function startPostmaster(cluster: Cluster, port: number, dismissal: AbortSignal): Promise<Postmaster> {
  for (const deadline = Date.now() + LEFTOVER_PATIENCE_MS; ; await sleep(10 * POLL_MS)) {
    dismissal.throwIfAborted();
    const logged = statSync(cluster.log, { throwIfNoEntry: false })?.size ?? 0;
    await clearPredecessor(cluster);
    const postmaster = await tryStart(cluster, port, dismissal);
    if (postmaster) return postmaster;
    const complaints = readFileSync(cluster.log).subarray(logged).toString().trim();
    // The sessions of a killed Postgres take a moment to notice, and a new one will not start beside them.
    if (!LEFTOVER_SIGNS.test(complaints) || Date.now() > deadline) throw new Error(complaints);
  }
}

async function tryStart(cluster: Cluster, port: number, dismissal: AbortSignal): Promise<Postmaster | undefined> {
  const options = Object.entries({ ...SETTINGS, ...(cluster.temporary && TEMPORARY_SETTINGS), port }).flatMap(
    ([name, value]) => ['-c', `${name}=${value}`],
  );
  const log = openSync(cluster.log, 'a', 0o600);
  const child = cluster.spawnPostgres(options, ['ignore', log, log]);
  closeSync(log);
  let running = true;
  const ended = new Promise((done) => child.once('exit', done).once('error', done)).then(() => (running = false));
  const stop = async (): Promise<void> => {
    if (running) askToStop(child, cluster);
    await ended;
  };
  while (running && !dismissal.aborted) {
    const state = readPidFile(cluster);
    if (state?.pid === child.pid && state?.status === 'ready') return { port, ended, stop };
    await sleep(POLL_MS);
  }
  await stop();
  return undefined;
}

/** Postgres's fast shutdown: it ends the sessions and writes a checkpoint. Windows has no signal to ask for it with. */
function askToStop(child: ChildProcess, cluster: Cluster): void {
  if (process.platform !== 'win32') child.kill('SIGINT');
  else spawnSync(join(dirname(child.spawnfile), 'pg_ctl.exe'), ['stop', '-D', cluster.data], { windowsHide: true });
}

/**
 * No other supervisor has the folder, so a pid file is from a Postgres that has died, or that has outlived its supervisor.
 * The pid may be another program's by now: it is signalled only if it works in our data, and must not block the start.
 */
async function clearPredecessor(cluster: Cluster): Promise<void> {
  const pid = readPidFile(cluster)?.pid;
  // Elsewhere there is no telling, and Postgres judges the file for itself.
  if (pid === undefined || process.platform !== 'linux') return;
  if (isPostgresIn(cluster.data, pid)) process.kill(pid, 'SIGINT');
  while (isPostgresIn(cluster.data, pid)) await sleep(POLL_MS);
  rmSync(pidFile(cluster), { force: true });
}

function isPostgresIn(data: string, pid: number): boolean {
  try {
    if (readFileSync(`/proc/${pid}/comm`, 'utf8').trim() !== 'postgres') return false;
    const [its, ours] = [statSync(`/proc/${pid}/cwd`), statSync(data)];
    return its.dev === ours.dev && its.ino === ours.ino;
  } catch {
    return false;
  }
}

const pidFile = (cluster: Cluster): string => join(cluster.data, 'postmaster.pid');

function readPidFile(cluster: Cluster): { pid: number; status?: string } | undefined {
  try {
    const lines = readFileSync(pidFile(cluster), 'utf8').split('\n');
    return { pid: Number(lines[0]), status: lines.at(7)?.trim() };
  } catch {
    return undefined;
  }
}
