import { setMaxListeners } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { newSecret, registerAdminKey } from '../access/keys.js';
import { connect } from '../db/client.js';
import { startEmbeddedPostgres } from '../db/embedded/start.js';
import { reachOwnDatabase } from '../db/own-database.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { type DataFolder, findDataFolder, readOrCreateSecret } from '../runtime/data-folder.js';
import { log } from '../runtime/log.js';
import { startThreads, stopThreads } from '../runtime/off-thread.js';
import { settings } from '../runtime/settings.js';
import { loadKeyring } from '../audit/keyring.js';
import { Supervisor } from '../worker/supervisor.js';
import { migrateAndListen } from './database.js';
import { type Lifetime, liveUntilSignal } from './lifetime.js';
import { listen } from './listen.js';
import { loadSample } from './sample.js';

const SHORTEST_SOUND_KEY = 16;

async function databaseUrlFor(folder: DataFolder, { onStop }: Lifetime): Promise<string> {
  const { databaseUrl } = settings();
  if (databaseUrl) return reachOwnDatabase(databaseUrl);
  const embedded = await startEmbeddedPostgres(folder.postgres);
  onStop(() => embedded.stop());
  return embedded.url;
}

/** The key is shown to someone at a terminal or trying the sample, and kept out of a service's captured output. */
function signInHelp(url: string, folder: DataFolder, secret: string, sample: boolean): string {
  if (settings().adminKey) return 'with the key in LACUNA_ADMIN_KEY';
  const link = sample || process.stdout.isTTY ? `${url}/#key=${secret}\n            or ` : '';
  return `${link}with the key in ${folder.adminKey}`;
}

export function serve({ sample = false }: { sample?: boolean }): Promise<never> {
  return liveUntilSignal(async (lifetime) => {
    // A bad setting should stop the start, and not the first request that needs it.
    const { adminKey, workers, databaseConnections } = settings();
    importLimitsFrom(process.env);
    const folder = findDataFolder();
    mkdirSync(folder.path, { recursive: true });
    loadKeyring();

    const databaseUrl = await databaseUrlFor(folder, lifetime);
    const notifications = await migrateAndListen(databaseUrl, lifetime);
    const db = connect(databaseUrl, databaseConnections);
    lifetime.onStop(() => db.$disconnect());
    const secret = adminKey ?? readOrCreateSecret(folder.adminKey, newSecret);
    if (secret.length < SHORTEST_SOUND_KEY) log.warn('The admin key is short enough to guess');
    const serverKey = await registerAdminKey(db, secret);

    startThreads();
    lifetime.onStop(stopThreads);
    if (workers > 0) {
      const supervisor = new Supervisor(databaseUrl, notifications, workers);
      lifetime.onStop(() => supervisor.stop());
    }
    setMaxListeners(0, lifetime.stopping);
    const services = { db, databaseUrl, notifications, serverKey, stopping: lifetime.stopping };
    const url = await listen(services, lifetime);
    writeFileSync(folder.serverUrl, `${url}\n`);
    lifetime.onStop(() => rmSync(folder.serverUrl, { force: true }));
    log.info({ url, workers }, 'Server ready');

    const findings = sample ? await loadSample(services) : '';
    console.log(`${findings}
Lacuna is ready at ${url}
  Sign in   ${signInHelp(url, folder, secret, sample)}
  GraphQL   ${url}/graphql, to explore at ${url}/graphiql
`);
  });
}
