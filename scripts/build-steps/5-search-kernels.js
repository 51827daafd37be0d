import { writeKernelModule } from '../kernel-module.js';

const source = 'src/coverage/search/assembly';

export const inputs = [source, 'scripts/kernel-module.js'];
export const output = 'src/coverage/search/generated/kernel-bytes.ts';

export const run = () =>
  writeKernelModule(output, {
    PLAIN_KERNELS: [`${source}/kernels.ts`],
    // A module says whether its memory is shared, so threads need a build of their own.
    SHARED_KERNELS: [`${source}/kernels.ts`, '--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'],
    MERGING_KERNEL: [`${source}/merging.ts`],
  });
