import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

const DEFAULT_NAME = '.lacuna';

/** Where a server keeps what does not belong in the database, and the embedded database itself. */
export interface DataFolder {
  readonly path: string;
  readonly postgres: string;
  readonly adminKey: string;
  readonly signingKeys: string;
  /** Holds the URL of the server that runs on this folder, for commands on the same machine. */
  readonly serverUrl: string;
}

/** `LACUNA_DATA_DIR`, or else the nearest `.lacuna` at or above the working folder, or else a new one in it. */
export function findDataFolder(env: NodeJS.ProcessEnv = process.env): DataFolder {
  const path = env.LACUNA_DATA_DIR ? resolve(env.LACUNA_DATA_DIR) : (nearestFolder() ?? resolve(DEFAULT_NAME));
  return {
    path,
    postgres: join(path, 'postgres'),
    adminKey: join(path, 'admin-key'),
    signingKeys: join(path, 'signing-keys'),
    serverUrl: join(path, 'server-url'),
  };
}

function nearestFolder(): string | undefined {
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, DEFAULT_NAME))) return join(folder, DEFAULT_NAME);
    if (folder === dirname(folder)) return undefined;
  }
}

/** Reads a secret, first making it for its owner only if need be. Processes that race all get the same one. */
export function readOrCreateSecret(file: string, create: () => string): string {
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    const draft = `${file}.${randomUUID()}`;
    writeFileSync(draft, `${create()}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, 'utf8').trim();
}
