import { isUtf8 } from 'node:buffer';
import type { KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parsePublicKeys } from '../../signing/keyring.js';

export function readTrustedKeys(file?: string): KeyObject[] {
  return file === undefined ? [] : parsePublicKeys(readFileSync(file, 'utf8'), file);
}

/** Bytes that are not UTF-8 give no text at all, since decoding could turn different bytes into the same text. */
export function readSigned(file: string): string {
  const bytes = readFileSync(file);
  return isUtf8(bytes) ? bytes.toString() : '';
}
