import { readFileSync } from 'node:fs';

export const packageManifest = (): { version: string; description: string } =>
  JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** This Lacuna's version, such as "0.2.0". */
export const thisRelease = (): string => packageManifest().version;
