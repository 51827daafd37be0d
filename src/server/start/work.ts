import { openDatabase } from '../db/locate.js';
import { log } from '../runtime/log.js';
import { settings } from '../runtime/settings.js';
import { Supervisor } from '../worker/supervisor.js';
import { migrateAndListen } from './database.js';
import { liveUntilSignal } from './lifetime.js';

export function work(): Promise<never> {
  return liveUntilSignal(async (lifetime) => {
    // LACUNA_WORKERS=0 is meant for servers, which may share their environment with a worker.
    const slots = Math.max(1, settings().workers);
    const { url, close } = await openDatabase();
    lifetime.onStop(close);
    const notifications = await migrateAndListen(url, lifetime);
    const supervisor = new Supervisor(url, notifications, slots);
    lifetime.onStop(() => supervisor.stop());
    log.info({ slots }, 'Worker ready');
    console.log(`Lacuna is taking jobs, up to ${slots} at a time.`);
  });
}
