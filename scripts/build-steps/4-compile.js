import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';

const sources = readdirSync('src').filter((name) => name !== 'dashboard');

export const inputs = ['tsconfig.json', ...sources.map((name) => `src/${name}`)];
export const output = 'dist/coverage';

export function run() {
  for (const name of sources) rmSync(`dist/${name}`, { recursive: true, force: true });
  // `npm run typecheck` checks the types; leaving that out here keeps a first start short.
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
  if (existsSync('dist/cli/main.js')) chmodSync('dist/cli/main.js', 0o755);
}
