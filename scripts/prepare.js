// Installs and builds what is missing or out of date, so that a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { installIfStale } from './dependencies.js';
import { runIfStale } from './stale.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** In a process of its own, so that all it prints goes to stderr: stdout belongs to the command that comes next. */
function runStep(url) {
  const code = `import(${JSON.stringify(url)}).then((step) => step.run())`;
  const { status } = spawnSync(process.execPath, ['-e', code], { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

installIfStale();

/** `--only=schema,compile` runs just those steps. */
const wanted = process.argv.flatMap((argument) => argument.match(/^--only=(.+)/)?.[1].split(',') ?? []);

// Each step exports `inputs`, `output` and `run`. The number in its name gives the order.
for (const file of readdirSync('scripts/build-steps').sort()) {
  const name = file.replace(/^\d+-|\.js$/g, '');
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const url = new URL(`build-steps/${file}`, import.meta.url);
  const { inputs, output } = await import(url);
  runIfStale(name, {
    inputs: [...inputs, `scripts/build-steps/${file}`, 'package-lock.json'],
    output,
    run: () => runStep(url),
  });
}
