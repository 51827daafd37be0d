import { execSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';

/** npm's own record of what it has put in node_modules, in the lock's format. */
const RECORD = 'node_modules/.package-lock.json';

const packagesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;

function installedAsLocked() {
  if (!existsSync(RECORD)) return false;
  const installed = packagesIn(RECORD);
  return Object.entries(packagesIn('package-lock.json')).every(([path, { version, optional }]) => {
    if (!path.startsWith('node_modules/')) return true;
    // Most optional packages are for other platforms.
    return path in installed ? installed[path].version === version : optional;
  });
}

export function installIfStale() {
  if (installedAsLocked()) return;
  console.error('Preparing dependencies…');
  // With no record, an install that is interrupted counts as not done.
  rmSync(RECORD, { force: true });
  // The last two undo what an outer `npm pack --dry-run` or `npm install --global` passes down.
  const flags = '--no-save --ignore-scripts --include=dev --no-audit --no-fund --no-dry-run --no-global';
  execSync(`npm install ${flags}`, { stdio: ['ignore', process.stderr, process.stderr] });
}
