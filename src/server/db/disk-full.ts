import { findDataFolder } from '../runtime/data-folder.js';
import { settings } from '../runtime/settings.js';
import { lacksRoom } from './embedded/room.js';
import { causesOf, isOutage } from './outage.js';

const POSTGRES_DISK_FULL = '53100';

const embeddedDiskIsFull = (): boolean => !settings().databaseUrl && lacksRoom(findDataFolder().postgres);

/** What to tell a user, where an error comes from a full disk. */
export function fullDiskMessage(error: unknown): string | undefined {
  const codes = causesOf(error).flatMap(({ code, originalCode }) => [code, originalCode]);
  if (codes.includes(POSTGRES_DISK_FULL) || (isOutage(error) && embeddedDiskIsFull())) {
    return "The database's disk is full. Free some room on it, and try again.";
  }
  if (codes.includes('ENOSPC') || codes.includes('EDQUOT')) {
    return "The server's disk is full. Free some room for its temporary files and its data folder, and try again.";
  }
  return undefined;
}
