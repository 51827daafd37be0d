import { statfsSync } from 'node:fs';
import { findDataFolder } from '../runtime/data-folder.js';
import { settings } from '../runtime/settings.js';
import { causesOf, isOutage } from './outage.js';

const POSTGRES_DISK_FULL = '53100';

/** With less room than one file of its log takes, Postgres stops and cannot start. */
const LOG_FILE_BYTES = 16 * 2 ** 20;

function embeddedDiskIsFull(): boolean {
  if (settings().databaseUrl) return false;
  try {
    const { bavail, bsize } = statfsSync(findDataFolder().postgres);
    return bavail * bsize < LOG_FILE_BYTES;
  } catch {
    return false;
  }
}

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
