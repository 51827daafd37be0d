import { createHash, createPublicKey, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { constants, deflateRaw } from 'node:zlib';
import { Zip, ZipPassThrough } from 'fflate';
import type { SignedReport } from '../content.js';
import { canonicalJson } from '../signing/digest.js';
import { type Envelope, pemOf, seal } from '../signing/envelope.js';
import { guideOf } from './guide.js';
import { BUNDLED, type Manifest } from './layout.js';

const deflate = promisify(deflateRaw);
const DEFLATE = 8;

/** Compressed by Node's zlib, which works off the calling thread. Flushed pieces join into one stream. */
class DeflatedEntry extends ZipPassThrough {
  override compression = DEFLATE;
  private packed = new Uint8Array();

  async write(bytes: Uint8Array, isLast = false): Promise<void> {
    this.packed = await deflate(bytes, { finishFlush: isLast ? constants.Z_FINISH : constants.Z_SYNC_FLUSH });
    this.push(bytes, isLast);
  }

  protected override process(_: Uint8Array, isLast: boolean): void {
    this.ondata(null, this.packed, isLast);
  }
}

export interface BundleParts {
  readonly report: SignedReport;
  readonly json: string;
  readonly html: string;
  readonly markdown: string;
  readonly csv: AsyncIterable<string>;
  readonly checkpoint: Envelope<unknown>;
}

/** A report's zip, piece by piece, so that a list of millions of gaps is never held whole. */
export async function* bundleOf(parts: BundleParts, privateKey: KeyObject): AsyncGenerator<Uint8Array> {
  const { report, checkpoint } = parts;
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    ready.push(piece);
  });
  const files: Record<string, string> = {};
  async function* add(name: string, content: string | AsyncIterable<string>): AsyncGenerator<Uint8Array> {
    const [entry, hash] = [new DeflatedEntry(name), createHash('sha256')];
    zip.add(entry);
    for await (const text of typeof content === 'string' ? [content] : content) {
      const bytes = Buffer.from(text);
      hash.update(bytes);
      await entry.write(bytes);
      yield* ready.splice(0);
    }
    await entry.write(new Uint8Array(), true);
    files[name] = hash.digest('hex');
  }

  const keys = new Set([
    report.signature.publicKey,
    checkpoint.signature.publicKey,
    pemOf(createPublicKey(privateKey)),
  ]);
  yield* add(BUNDLED.guide, guideOf(report));
  for (const format of ['html', 'json', 'markdown', 'csv'] as const) yield* add(BUNDLED[format], parts[format]);
  yield* add(BUNDLED.publicKey, [...keys].join(''));
  yield* add(BUNDLED.checkpoint, canonicalJson(checkpoint));
  const manifest: Manifest = { reportHash: report.hash, files };
  yield* add(BUNDLED.manifest, canonicalJson(seal('lacuna-manifest', manifest, privateKey)));
  zip.end();
  yield* ready;
}
