import { chmodSync, readdirSync } from 'node:fs';
import { removeCompiled } from '../compiled-files.js';

const sources = readdirSync('src').filter((name) => name !== 'dashboard');

export const inputs = ['tsconfig.json', ...sources.map((name) => `src/${name}`)];
export const output = 'dist/index.js';

const isModule = (path) => path.endsWith('.ts') && !/^dashboard[\\/]|[\\/]assembly[\\/]/.test(path);

/** One file of JavaScript for each of TypeScript. `npm run typecheck` checks the types. */
export async function run() {
  const { build } = await import('esbuild');
  removeCompiled('.js');
  await build({
    entryPoints: readdirSync('src', { recursive: true })
      .filter(isModule)
      .map((path) => `src/${path}`),
    outbase: 'src',
    outdir: 'dist',
    platform: 'node',
    target: 'node20.19',
  });
  chmodSync('dist/cli/main.js', 0o755);
}
