import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { z } from 'zod';
import { badInput } from '../../coverage/errors.js';
import { canonicalJson, digestOf, digestOfJson } from './digest.js';

export type SignedFormat = 'lacuna-report' | 'lacuna-checkpoint';

const FORMAT_VERSION = 1;

/** Content with all that is needed to check it. */
export interface Envelope<Content> {
  readonly format: SignedFormat;
  readonly formatVersion: number;
  readonly content: Content;
  readonly hash: string;
  readonly signature: {
    readonly algorithm: 'Ed25519';
    readonly keyId: string;
    readonly publicKey: string;
    readonly value: string;
  };
}

/** Something that was checked and is not what it claims to be. */
export class VerificationFailure extends Error {}

const SHAPE = z.object({
  format: z.enum(['lacuna-report', 'lacuna-checkpoint']),
  formatVersion: z.number(),
  content: z.record(z.string(), z.unknown()),
  hash: z.string(),
  signature: z.object({ publicKey: z.string(), value: z.string() }),
});

export const pemOf = (publicKey: KeyObject): string => String(publicKey.export({ type: 'spki', format: 'pem' }));

export function keyIdOf(publicKey: KeyObject): string {
  return digestOf('public-key/1', publicKey.export({ type: 'spki', format: 'der' })).slice(0, 32);
}

const hashOf = (format: SignedFormat, content: unknown): string =>
  digestOfJson('signed/1', { format, formatVersion: FORMAT_VERSION, content });

const messageOf = (hash: string): Buffer => Buffer.from(`lacuna/signature/1\n${hash}`);

function assemble<Content>(
  format: SignedFormat,
  content: Content,
  hash: string,
  publicKey: KeyObject,
  signature: Buffer,
): Envelope<Content> {
  return {
    format,
    formatVersion: FORMAT_VERSION,
    content,
    hash,
    signature: {
      algorithm: 'Ed25519',
      keyId: keyIdOf(publicKey),
      publicKey: pemOf(publicKey),
      value: signature.toString('base64'),
    },
  };
}

export function seal<Content>(format: SignedFormat, content: Content, privateKey: KeyObject): Envelope<Content> {
  const hash = hashOf(format, content);
  return assemble(format, content, hash, createPublicKey(privateKey), sign(null, messageOf(hash), privateKey));
}

function orFail<Value>(problem: string, attempt: () => Value): Value {
  try {
    return attempt();
  } catch {
    throw new VerificationFailure(problem);
  }
}

/** Checks the hash and signature of a JSON text and, if any keys are `trusted`, that one of them signed it. */
export function unseal<Content>(text: string, trusted: readonly KeyObject[] = []): Envelope<Content> {
  const json = orFail('It is not valid JSON.', () => JSON.parse(text));
  const { format, formatVersion, hash, signature } = orFail('It is not a whole Lacuna report or checkpoint.', () =>
    SHAPE.parse(json),
  );
  if (formatVersion !== FORMAT_VERSION) {
    throw badInput(
      `It has format version ${formatVersion}, and this Lacuna knows ${FORMAT_VERSION}. It was altered, or needs a newer Lacuna.`,
    );
  }
  if (orFail('Its content has no canonical form.', () => hashOf(format, json.content)) !== hash) {
    throw new VerificationFailure('Its content does not match its hash: it was altered.');
  }
  const publicKey = orFail('Its public key is damaged.', () => createPublicKey(signature.publicKey));
  const value = Buffer.from(signature.value, 'base64');
  if (publicKey.asymmetricKeyType !== 'ed25519' || !verify(null, messageOf(hash), publicKey, value)) {
    throw new VerificationFailure('Its signature does not match its hash: it was altered.');
  }
  const envelope = assemble(format, json.content as Content, hash, publicKey, value);
  if (orFail('It has no canonical form.', () => canonicalJson(json)) !== canonicalJson(envelope)) {
    throw new VerificationFailure('A field beside its content was added or altered.');
  }
  if (trusted.length > 0 && !trusted.some((key) => key.equals(publicKey))) {
    throw new VerificationFailure(
      `It is signed by key ${envelope.signature.keyId}, which is not among the public keys given.`,
    );
  }
  return envelope;
}
