import { existsSync } from 'node:fs';
import { notFound } from '../../coverage/errors.js';
import { findDataFolder } from '../runtime/data-folder.js';
import { joinOrStartEmbeddedPostgres } from './embedded/start.js';
import { reachOwnDatabase } from './own-database.js';

export interface OpenDatabase {
  readonly url: string;
  close(): Promise<void>;
}

/**
 * The database for a command: `DATABASE_URL`, or else the data folder's, started until `close` if it is not running.
 * A command that only reads passes `mustExist`, so that in the wrong folder it does not make an empty one.
 */
export async function openDatabase(
  env: NodeJS.ProcessEnv = process.env,
  { mustExist = false, fresh = false } = {},
): Promise<OpenDatabase> {
  if (env.DATABASE_URL) return { url: await reachOwnDatabase(env.DATABASE_URL, { fresh }), close: async () => {} };
  const folder = findDataFolder(env);
  if (mustExist && !existsSync(folder.postgres)) {
    throw notFound(`There is no database in ${folder.path}. Set LACUNA_DATA_DIR or DATABASE_URL as the server has it.`);
  }
  const { url, stop } = await joinOrStartEmbeddedPostgres(folder.postgres);
  return { url, close: stop };
}
