import { createPrivateKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { badInput } from '../../coverage/errors.js';
import { parsePublicKeys, pemBlocksOf } from '../../report/signing/pem.js';
import { findDataFolder, readOrCreateSecret } from '../runtime/data-folder.js';

export interface Keyring {
  readonly privateKey: KeyObject;
  /** The current one first, then those that it replaced. */
  readonly publicKeys: readonly KeyObject[];
}

function parseKeyring(text: string, origin: string): Keyring {
  const publicKeys = parsePublicKeys(text, origin);
  const [current] = pemBlocksOf(text);
  if (!current.includes('PRIVATE KEY')) throw badInput(`${origin} must start with the private key to sign with.`);
  return { privateKey: createPrivateKey(current), publicKeys };
}

const newPrivateKey = (): string =>
  String(generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' })).trim();

/** The folder holds 1.pem, 2.pem and so on. The highest comes first. */
function keyNumbers(folder: string): number[] {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => /^[1-9]\d*\.pem$/.test(name)) : [];
  return names.map((name) => parseInt(name)).sort((a, b) => b - a);
}

/** Adds a key to the data folder, which servers sign with from then on. */
export function rotateKey(): void {
  if (process.env.LACUNA_SIGNING_KEY) {
    throw badInput(
      'The key comes from LACUNA_SIGNING_KEY. To rotate it, put a new private key in front of the old one there.',
    );
  }
  const folder = findDataFolder().signingKeys;
  const [last] = keyNumbers(folder);
  if (!last) throw badInput(`There is no key in ${folder} to rotate. Set LACUNA_DATA_DIR as the server has it.`);
  readOrCreateSecret(join(folder, `${last + 1}.pem`), newPrivateKey);
}

/** From `LACUNA_SIGNING_KEY`, or else the data folder. It is read on each use, so a rotation needs no restart. */
export function loadKeyring(): Keyring {
  if (process.env.LACUNA_SIGNING_KEY) return parseKeyring(process.env.LACUNA_SIGNING_KEY, 'LACUNA_SIGNING_KEY');
  const folder = findDataFolder().signingKeys;
  if (keyNumbers(folder).length === 0) readOrCreateSecret(join(folder, '1.pem'), newPrivateKey);
  return parseKeyring(
    keyNumbers(folder)
      .map((number) => readFileSync(join(folder, `${number}.pem`), 'utf8'))
      .join('\n'),
    folder,
  );
}

/** Those of this machine's server, if there is one whose keys can be read. It makes none. */
export function ownPublicKeys(): readonly KeyObject[] {
  try {
    const hasKeys = process.env.LACUNA_SIGNING_KEY || keyNumbers(findDataFolder().signingKeys).length > 0;
    return hasKeys ? loadKeyring().publicKeys : [];
  } catch {
    return [];
  }
}
