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
