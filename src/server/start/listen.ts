import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createApp } from '../api/app.js';
import type { Services } from '../api/context.js';
import { buildApiSchema } from '../api/executable-schema.js';
import { serveWebSockets } from '../api/websocket.js';
import { badInput } from '../../coverage/errors.js';
import { settings } from '../runtime/settings.js';
import type { Lifetime } from './lifetime.js';

const DRAIN_MILLISECONDS = 10_000;
const UPLOAD_MILLISECONDS = 3600_000;

/** Longer than the minute for which load balancers keep an idle connection. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

/** Serves HTTP and WebSockets, and gives the URL by which this machine reaches them. */
export async function listen(services: Services, { onStop }: Lifetime): Promise<string> {
  const { host, port } = settings();
  const schema = buildApiSchema();
  const server = createServer(
    { requestTimeout: UPLOAD_MILLISECONDS, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS },
    await createApp(services, schema),
  );
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === 'EADDRINUSE' ? 'the port is in use' : error.code;
    throw badInput(`Cannot listen on ${host} port ${port}: ${cause}. Set PORT or HOST to another.`);
  });
  const closeSockets = serveWebSockets(server, services, schema);

  onStop(async () => {
    closeSockets();
    const closed = new Promise((resolve) => server.close(resolve));
    // A connection turns idle only once its last answer is out.
    const sweep = setInterval(() => server.closeIdleConnections(), 50);
    await Promise.race([closed, new Promise((resolve) => setTimeout(resolve, DRAIN_MILLISECONDS).unref())]);
    clearInterval(sweep);
    server.closeAllConnections();
  });

  const reachable = ['0.0.0.0', '::'].includes(host) ? '127.0.0.1' : host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${(server.address() as AddressInfo).port}`;
}
