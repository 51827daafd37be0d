// A process between Lacuna and Postgres. It outlives even a kill -9 of Lacuna, sees their channel close, and stops Postgres.
import { mkdirSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { openCluster, type Cluster } from './cluster.js';
import { claimFolder } from './folder-claim.js';
import type { Order, Outcome } from './messages.js';
import { choosePort } from './port.js';
import { startPostmaster, type Postmaster } from './postmaster.js';

const RESTART_AFTER_MS = 200;
const START_ATTEMPTS = 3;

const order: Order = JSON.parse(process.argv[2]);
const ownerPid = process.ppid;

const dismissal = new AbortController();
const dismissed = new Promise((done) => dismissal.signal.addEventListener('abort', done));
process.once('disconnect', () => dismissal.abort());
if (!process.connected) dismissal.abort();
// A service manager signals every process at once, but Lacuna needs its database until it has finished.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});

function report(outcome: Outcome): Promise<unknown> {
  return new Promise((done) => process.send?.(outcome, done));
}

async function firstStart(cluster: Cluster): Promise<Postmaster> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await startPostmaster(cluster, order.port ?? (await choosePort(order.folder)), dismissal.signal);
    } catch (error) {
      // Another program can take a free port before Postgres does.
      if (attempt === START_ATTEMPTS || dismissal.signal.aborted) throw error;
    }
  }
}

async function keepRunning(cluster: Cluster, first: Postmaster): Promise<void> {
  let postmaster = first;
  for (;;) {
    await Promise.race([postmaster.ended, dismissed]);
    if (dismissal.signal.aborted) return postmaster.stop();
    await sleep(RESTART_AFTER_MS);
    // The log says why an attempt failed, and the cause (a full disk, say) may pass.
    postmaster = await startPostmaster(cluster, first.port, dismissal.signal).catch(() => postmaster);
  }
}

async function supervise(): Promise<void> {
  mkdirSync(order.folder, { recursive: true, mode: 0o700 });
  process.chdir(order.folder);
  const claim = await claimFolder(dismissal.signal);
  if ('holder' in claim) return void (await report({ kind: 'taken', ...claim.holder }));
  try {
    const cluster = await openCluster(order);
    const postmaster = await firstStart(cluster);
    const running = { url: cluster.urlAt(postmaster.port), ownerPid };
    claim.announce(running);
    await report({ kind: 'started', ...running });
    await keepRunning(cluster, postmaster);
  } finally {
    claim.release();
    process.chdir('..');
    if (order.temporary) rmSync(order.folder, { recursive: true, force: true });
  }
}

await supervise().catch((error: Error) => report({ kind: 'failed', reason: error.message }));
process.exit();
