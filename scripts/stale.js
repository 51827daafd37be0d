import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Runs a step unless its output exists and its inputs have the same content as at its last success. */
export function runIfStale(name, { inputs, output, run }) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesUnder)) hash.update(`${file}\0`).update(readFileSync(file));
  const digest = hash.digest('hex');
  const stamp = join('.cache', name);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  console.error(`Preparing ${name}…`);
  // A step that fails halfway has spoilt its output, even if its inputs are then put back.
  rmSync(stamp, { force: true });
  run();
  mkdirSync('.cache', { recursive: true });
  writeFileSync(stamp, digest);
}
