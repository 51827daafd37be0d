import type { MupList } from '../../coverage/mup-list.js';
import { type Block, openBlock, sealBlock } from '../db/block-format.js';
import { bytesOfArray } from '../../compute/shared-array.js';

/** Part of the stored format: a MUP's position in the list gives its block. */
export const MUPS_PER_BLOCK = 8192;

/** A stretch of a list. */
export type MupSlice = Omit<MupList, 'levelCounts'>;

/** A block's body is its packed keys and then, since coverages are sorted, (coverage, repeats) pairs of doubles. */
export function encodeMupBlock({ layout, keys, coverages }: MupSlice, position: number): Block {
  const start = position * MUPS_PER_BLOCK;
  const end = Math.min(coverages.length, start + MUPS_PER_BLOCK);
  const repeats: number[] = [];
  for (let index = start; index < end; index++) {
    if (index > start && coverages[index] === coverages[index - 1]) repeats[repeats.length - 1]++;
    else repeats.push(coverages[index], 1);
  }
  const packed = keys.subarray(start * layout.wordsPerKey, end * layout.wordsPerKey);
  return sealBlock('mups', end - start, bytesOfArray(packed), bytesOfArray(Float64Array.from(repeats)));
}

/** Fills `target`, which ends with a whole block or with the list, from position `start` on. */
export function decodeMupBlock(block: Uint8Array, target: MupSlice, start: number): void {
  const { items, body } = openBlock('mups', block);
  if (items !== Math.min(MUPS_PER_BLOCK, target.coverages.length - start)) {
    throw new Error('A stored block has too few or too many MUPs.');
  }
  const bytesPerKey = target.layout.wordsPerKey * Uint32Array.BYTES_PER_ELEMENT;
  bytesOfArray(target.keys).set(body.subarray(0, items * bytesPerKey), start * bytesPerKey);
  let index = start;
  for (let offset = items * bytesPerKey; offset < body.length; offset += 16) {
    const end = index + body.readDoubleLE(offset + 8);
    target.coverages.fill(body.readDoubleLE(offset), index, end);
    index = end;
  }
  if (index !== start + items) throw new Error('A stored block of MUPs has too few or too many coverages.');
}
