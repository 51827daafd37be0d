import { isUtf8 } from 'node:buffer';
import { createHash, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';
import { limitExceeded } from '../../coverage/errors.js';
import { formatCount } from '../../coverage/wording.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import type { SignedReport } from '../content.js';
import { unseal, VerificationFailure } from '../signing/envelope.js';
import { verifyReport } from '../verify.js';
import { BUNDLED, type Manifest } from './layout.js';

/** Those that are read, and not only hashed. */
const SIGNED: readonly string[] = [BUNDLED.json, BUNDLED.checkpoint, BUNDLED.manifest];
const MAX_SIGNED_BYTES = 2 ** 28;

const openZip = promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer);

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b;

/** Bytes that are not UTF-8 give no text at all, since decoding could turn different bytes into the same text. */
export const signedTextOf = (bytes: Buffer): string => (isUtf8(bytes) ? bytes.toString() : '');

interface Unpacked {
  readonly sha256: string;
  readonly text: string;
}

async function unpack(zip: ZipFile, entry: Entry): Promise<Unpacked> {
  const [hash, kept] = [createHash('sha256'), [] as Buffer[]];
  for await (const piece of await promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream).call(zip, entry)) {
    hash.update(piece);
    if (SIGNED.includes(entry.fileName)) kept.push(piece as Buffer);
  }
  return { sha256: hash.digest('hex'), text: signedTextOf(Buffer.concat(kept)) };
}

/** yauzl holds each file to the size that it declares, so the limit can be applied before any is unpacked. */
function requireSmallEnough(entries: readonly Entry[]): void {
  const { maxDecompressedBytes } = importLimitsFrom(process.env);
  const total = entries.reduce((sum, { uncompressedSize }) => sum + uncompressedSize, 0);
  if (
    total > maxDecompressedBytes ||
    entries.some((entry) => SIGNED.includes(entry.fileName) && entry.uncompressedSize > MAX_SIGNED_BYTES)
  ) {
    throw limitExceeded(
      `The zip would unpack to ${formatCount(total)} bytes, which is too many. Unpack ${BUNDLED.json} and verify that.`,
    );
  }
}

async function filesOf(bytes: Buffer): Promise<Map<string, Unpacked>> {
  const damaged = (error: Error): Promise<never> =>
    Promise.reject(new VerificationFailure(`The zip is damaged: ${error.message}.`));
  const zip = await openZip(bytes, {}).catch(damaged);
  const entries: Entry[] = [];
  await new Promise((resolve, reject) =>
    zip
      .on('entry', (entry) => entries.push(entry))
      .on('end', resolve)
      .on('error', reject),
  ).catch(damaged);
  requireSmallEnough(entries);
  const files = new Map<string, Unpacked>();
  for (const entry of entries) {
    if (files.has(entry.fileName)) throw new VerificationFailure(`The zip has ${entry.fileName} twice.`);
    files.set(entry.fileName, await unpack(zip, entry).catch(damaged));
  }
  return files;
}

export interface VerifiedBundle {
  readonly report: SignedReport;
  /** The texts of the report and of the checkpoint, which an audit trail must contain. */
  readonly anchors: readonly string[];
  readonly fileCount: number;
  /** Of the key that signed the manifest: after a rotation, not the report's. */
  readonly keyId: string;
}

/** Checks every file of a report's zip. With `trusted` keys, each signature in it must be by one of them. */
export async function verifyBundle(bytes: Buffer, trusted?: readonly KeyObject[]): Promise<VerifiedBundle> {
  const files = await filesOf(bytes);
  function read<Value>(name: string, check: (text: string) => Value): Value {
    const file = files.get(name);
    if (!file) throw new VerificationFailure(`The zip lacks ${name}. Use it as it was downloaded.`);
    try {
      return check(file.text);
    } catch (error) {
      throw error instanceof VerificationFailure
        ? new VerificationFailure(`In it, ${name} does not verify. ${error.message}`)
        : error;
    }
  }
  const report = read(BUNDLED.json, (text) => verifyReport(text, trusted));
  const { format, content, signature } = read(BUNDLED.manifest, (text) => unseal<Manifest>(text, trusted));
  if (format !== 'lacuna-manifest' || content.reportHash !== report.hash) {
    throw new VerificationFailure(`Its ${BUNDLED.manifest} is not that of this report.`);
  }
  const listed = new Map(Object.entries(content.files ?? {}));
  for (const name of listed.keys()) read(name, String);
  for (const [name, { sha256 }] of files) {
    if (name !== BUNDLED.manifest && sha256 !== listed.get(name)) {
      throw new VerificationFailure(`In it, ${name} was ${listed.has(name) ? 'altered' : 'added'}.`);
    }
  }
  read(BUNDLED.checkpoint, (text) => unseal(text, trusted));
  const anchors = [BUNDLED.json, BUNDLED.checkpoint].map((name) => read(name, String));
  return { report, anchors, fileCount: files.size, keyId: signature.keyId };
}
