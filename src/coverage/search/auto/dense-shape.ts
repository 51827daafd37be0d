import type { Search } from '../search.js';

export const MAX_BLOCK_CELLS = 256;
export const CELL_SET_BYTES = MAX_BLOCK_CELLS / 8;
/** Addresses stay positive as 32-bit integers. */
export const MAX_DENSE_BYTES = 2 ** 31 - 2 ** 16;

/**
 * How the dense path lays a table out. The last attributes, as many as fit, make a block, which has a cell for each of
 * their patterns in pattern order. The others are the prefix. The cube has a block for each combination of the prefix.
 */
export interface DenseShape {
  readonly prefixLength: number;
  readonly cells: number;
  /** With the padding that the kernels need. */
  readonly paddedCells: number;
  readonly cellBytes: 2 | 8;
  /** The size of the cube, then of the slice that is left when 1, 2… attributes have a value, down to one block. */
  readonly sliceBytes: readonly number[];
  /** The cube, and a slice of sums for each attribute of the prefix. */
  readonly bytes: number;
  /** The size of the trie of covered prefixes if every prefix is covered. */
  readonly maxTrieBytes: number;
}

export function denseShapeOf({ sizes, threshold }: Search): DenseShape {
  let prefixLength = sizes.length;
  let cells = 1;
  while (prefixLength > 0 && cells * (sizes[prefixLength - 1] + 1) <= MAX_BLOCK_CELLS)
    cells *= sizes[--prefixLength] + 1;
  const paddedCells = 16 * Math.ceil(cells / 16);
  const cellBytes = threshold < 2 ** 16 ? 2 : 8;
  const sliceBytes = [paddedCells * cellBytes];
  let maxTrieBytes = CELL_SET_BYTES;
  for (const size of sizes.slice(0, prefixLength).reverse()) {
    sliceBytes.unshift(sliceBytes[0] * size);
    maxTrieBytes = (size + 1) * (4 + maxTrieBytes);
  }
  const bytes = sliceBytes.reduce((sum, slice) => sum + slice);
  return { prefixLength, cells, paddedCells, cellBytes, sliceBytes, bytes, maxTrieBytes };
}
