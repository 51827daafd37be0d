import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

export const inputs = ['prisma/schema.prisma'];
export const output = 'src/db/generated';

export function run() {
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], {
    stdio: ['ignore', 'ignore', 'inherit'],
    env: {
      ...process.env,
      // Generating needs no native engine, and naming any existing file stops Prisma from downloading one.
      PRISMA_SCHEMA_ENGINE_BINARY: resolve('package.json'),
      CHECKPOINT_DISABLE: '1',
    },
  });
}
