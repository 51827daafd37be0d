import { once } from 'node:events';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';

export const LOOPBACK = '127.0.0.1';

/** A free port: last time's if it can be, so that a worker finds the database again after its server restarts. */
export async function choosePort(folder: string): Promise<number> {
  const file = join(folder, 'port');
  const port = await Promise.resolve()
    .then(() => tryPort(existsSync(file) ? Number(readFileSync(file, 'utf8')) : 0))
    .catch(() => tryPort(0));
  // It may be another user's file, after a command that was run as root.
  rmSync(file, { force: true });
  writeFileSync(file, `${port}\n`);
  return port;
}

async function tryPort(wanted: number): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(wanted, LOOPBACK), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
