import { createHash, type Hash } from 'node:crypto';
import { finished, type Readable, Transform } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { badInput, limitExceeded } from '../../../coverage/errors.js';
import { checkLimit, importLimitsFrom } from '../../../ingest/limits.js';
import { parseImportOptions } from '../../../ingest/options.js';
import { Spool, type SpooledFiles } from '../../../ingest/spool.js';
import type { ImportOptions } from '../../../ingest/types.js';
import { describeLimit, settings } from '../../runtime/settings.js';
import type { Context } from '../context.js';
import { checkText } from '../guards/arguments.js';

const USAGE =
  'Send multipart/form-data with an optional "options" part (JSON) and then a "file" part, or one for each shard.';

export interface Received extends SpooledFiles {
  /** SHA-256 of each part. */
  readonly hashes: readonly string[];
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_, value) => (typeof value === 'string' ? checkText(value, 'options') : value));
  } catch (error) {
    throw error instanceof SyntaxError ? badInput(`options is not valid JSON: ${error.message}`) : error;
  }
}

function parserFor(request: Request): busboy.Busboy {
  try {
    if (request.is('multipart/form-data')) {
      const limits = { fieldSize: settings().maxBodyBytes };
      // A folder's name can stand for a column. No name ever reaches the disk.
      return busboy({ headers: request.headers, limits, preservePath: true, defParamCharset: 'utf8' });
    }
  } catch {
    // The content type has no boundary.
  }
  throw badInput(USAGE);
}

const hashing = (hash: Hash): Transform =>
  new Transform({
    transform(chunk, _, done) {
      hash.update(chunk);
      done(null, chunk);
    },
  });

/** Settles once the whole request has arrived, or as soon as anything is wrong with it. */
function readParts(
  request: Request,
  parser: busboy.Busboy,
  spool: Spool,
  onOptions: (json: unknown) => void,
): Promise<Hash[]> {
  return new Promise((resolve, reject) => {
    const hashes: Hash[] = [];
    const spooling: Transform[] = [];
    let hasOptions = false;
    let refused = false;
    const refuse = (error: unknown): void => {
      if (refused) return;
      refused = true;
      reject(error);
      // The rest is read and dropped, since many clients look at no answer until they have sent it all.
      request.unpipe(parser).resume();
      for (const stream of [parser, ...spooling]) stream.destroy(error as Error);
    };
    const broken = (): void => refuse(badInput(`The upload broke off, or is not well formed. ${USAGE}`));
    // A destroyed parser still emits the parts in the rest of its chunk. Their streams would never end.
    const attempt = (step: () => void): void => {
      try {
        if (!refused) step();
      } catch (error) {
        refuse(error);
      }
    };
    const expectOptions = (name: string): void => {
      if (name !== 'options' || hasOptions) {
        throw badInput(`The part ${JSON.stringify(name)} is unexpected, repeated or no file. ${USAGE}`);
      }
      hasOptions = true;
    };
    const checkOptionsSize = (tooLarge: boolean): void => {
      if (tooLarge) throw limitExceeded(`options has more bytes than the limit of ${describeLimit('maxBodyBytes')}.`);
    };
    const takeFile = (stream: Readable, fileName = ''): void => {
      checkText(fileName, "The file's name");
      const hash = createHash('sha256');
      const hashed = stream.pipe(hashing(hash));
      hashes.push(hash);
      spooling.push(hashed);
      spool.add(hashed, fileName).catch(refuse);
    };
    const takeOptionsFile = (name: string, stream: Readable): void => {
      expectOptions(name);
      const chunks: Buffer[] = [];
      let size = 0;
      stream.on('data', (chunk: Buffer) =>
        attempt(() => {
          checkOptionsSize((size += chunk.length) > settings().maxBodyBytes);
          chunks.push(chunk);
        }),
      );
      stream.on('end', () => attempt(() => onOptions(parseJson(new TextDecoder().decode(Buffer.concat(chunks))))));
    };
    parser.on('field', (name, text, { valueTruncated }) =>
      attempt(() => {
        expectOptions(name);
        checkOptionsSize(valueTruncated);
        onOptions(parseJson(text));
      }),
    );
    parser.on('file', (name, stream, { filename }) => {
      stream.on('error', broken);
      attempt(() => (name === 'file' ? takeFile(stream, filename) : takeOptionsFile(name, stream)));
    });
    parser.on('error', broken).on('close', () => resolve(hashes));
    finished(request, (error) => error && broken());
    request.pipe(parser);
  });
}

/**
 * Receives options and any number of files, lets `use` read them, and leaves nothing behind whatever happens.
 * `use` must give plain data, which a repeat with the same Idempotency-Key is given in its place.
 */
export async function withParts<Options, Result>(
  request: Request,
  parseOptions: (json: unknown) => Options,
  use: (files: Received, options: Options) => Promise<Result>,
): Promise<Result> {
  const limits = importLimitsFrom(process.env);
  // A length that the options cannot account for is refused before any of it is read.
  const surelyFiles = Number(request.headers['content-length'] ?? 0) - 2 * settings().maxBodyBytes;
  checkLimit(limits, 'maxUploadBytes', surelyFiles, 'The file has');
  const parser = parserFor(request);
  const spool = new Spool(limits.maxUploadBytes);
  try {
    let given: { json: unknown; options: Options } | undefined;
    const hashes = await readParts(request, parser, spool, (json) => (given = { json, options: parseOptions(json) }));
    const files = { ...(await spool.finish()), hashes: hashes.map((hash) => hash.digest('hex')) };
    const { json, options } = given ?? { json: {}, options: parseOptions({}) };
    const repeatable: Context['repeatable'] = request.res?.locals.context.repeatable;
    const produce = (): Promise<Result> => use(files, options);
    const content = { route: request.route.path, params: { ...request.params }, json, ...files, fd: undefined };
    return await (repeatable ? repeatable.answer(content, produce) : produce());
  } finally {
    await spool.close();
  }
}

/** For a table in at least one file, with its import options. */
export function withUpload<Result>(
  request: Request,
  use: (files: Received & { name?: string }, options: ImportOptions) => Promise<Result>,
): Promise<Result> {
  return withParts(request, parseImportOptions, async (files, options) => {
    if (files.parts.length === 0) throw badInput(`The request has no "file" part. ${USAGE}`);
    return use({ ...files, name: files.parts.length === 1 ? files.parts[0].name : undefined }, options);
  });
}
