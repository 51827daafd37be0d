import { statfsSync } from 'node:fs';

/** With less room than one file of its log takes, Postgres stops and cannot start. */
const LOG_FILE_BYTES = 16 * 2 ** 20;

export function lacksRoom(folder: string): boolean {
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize < LOG_FILE_BYTES;
  } catch {
    return false;
  }
}
