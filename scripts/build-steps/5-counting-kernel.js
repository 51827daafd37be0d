import { writeKernelModule } from '../kernel-module.js';

const source = 'src/ingest/formats/plain/assembly';

export const inputs = [source, 'scripts/kernel-module.js'];
export const output = 'src/ingest/formats/plain/generated/kernel-bytes.ts';

export const run = () =>
  writeKernelModule(output, { PLAIN_ROWS_KERNEL: [`${source}/plain-rows.ts`, '--zeroFilledMemory'] });
