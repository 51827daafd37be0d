import { createPublicKey, type KeyObject } from 'node:crypto';
import { badInput } from '../../coverage/errors.js';

const PEM_BLOCK = /-----BEGIN [A-Z ]+-----[^-]+-----END [A-Z ]+-----/g;

/** Environment files often hold a PEM on one line, with "\n" written out. */
export const pemBlocksOf = (text: string): string[] => text.replaceAll('\\n', '\n').match(PEM_BLOCK) ?? [];

/** The public halves of all the keys in a PEM text. */
export function parsePublicKeys(text: string, origin: string): KeyObject[] {
  try {
    const keys = pemBlocksOf(text).map((pem) => createPublicKey(pem));
    if (keys.length > 0 && keys.every((key) => key.asymmetricKeyType === 'ed25519')) return keys;
  } catch {
    // OpenSSL's own message would not say which input is wrong.
  }
  throw badInput(`${origin} must hold Ed25519 keys in PEM form.`);
}
