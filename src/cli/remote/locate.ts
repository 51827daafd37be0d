import { existsSync, readFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { badInput, LacunaError } from '../../coverage/errors.js';
import { findDataFolder } from '../../server/runtime/data-folder.js';

const DEFAULT_PORT = '4000';

export interface ServerAddress {
  /** Ends in a slash, so that routes resolve under a path prefix. */
  readonly url: URL;
  readonly key?: string;
  /** Where the key came from or, without one, where it was looked for. */
  readonly keySource: string;
}

function readIfThere(file: string): string | undefined {
  return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
}

function parseUrl(text: string, source: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw badInput(`${source} gives no usable address. Write one such as http://127.0.0.1:${DEFAULT_PORT}.`);
  }
  return new URL(url.origin + url.pathname.replace(/\/(graphql\/?)?$/, '') + '/');
}

/** URL has already brought addresses to one spelling. */
const isLoopback = ({ hostname }: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);

function isThisMachine({ hostname }: URL): boolean {
  const addresses = Object.values(networkInterfaces()).flatMap((list) => list?.map(({ address }) => address) ?? []);
  return ['0.0.0.0', '::', ...addresses].includes(hostname.replace(/^\[|\]$/g, ''));
}

/** Which server to call, and with what key. The local admin key is never given for an address off this machine. */
export function locateServer(env: NodeJS.ProcessEnv): ServerAddress {
  const folder = findDataFolder(env);
  const recorded = env.LACUNA_URL ? undefined : readIfThere(folder.serverUrl);
  const url = recorded
    ? parseUrl(recorded, folder.serverUrl)
    : parseUrl(
        env.LACUNA_URL || `http://127.0.0.1:${env.PORT || DEFAULT_PORT}`,
        env.LACUNA_URL ? 'LACUNA_URL' : 'PORT',
      );
  if (env.LACUNA_KEY?.trim()) return { url, key: env.LACUNA_KEY.trim(), keySource: 'LACUNA_KEY' };
  if (!isLoopback(url) && !(recorded && isThisMachine(url))) {
    throw new LacunaError(
      'UNAUTHENTICATED',
      `Set LACUNA_KEY to a key of ${url.origin}. The local admin key is sent only to a server on loopback.`,
    );
  }
  if (env.LACUNA_ADMIN_KEY?.trim()) return { url, key: env.LACUNA_ADMIN_KEY.trim(), keySource: 'LACUNA_ADMIN_KEY' };
  return { url, key: readIfThere(folder.adminKey), keySource: folder.adminKey };
}
