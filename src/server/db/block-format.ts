/** The second byte of a block, after "L". */
const KINDS = { counts: 'C', mups: 'M', plan: 'P', pairing: 'R' } as const;
type BlockKind = keyof typeof KINDS;

const FORMAT_VERSION = 1;
const HEADER_BYTES = 8;

export type Block = Uint8Array<ArrayBuffer>;

/** "L", the kind's letter, the format version in 16 bits, the item count in 32, then the body. All little-endian. */
export function sealBlock(kind: BlockKind, items: number, ...body: Uint8Array[]): Block {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write(`L${KINDS[kind]}`);
  header.writeUInt16LE(FORMAT_VERSION, 2);
  header.writeUInt32LE(items, 4);
  return new Uint8Array(Buffer.concat([header, ...body]));
}

export function openBlock(kind: BlockKind, block: Uint8Array): { items: number; body: Buffer } {
  const bytes = Buffer.from(block.buffer, block.byteOffset, block.byteLength);
  if (bytes.toString('latin1', 0, 2) !== `L${KINDS[kind]}`) throw new Error(`A stored block is not one of ${kind}.`);
  const version = bytes.readUInt16LE(2);
  if (version !== FORMAT_VERSION) throw new Error(`A stored block has format ${version}, which needs a newer Lacuna.`);
  return { items: bytes.readUInt32LE(4), body: bytes.subarray(HEADER_BYTES) };
}
