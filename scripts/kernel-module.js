import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--importMemory', '--noExportMemory'];

async function compile([entry, ...flags]) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([entry, '--outFile', 'kernel.wasm', ...FLAGS, ...flags], {
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return binary;
}

/**
 * Compiles AssemblyScript into a TypeScript module of bytes, so that a kernel loads without I/O.
 * `kernels` gives, for each export, the path of its source and any further flags.
 */
export async function writeKernelModule(output, kernels) {
  let text = '';
  for (const [name, command] of Object.entries(kernels)) {
    text += `export const ${name} = new Uint8Array([${await compile(command)}]);\n`;
  }
  mkdirSync(dirname(output), { recursive: true });
  writeFileSync(output, text);
}
