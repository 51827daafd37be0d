import type { Socket } from 'node:net';
import { log } from '../runtime/log.js';
import { holdsLacuna, isFromFirstRelease } from './migrate.js';
import { plainTextWarning } from './tls.js';
import { DEFAULT_SCHEMA, schemaOf, withParameter } from './url.js';
import { withConnection } from './with-connection.js';

/**
 * Connects once to the Postgres that DATABASE_URL names, and gives the URL to use from then on. The first release
 * ignored `?schema=`, so the data of such a URL may be in `public`. A restore passes `fresh`: it is how that data moves.
 */
export function reachOwnDatabase(url: string, { fresh = false } = {}): Promise<string> {
  return withConnection(url, 'The database could not be read', async (client) => {
    const warning = plainTextWarning(url, client.connection.stream as Socket);
    if (warning) log.warn(warning);
    const schema = schemaOf(url);
    if (fresh || schema === DEFAULT_SCHEMA || (await holdsLacuna(client, schema))) return url;
    if (!(await isFromFirstRelease(client, DEFAULT_SCHEMA))) return url;
    log.warn(
      `DATABASE_URL names the schema ${JSON.stringify(schema)}, but an earlier Lacuna ignored that and kept its data ` +
        'in "public", so "public" is still used. To move the data, stop all servers and workers, and run ' +
        '"lacuna backup FILE" and then "lacuna restore FILE" with this URL.',
    );
    return withParameter(url, 'schema', DEFAULT_SCHEMA);
  });
}
