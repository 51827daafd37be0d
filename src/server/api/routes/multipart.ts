import { finished } from 'node:stream';
import busboy from 'busboy';
import type { Request } from 'express';
import { badInput, limitExceeded } from '../../../coverage/errors.js';
import { checkLimit, importLimitsFrom } from '../../../ingest/limits.js';
import { parseImportOptions } from '../../../ingest/options.js';
import { spool } from '../../../ingest/spool.js';
import type { ImportOptions } from '../../../ingest/types.js';
import { describeLimit, settings } from '../../runtime/settings.js';

const USAGE = 'Send multipart/form-data with an optional "options" part (JSON) and then one "file" part.';

type Spooled = Awaited<ReturnType<typeof spool>>;

function parseOptions(text: string, truncated: boolean): ImportOptions {
  if (truncated) throw limitExceeded(`options has more bytes than the limit of ${describeLimit('maxBodyBytes')}.`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw badInput(`options is not valid JSON: ${(error as Error).message}`);
  }
  return parseImportOptions(json);
}

function parserFor(request: Request): busboy.Busboy {
  try {
    if (request.is('multipart/form-data'))
      return busboy({ headers: request.headers, limits: { fieldSize: settings().maxBodyBytes } });
  } catch {
    // The content type has no boundary.
  }
  throw badInput(USAGE);
}

/** Settles once the whole request has arrived, or as soon as anything is wrong with it. */
function readParts(request: Request, onFile: (file: Promise<Spooled>) => void): Promise<ImportOptions> {
  const limits = importLimitsFrom(process.env);
  // A length that the options cannot account for is refused before any of it is read.
  checkLimit(
    limits,
    'maxUploadBytes',
    Number(request.headers['content-length'] ?? 0) - 2 * settings().maxBodyBytes,
    'The file has',
  );
  const parser = parserFor(request);
  return new Promise((resolve, reject) => {
    const seen = new Set<string>();
    let options: ImportOptions = {};
    const refuse = (error: unknown): void => {
      reject(error);
      // The rest is read and dropped, since many clients look at no answer until they have sent it all.
      request.unpipe(parser).resume();
      parser.destroy(error as Error);
    };
    const broken = (): void => refuse(badInput(`The upload broke off, or is not well formed. ${USAGE}`));
    const accept = (name: string, ...allowed: string[]): boolean => {
      const expected = allowed.includes(name) && !seen.has(name);
      seen.add(name);
      if (!expected) refuse(badInput(`The part ${JSON.stringify(name)} is unexpected, repeated or no file. ${USAGE}`));
      return expected;
    };
    const takeOptions = (text: string, truncated: boolean): void => {
      try {
        options = parseOptions(text, truncated);
      } catch (error) {
        refuse(error);
      }
    };
    parser.on(
      'field',
      (name, text, { valueTruncated }) => accept(name, 'options') && takeOptions(text, valueTruncated),
    );
    parser.on('file', (name, stream) => {
      stream.on('error', broken);
      if (!accept(name, 'file', 'options')) return;
      if (name === 'file') {
        const file = spool(stream, limits.maxUploadBytes);
        file.catch(refuse);
        return onFile(file);
      }
      const chunks: Buffer[] = [];
      let size = 0;
      stream.on('data', (chunk: Buffer) =>
        (size += chunk.length) > settings().maxBodyBytes ? takeOptions('', true) : chunks.push(chunk),
      );
      stream.on('end', () => takeOptions(new TextDecoder().decode(Buffer.concat(chunks)), false));
    });
    parser.on('error', broken).on('close', () => resolve(options));
    finished(request, (error) => error && broken());
    request.pipe(parser);
  });
}

/** Receives an upload, lets `use` read it, and leaves nothing behind whatever happens. */
export async function withUpload<Result>(
  request: Request,
  use: (file: { fd: number; size: number }, options: ImportOptions) => Promise<Result>,
): Promise<Result> {
  let spooling: Promise<Spooled> | undefined;
  try {
    const options = await readParts(request, (file) => (spooling = file));
    if (!spooling) throw badInput(`The request has no "file" part. ${USAGE}`);
    const { fd, size } = await spooling;
    return await use({ fd, size }, options);
  } finally {
    // A spool that failed has cleaned up after itself.
    await spooling?.then(
      (file) => file.close(),
      () => {},
    );
  }
}
