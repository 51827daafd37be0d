import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { z } from 'zod';
import { badInput } from '../../coverage/errors.js';
import { canonicalJson, digestOf, digestOfJson } from './digest.js';

/** The version that each format is written in. Every earlier one is still read. */
const FORMAT_VERSIONS = { 'lacuna-report': 2, 'lacuna-checkpoint': 1, 'lacuna-manifest': 1 };

export type SignedFormat = keyof typeof FORMAT_VERSIONS;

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
  format: z.enum(Object.keys(FORMAT_VERSIONS) as SignedFormat[]),
  formatVersion: z.number(),
  content: z.record(z.string(), z.unknown()),
  hash: z.string(),
  signature: z.object({ publicKey: z.string(), value: z.string() }),
});

export const pemOf = (publicKey: KeyObject): string => String(publicKey.export({ type: 'spki', format: 'pem' }));

export function keyIdOf(publicKey: KeyObject): string {
  return digestOf('public-key/1', publicKey.export({ type: 'spki', format: 'der' })).slice(0, 32);
}

type Signed<Content> = Pick<Envelope<Content>, 'format' | 'formatVersion' | 'content'>;

const hashOf = (signed: Signed<unknown>): string => digestOfJson('signed/1', signed);

const messageOf = (hash: string): Buffer => Buffer.from(`lacuna/signature/1\n${hash}`);

function assemble<Content>(
  signed: Signed<Content>,
  hash: string,
  publicKey: KeyObject,
  signature: Buffer,
): Envelope<Content> {
  return {
    ...signed,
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
  const signed = { format, formatVersion: FORMAT_VERSIONS[format], content };
  const hash = hashOf(signed);
  return assemble(signed, hash, createPublicKey(privateKey), sign(null, messageOf(hash), privateKey));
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
  const newest = FORMAT_VERSIONS[format];
  if (!(Number.isInteger(formatVersion) && formatVersion >= 1 && formatVersion <= newest)) {
    throw badInput(
      `It has format version ${formatVersion}, and this Lacuna knows up to ${newest}. It was altered, or needs a newer Lacuna.`,
    );
  }
  const signed = { format, formatVersion, content: json.content as Content };
  if (orFail('Its content has no canonical form.', () => hashOf(signed)) !== hash) {
    throw new VerificationFailure('Its content does not match its hash: it was altered.');
  }
  const publicKey = orFail('Its public key is damaged.', () => createPublicKey(signature.publicKey));
  const value = Buffer.from(signature.value, 'base64');
  if (publicKey.asymmetricKeyType !== 'ed25519' || !verify(null, messageOf(hash), publicKey, value)) {
    throw new VerificationFailure('Its signature does not match its hash: it was altered.');
  }
  const envelope = assemble(signed, hash, publicKey, value);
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
