import { existsSync, readdirSync, rmSync } from 'node:fs';

/** Removes what a compiler left in dist, so that a source file that is gone leaves nothing behind. */
export function removeCompiled(ending) {
  if (!existsSync('dist')) return;
  for (const path of readdirSync('dist', { recursive: true })) {
    if (path.endsWith(ending) && !/^(dashboard|graphiql)\b/.test(path)) rmSync(`dist/${path}`);
  }
}
