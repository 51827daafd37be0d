import type { KeyObject } from 'node:crypto';
import { isZip, signedTextOf, verifyBundle } from '../../report/bundle/read.js';
import { parsePublicKeys } from '../../report/signing/pem.js';
import { readWhole } from '../flags/json-file.js';

export async function readTrustedKeys(file?: string): Promise<KeyObject[]> {
  return file === undefined ? [] : parsePublicKeys(String(await readWhole(file)), file);
}

/** The signed texts in a file: a report or a checkpoint, or both from a report's zip. */
export async function readAnchors(file: string): Promise<readonly string[]> {
  const bytes = await readWhole(file);
  return isZip(bytes) ? (await verifyBundle(bytes)).anchors : [signedTextOf(bytes)];
}
