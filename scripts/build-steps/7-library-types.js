import { execFileSync } from 'node:child_process';
import { removeCompiled } from '../compiled-files.js';

export const inputs = ['index.ts', 'library', 'coverage', 'ingest', 'compute', 'report'].map((name) => `src/${name}`);
export const output = 'dist/index.d.ts';

export function run() {
  removeCompiled('.d.ts');
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'src/library/tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
