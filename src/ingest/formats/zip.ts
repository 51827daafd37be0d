import { crc32, createInflateRaw } from 'node:zlib';
import yauzl from 'yauzl';
import { checkFileCount } from '../limits.js';
import { sliceOf, type ByteSource } from '../source.js';
import { CHUNK_BYTES, chunksOf, unpackedBy, type Chunks } from '../text/chunks.js';
import { quote } from '../wording.js';
import { damageOf, orRefuse } from './damage.js';
import { unreadable } from './other-formats.js';

export interface ZipEntry {
  readonly name: string;
  /** Once unpacked. Its chunks never pass this size, so a false one gains nothing. */
  readonly size: number;
  readonly chunks: Chunks;
}

const STORED = 0;

const damaged = damageOf('zip archive or workbook', 'Save or copy it again.');

/** The library reads only the directory and the headers through this. */
class HeaderReader extends yauzl.RandomAccessReader {
  constructor(private readonly source: ByteSource) {
    super();
  }

  override read(into: Buffer, at: number, length: number, offset: number, done: (error: Error | null) => void): void {
    this.source.read(offset, length).then((bytes) => {
      into.set(bytes, at);
      done(bytes.length < length ? new Error('a header lies past the end') : null);
    }, done);
  }
}

function entryOf(source: ByteSource, zip: yauzl.ZipFile, entry: yauzl.Entry): ZipEntry {
  // A name never reaches the disk, so any will do.
  const name = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
  const size = entry.uncompressedSize;
  const checkSize = (reached: number): void => {
    if (reached > size) throw damaged(`${quote(name)} is larger than it says`);
  };
  return {
    name,
    size,
    async *chunks(onProgress) {
      if (entry.isEncrypted()) throw unreadable('a zip archive with a password', 'Unpack it first.');
      if (!entry.canDecodeFileData()) throw unreadable('zipped by another method than Deflate', 'Unpack it first.');
      const header = await orRefuse(damaged, () => zip.readLocalFileHeaderPromise(entry, { minimal: true }));
      const packed = chunksOf(sliceOf(source, header.fileDataStart, entry.compressedSize), onProgress);
      const isStored = entry.compressionMethod === STORED;
      if (isStored) checkSize(entry.compressedSize);
      const inflate = (): AsyncIterable<Buffer> =>
        unpackedBy(createInflateRaw({ chunkSize: CHUNK_BYTES }), packed, checkSize, damaged);
      let checksum = 0;
      for await (const chunk of isStored ? packed : inflate()) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw damaged(`${quote(name)} does not match its checksum`);
    },
  };
}

/** The files of an archive, without its folders. */
export function readZip(source: ByteSource): Promise<ZipEntry[]> {
  return orRefuse(damaged, async () => {
    const zip = await yauzl.fromRandomAccessReaderPromise(new HeaderReader(source), source.size, {
      autoClose: false,
      decodeStrings: false,
    });
    checkFileCount(zip.entryCount);
    const entries: ZipEntry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entryOf(source, zip, entry));
    return entries.filter(({ name }) => !name.endsWith('/'));
  });
}
