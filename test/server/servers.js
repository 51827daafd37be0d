import { startServer } from '../support/server.js';

/**
 * Two servers on one database for all of a file's tests, filled in before the first. Only `server` runs jobs.
 * `prepare` may give settings for both.
 */
export function serversForFile({ prepare = () => ({}), replicaEnv } = {}) {
  const [server, replica] = [{}, {}];
  beforeAll(async () => {
    Object.assign(server, await startServer({ env: await prepare() }));
    Object.assign(replica, await startServer({ env: { ...server.env, LACUNA_WORKERS: '0', ...replicaEnv } }));
  });
  afterAll(async () => {
    await replica.stop();
    await server.stop();
  });
  return { server, replica };
}
