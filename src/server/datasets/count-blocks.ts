import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { type CodeColumn, codeColumnType, type CountTable } from '../../coverage/count-table.js';
import type { Attribute } from '../../coverage/pattern.js';
import { type Block, openBlock, sealBlock } from '../db/block-format.js';
import { bytesOfArray, sharedArray } from '../../compute/shared-array.js';

const ROWS_PER_BLOCK = 65_536;

/** A block's body is, deflated, its rows' counts as doubles and then each column at the width that its domain needs. */
export function encodeTable({ columns, counts }: CountTable): Block[] {
  const blocks: Block[] = [];
  for (let start = 0; start < counts.length; start += ROWS_PER_BLOCK) {
    const end = Math.min(counts.length, start + ROWS_PER_BLOCK);
    const body = Buffer.concat([counts, ...columns].map((array) => bytesOfArray(array.subarray(start, end))));
    blocks.push(sealBlock('counts', end - start, deflateRawSync(body, { level: 1 })));
  }
  return blocks;
}

/** The table is on shared memory. */
export function decodeTable(attributes: readonly Attribute[], blocks: readonly Uint8Array[]): CountTable {
  const opened = blocks.map((block) => openBlock('counts', block));
  const rows = opened.reduce((sum, { items }) => sum + items, 0);
  const counts = sharedArray<Float64Array>(Float64Array, rows);
  const columns = attributes.map(({ values }) => sharedArray<CodeColumn>(codeColumnType(values.length), rows));
  let start = 0;
  for (const { items, body } of opened) {
    const bytes = inflateRawSync(body);
    let offset = 0;
    for (const array of [counts, ...columns]) {
      const target = bytesOfArray(array.subarray(start, start + items));
      offset += bytes.copy(target, 0, offset, offset + target.length);
    }
    if (offset !== bytes.length) throw new Error('A stored block of counts does not fit its attributes.');
    start += items;
  }
  return { attributes, columns, counts };
}
