// Installs and builds what is missing or out of date, so that a fresh clone needs only Node.
import { execSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { runIfStale } from './stale.js';

process.chdir(new URL('..', import.meta.url).pathname);

await runIfStale('dependencies', {
  inputs: ['package-lock.json'],
  output: 'node_modules/.package-lock.json',
  // No install script is needed, and Prisma's would download an engine from outside the registry.
  run: () => execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', { stdio: ['ignore', 2, 2] }),
});

// Each step exports `inputs`, `output` and `run`. The number in its name gives the order.
for (const file of readdirSync('scripts/build-steps').sort()) {
  const step = await import(`./build-steps/${file}`);
  await runIfStale(file.replace(/^\d+-|\.js$/g, ''), {
    ...step,
    inputs: [...step.inputs, `scripts/build-steps/${file}`, 'package-lock.json'],
  });
}
