// The kernels become a TypeScript module, so that the search loads them without I/O.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const source = 'src/coverage/search/assembly';

export const inputs = [source];
export const output = 'src/coverage/search/generated/kernel-bytes.ts';

async function compile(entry, ...flags) {
  const { main } = await import('assemblyscript/asc');
  const common = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory', '--noExportMemory'];
  let binary;
  const { error, stderr } = await main([`${source}/${entry}.ts`, '--outFile', 'kernels.wasm', ...common, ...flags], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`The search kernels do not compile:\n${stderr}`);
  return `new Uint8Array([${binary}])`;
}

export async function run() {
  // A module says whether its memory is shared, so threads need a build of their own.
  const plain = await compile('kernels');
  const shared = await compile('kernels', '--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536');
  const modules = { PLAIN_KERNELS: plain, SHARED_KERNELS: shared, MERGING_KERNEL: await compile('merging') };
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(
    output,
    Object.entries(modules)
      .map(([name, bytes]) => `export const ${name} = ${bytes};\n`)
      .join(''),
  );
}
