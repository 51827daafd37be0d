import { execFileSync } from 'node:child_process';

export const inputs = ['prisma/schema.prisma'];
export const output = 'src/server/db/generated';

export function run() {
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], {
    stdio: ['ignore', 'ignore', 'inherit'],
    // Otherwise Prisma calls home to look for updates.
    env: { ...process.env, CHECKPOINT_DISABLE: '1' },
  });
}
