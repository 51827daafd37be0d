import { PatternKey } from '../pattern-key.js';
import type { Search } from '../search.js';
import { CELL_SET_BYTES, type DenseShape } from './dense-shape.js';

/** What the dense path looks up about the cells of a block. */
export interface BlockTables {
  readonly levels: Uint8Array;
  /** `wordsPerKey` words for each cell. */
  readonly keys: Int32Array;
  /** The set of each cell's parents. */
  readonly parents: Uint8Array;
  /** For each level up to the cap, the set of the cells up to it. */
  readonly upToLevel: Uint8Array;
  /** Triples of cells that, in this order, give every coverage from those of the full combinations. */
  readonly additions: readonly number[];
}

function addToSet(sets: Uint8Array, set: number, cell: number): void {
  sets[set * CELL_SET_BYTES + (cell >>> 3)] |= 1 << (cell & 7);
}

export function blockTablesOf({ sizes, layout, maxLevel }: Search, { cells, prefixLength }: DenseShape): BlockTables {
  const levels = new Uint8Array(cells);
  const keys = new Int32Array(cells * layout.wordsPerKey);
  const parents = new Uint8Array(cells * CELL_SET_BYTES);
  const upToLevel = new Uint8Array((maxLevel + 1) * CELL_SET_BYTES);
  const additions: number[] = [];
  const key = new PatternKey(layout);

  // Backwards, so that a cell is summed after its children.
  for (let cell = cells - 1; cell >= 0; cell--) {
    // The X with the fewest values takes the fewest additions.
    let anySize = Infinity;
    let anyStride = 0;
    for (let attribute = sizes.length - 1, stride = 1; attribute >= prefixLength; stride *= sizes[attribute--] + 1) {
      const digit = Math.floor(cell / stride) % (sizes[attribute] + 1);
      key.set(attribute, digit - 1);
      if (digit > 0) {
        levels[cell]++;
        addToSet(parents, cell, cell - digit * stride);
      } else if (sizes[attribute] < anySize) {
        anySize = sizes[attribute];
        anyStride = stride;
      }
    }
    keys.set(key.words, cell * layout.wordsPerKey);
    for (let level = levels[cell]; level <= maxLevel; level++) addToSet(upToLevel, level, cell);
    if (anyStride === 0) continue;
    // The cell itself is still 0, and so can stand in for a second value.
    additions.push(cell, cell + anyStride, anySize > 1 ? cell + 2 * anyStride : cell);
    for (let digit = 3; digit <= anySize; digit++) additions.push(cell, cell, cell + digit * anyStride);
  }
  return { levels, keys, parents, upToLevel, additions };
}
