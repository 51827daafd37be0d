import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';

let loaded: typeof iconvLite | undefined;

/** Loaded on demand, since most files are UTF-8. */
export const iconv = (): typeof iconvLite => (loaded ??= createRequire(import.meta.url)('iconv-lite'));
