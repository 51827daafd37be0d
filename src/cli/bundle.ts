// Loads the one-file build of `lacuna analyze`, with the bytecode that V8 made of it when it was built.
import { createRequire } from 'node:module';
import type * as program from './program.js';

const require = createRequire(import.meta.url);
// Importing these would load every part of them that Node otherwise leaves until it is used.
const { existsSync, readFileSync } = require('node:fs') as typeof import('node:fs');
const { fileURLToPath } = require('node:url') as typeof import('node:url');
const { Script } = require('node:vm') as typeof import('node:vm');

const SOURCE = new URL('bundled/analyze-program.js', import.meta.url);
export const BYTECODE = new URL('bundled/analyze-program.bytecode', import.meta.url);

export interface Bundle extends Pick<typeof program, 'runCommand'> {
  /** That of all the functions that have run so far. */
  bytecode(): Buffer;
}

/** The same file of a package as `import` would take. */
const requirePackage = (name: string): unknown =>
  require(name.startsWith('node:') ? name : fileURLToPath(import.meta.resolve(name)));

/** Compiling removes the bundle, so one that is there is never stale. V8 ignores the bytecode of another version. */
export function loadBundle(): Bundle | undefined {
  if (!process.features.require_module || !existsSync(SOURCE)) return undefined;
  const script = new Script(readFileSync(SOURCE, 'utf8'), {
    filename: fileURLToPath(SOURCE),
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  const module = { exports: {} as Bundle };
  script.runInThisContext()(module, requirePackage, SOURCE);
  return { runCommand: module.exports.runCommand, bytecode: () => script.createCachedData() };
}
