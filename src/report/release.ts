import { readFileSync } from 'node:fs';

/** This Lacuna's version, such as "0.2.0". */
export const thisRelease = (): string =>
  JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
