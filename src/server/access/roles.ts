import { LacunaError } from '../../coverage/errors.js';
import type { ApiKey, Role } from '../db/generated/client.js';

/** Each may do all that those before it may. */
const RANKS: readonly Role[] = ['VIEWER', 'EXPERT', 'EDITOR', 'ADMIN'];

export function requireRole(key: ApiKey, needed: Role): void {
  if (RANKS.indexOf(key.role) >= RANKS.indexOf(needed)) return;
  throw new LacunaError(
    'FORBIDDEN',
    `This needs the ${needed} role, and the key ${JSON.stringify(key.name)} has ${key.role}. Ask an admin for another key.`,
  );
}

/** For what concerns the whole server, and so would tell of other datasets. */
export function requireAllDatasets(key: ApiKey): void {
  if (key.datasetIds.length === 0) return;
  throw new LacunaError(
    'FORBIDDEN',
    `This needs a key for all datasets, and the key ${JSON.stringify(key.name)} is limited to some. Ask an admin for another key.`,
  );
}
