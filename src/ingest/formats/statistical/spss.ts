import { createInflate } from 'node:zlib';
import { formatCount } from '../../../coverage/wording.js';
import type { UnpackedSize } from '../../limits.js';
import { sliceOf, type ByteSource } from '../../source.js';
import { CHUNK_BYTES, chunksOf, unpackedBy, type OnProgress } from '../../text/chunks.js';
import { quote } from '../../wording.js';
import type { OpenTable } from '../shards.js';
import { Cursor, type VisitBytes } from './cursor.js';
import { damaged, readDictionary, SLOT, SYSTEM_MISSING } from './spss-dictionary.js';
import { tableFromDataSet, type DataSet } from './variables.js';

interface Header {
  readonly compression: number;
  /** The slot of the variable that weights the cases, or -1. */
  readonly weightSlot: number;
  /** Negative where the writer did not know it. */
  readonly rowCount: number;
  readonly bias: number;
}

const COMPRESSION = { none: 0, bytecode: 1, zlib: 2 };
/** Any other code is a small whole number, plus the bias. */
const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 };

async function readHeader(cursor: Cursor): Promise<Header> {
  const bytes = await cursor.bytes(176);
  // The layout code is 2 or 3, in the byte order of the file.
  cursor.isBigEndian = bytes[64] === 0;
  const fields = cursor.fieldsOf(bytes.subarray(72));
  const [compression, weightIndex, rowCount] = fields.list(3, () => fields.int32());
  if (!Object.values(COMPRESSION).includes(compression)) throw damaged('it is compressed in no known way');
  return { compression, weightSlot: weightIndex - 1, rowCount, bias: fields.double() };
}

/** The bytecode of a zsav file, which is cut into blocks that a trailer lists. */
async function* inflated(
  source: ByteSource,
  cursor: Cursor,
  unpacked: UnpackedSize,
  onProgress?: OnProgress,
): AsyncGenerator<Buffer> {
  let start = cursor.offset + 24;
  const header = await cursor.fields(24);
  const [, trailerStart, trailerLength] = header.list(3, () => header.unsigned(8));
  cursor.skip(trailerStart - start);
  const trailer = await cursor.fields(trailerLength);
  trailer.bytes(24);
  if (cursor.left > 0) throw damaged('there is more after its end, as where files were joined');
  let size = 0;
  while (trailer.left > 0) {
    trailer.bytes(20);
    const length = trailer.unsigned(4);
    if (start + length > trailerStart) throw damaged('a block of rows lies past their end');
    const [block, before] = [chunksOf(sliceOf(source, start, length)), size];
    const onSize = (reached: number): void => unpacked.reach((size = before + reached));
    yield* unpackedBy(createInflate({ chunkSize: CHUNK_BYTES }), block, onSize, damaged);
    start += length;
    onProgress?.(start / trailerStart);
  }
}

/** Turns bytecode into rows. It comes in groups: 8 codes, and then a slot for each of them that is literal. */
class BytecodeReader {
  private readonly row: Buffer;
  private readonly view: DataView;
  private filled = 0;
  private held: Buffer = Buffer.alloc(0);
  private hasEnded = false;

  constructor(
    width: number,
    private readonly bias: number,
    private readonly isBigEndian: boolean,
    private readonly visit: VisitBytes,
  ) {
    this.row = Buffer.alloc(width);
    this.view = new DataView(this.row.buffer, this.row.byteOffset, width);
  }

  write(chunk: Buffer): void {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    let at = 0;
    while (!this.hasEnded && at + SLOT <= bytes.length) {
      let end = at + SLOT;
      for (let code = at; code < at + SLOT; code++) if (bytes[code] === CODE.literal) end += SLOT;
      if (end > bytes.length) break;
      this.readGroup(bytes, at);
      at = end;
    }
    this.held = this.hasEnded ? Buffer.alloc(0) : bytes.subarray(at);
    if (this.hasEnded && bytes.includes('$FL', at))
      throw damaged('there is more after its end, as where files were joined');
  }

  end(): void {
    // The last group may lack its padding.
    if (this.held.length < SLOT) this.write(Buffer.alloc(SLOT - this.held.length));
    if (this.filled > 0 || this.held.length > 0) throw damaged('it ends in the middle of a row');
  }

  private readGroup(bytes: Buffer, start: number): void {
    const { row, view } = this;
    let literal = start + SLOT;
    for (let at = start; at < start + SLOT && !this.hasEnded; at++) {
      const code = bytes[at];
      this.hasEnded = code === CODE.end;
      if (code === CODE.padding || code === CODE.end) continue;
      if (code === CODE.literal) for (let byte = 0; byte < SLOT; byte++) row[this.filled + byte] = bytes[literal++];
      else if (code === CODE.spaces) for (let byte = 0; byte < SLOT; byte++) row[this.filled + byte] = 32;
      else view.setFloat64(this.filled, code === CODE.missing ? SYSTEM_MISSING : code - this.bias, !this.isBigEndian);
      this.filled = (this.filled + SLOT) % row.length;
      if (this.filled === 0) this.visit(row, 0);
    }
  }
}

export const openSpss: OpenTable = async (source, request) => {
  const start = new Cursor(source, damaged);
  const { compression, weightSlot, rowCount, bias } = await readHeader(start);
  const { variables, slots, strings } = await readDictionary(start, request.options.encoding);
  const { isBigEndian, offset } = start;
  const width = slots * SLOT;

  const read: DataSet['read'] = async (visit, _used, onProgress) => {
    const cursor = new Cursor(source, damaged, offset);
    cursor.isBigEndian = isBigEndian;
    let rows = 0;
    const visitRow: VisitBytes = (block, at) => {
      if (rows++ === rowCount && rowCount > 0)
        throw damaged(`it has more than the ${formatCount(rowCount)} rows that it states`);
      visit(block, at);
    };
    if (compression === COMPRESSION.none) {
      if (cursor.left % width > 0 && Math.floor(cursor.left / width) !== rowCount)
        throw damaged('it ends in the middle of a row');
      await cursor.rows(Math.floor(cursor.left / width), width, visitRow, onProgress);
    } else {
      const reader = new BytecodeReader(width, bias, isBigEndian, visitRow);
      const chunks =
        compression === COMPRESSION.zlib
          ? inflated(source, cursor, request.unpacked, onProgress)
          : chunksOf(sliceOf(source, offset, cursor.left), onProgress);
      for await (const chunk of chunks) {
        reader.write(chunk);
        request.unpacked.reach(rows * width);
      }
      reader.end();
    }
    if (rows < rowCount) throw damaged(`it has ${formatCount(rows)} of its ${formatCount(rowCount)} rows`);
  };

  const weight = variables.find(({ slot }) => slot === weightSlot);
  const warnings =
    weight && !request.options.countColumn
      ? [
          `The file weights its rows by ${quote(weight.name)}, but each was counted once. If that column holds counts, set "countColumn".`,
        ]
      : [];
  return tableFromDataSet({ form: { format: 'SPSS' }, variables, strings, warnings, read }, request);
};
