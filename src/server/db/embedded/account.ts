import { execFileSync } from 'node:child_process';
import { lchownSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Who Postgres runs as. Empty when that is whoever runs Lacuna. */
export interface Account {
  readonly uid?: number;
  readonly gid?: number;
}

/** Postgres refuses to run as root. Root runs it as the data's owner, or as `nobody` where there is no other owner. */
export function accountFor(data: string): Account {
  if (process.getuid?.() !== 0) return {};
  const existing = statSync(data, { throwIfNoEntry: false });
  if (existing && existing.uid !== 0) return { uid: existing.uid, gid: existing.gid };
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('/usr/bin/id', [flag, 'nobody'])));
  return { uid, gid };
}

/** Gives a folder and all in it to the account. The folder goes last, so that an interrupted handover is done again. */
export function handOver(folder: string, { uid, gid }: Account): void {
  if (uid === undefined || gid === undefined || statSync(folder).uid === uid) return;
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    lchownSync(join(folder, name), uid, gid);
  lchownSync(folder, uid, gid);
}

/**
 * How Postgres, started in `data`, should name that folder. On Linux, /proc leads straight to a process's working folder,
 * so another account gets there without any right to the folders above it.
 */
export function pathFromInside(data: string, account: Account): string {
  return account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : data;
}
