import { findDataFolder } from '../runtime/data-folder.js';
import { joinOrStartEmbeddedPostgres } from './embedded/start.js';

export interface OpenDatabase {
  readonly url: string;
  close(): Promise<void>;
}

/** The database for a command: `DATABASE_URL`, or else the data folder's, started until `close` if it is not running. */
export async function openDatabase(env: NodeJS.ProcessEnv = process.env): Promise<OpenDatabase> {
  if (env.DATABASE_URL) return { url: env.DATABASE_URL, close: async () => {} };
  const { url, stop } = await joinOrStartEmbeddedPostgres(findDataFolder(env).postgres);
  return { url, close: stop };
}
