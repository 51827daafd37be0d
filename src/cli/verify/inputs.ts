import { isUtf8 } from 'node:buffer';
import type { KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileError } from '../../library/file-error.js';
import { parsePublicKeys } from '../../report/signing/pem.js';

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw fileError(file, error);
  }
}

export function readTrustedKeys(file?: string): KeyObject[] {
  return file === undefined ? [] : parsePublicKeys(readBytes(file).toString(), file);
}

/** Bytes that are not UTF-8 give no text at all, since decoding could turn different bytes into the same text. */
export function readSigned(file: string): string {
  const bytes = readBytes(file);
  return isUtf8(bytes) ? bytes.toString() : '';
}
