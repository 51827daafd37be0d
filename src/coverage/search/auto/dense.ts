import type { CodeColumn } from '../../count-table.js';
import { ANY } from '../../pattern.js';
import { type Kernels, withWorkspace, type Workspace } from '../kernels.js';
import { PatternKey } from '../pattern-key.js';
import type { Search } from '../search.js';
import { type BlockTables, blockTablesOf } from './block-tables.js';
import { CELL_SET_BYTES, type DenseShape, denseShapeOf, MAX_BLOCK_CELLS, MAX_DENSE_BYTES } from './dense-shape.js';

const TRIE_CLAIM_WORDS = 2 ** 12;

/**
 * For tables with few enough combinations to hold a count for each: the cube. It recurses on one attribute at a time.
 * A value's branch is its slice of the cube, the X branch is the sum of those slices, and a slice below the threshold
 * is not entered. The last attributes are judged a block at a time, with one covered bit for each pattern.
 */
export function denseSearch(search: Search): bigint {
  const shape = denseShapeOf(search);
  const tables = blockTablesOf(search, shape);
  const map = memoryMapOf(shape, tables);
  if (map.trie > MAX_DENSE_BYTES) search.budget.refuse();
  search.budget.claim(map.trie);
  search.mups.inPatternOrder = true;
  // The trie gets all the room that it could need: pages that it never reaches take no memory.
  const bytes = Math.min(map.trie + shape.maxTrieBytes, MAX_DENSE_BYTES);
  return withWorkspace(bytes, (workspace) => new DenseWalk(search, shape, tables, map, workspace).run());
}

/** Addresses in the kernels' memory, which starts with the cube. */
interface MemoryMap {
  /** For each attribute of the prefix, the sum of its slices. */
  readonly sums: Int32Array;
  readonly cellParents: number;
  readonly upToLevel: number;
  readonly additions: number;
  readonly mupCells: number;
  /** For each depth, the list of the trie nodes of the current prefix's parents. */
  readonly parents: Int32Array;
  readonly trie: number;
}

function memoryMapOf({ sliceBytes }: DenseShape, tables: BlockTables): MemoryMap {
  let end = 0;
  function reserve(bytes: number): number {
    const start = end;
    end += 32 * Math.ceil(bytes / 32);
    return start;
  }
  return {
    sums: Int32Array.from(sliceBytes, reserve).subarray(1),
    cellParents: reserve(tables.parents.length),
    upToLevel: reserve(tables.upToLevel.length),
    additions: reserve(2 * tables.additions.length),
    mupCells: reserve(MAX_BLOCK_CELLS + 1),
    parents: Int32Array.from(sliceBytes, (_, depth) => reserve(4 * depth)),
    trie: end,
  };
}

class DenseWalk {
  private readonly kernels: Kernels;
  private readonly coverages: Uint16Array | Float64Array;
  private readonly words: Int32Array;
  private readonly mupCells: Uint8Array;
  private readonly key: PatternKey;
  private readonly mupKey: Int32Array;
  private readonly sliceBytes: Int32Array;
  private coveredAtCap = 0;
  /**
   * The next free word of the trie of covered prefixes. A node has a child for X and for each value, 0 where that is
   * uncovered; a whole prefix has the set of its covered cells. X goes first, so parents are finished before children.
   */
  private trieEnd: number;
  private claimedEnd: number;

  constructor(
    private readonly search: Search,
    private readonly shape: DenseShape,
    private readonly tables: BlockTables,
    private readonly map: MemoryMap,
    { buffer, kernels }: Workspace,
  ) {
    const { cellBytes } = shape;
    this.kernels = kernels;
    this.coverages = cellBytes === 2 ? new Uint16Array(buffer) : new Float64Array(buffer);
    this.words = new Int32Array(buffer);
    this.mupCells = new Uint8Array(buffer, map.mupCells);
    this.key = new PatternKey(search.layout);
    this.mupKey = new Int32Array(search.layout.wordsPerKey);
    this.sliceBytes = Int32Array.from(shape.sliceBytes);
    this.trieEnd = this.claimedEnd = map.trie >> 2;

    new Uint8Array(buffer).set(tables.parents, map.cellParents);
    new Uint8Array(buffer).set(tables.upToLevel, map.upToLevel);
    new Uint16Array(buffer, map.additions).set(tables.additions.map((cell) => cell * cellBytes));
    kernels.setBlock(cellBytes, shape.paddedCells, search.threshold, map.cellParents, map.mupCells);
    placeRows(search, shape, this.coverages);
    kernels.fillBlocks(0, shape.sliceBytes[0], map.additions, tables.additions.length / 3);
  }

  run(): bigint {
    this.branch(0, 0, 0, 0, 1);
    return BigInt(this.coveredAtCap + this.kernels.coveredSoFar());
  }

  /** Searches under a covered prefix and returns its trie node. It is `share` of all the work, after `done` of it. */
  private branch(attribute: number, slice: number, level: number, done: number, share: number): number {
    if (attribute === this.shape.prefixLength) return this.judgeBlock(slice, level);
    const { search, key, kernels, words, map } = this;
    const size = search.sizes[attribute];
    const bytes = this.sliceBytes[attribute + 1];
    const node = this.newNode(size + 1);
    const part = share / (size + 1);
    search.progress(done);
    kernels.sumSlices(map.sums[attribute], slice, bytes, size);
    this.followParents(attribute, level, ANY);
    words[node] = this.branch(attribute + 1, map.sums[attribute], level, done, part);

    for (let code = 0, start = slice; code < size; code++, start += bytes) {
      if (!this.followParents(attribute, level, code)) continue;
      key.set(attribute, code);
      const coverage = kernels.sliceCoverage(start, bytes);
      if (coverage < search.threshold) search.mups.add(key.words, level + 1, coverage);
      else if (level + 1 === search.maxLevel) this.coveredAtCap++;
      else {
        words[(map.parents[attribute + 1] >> 2) + level] = words[node];
        words[node + 1 + code] = this.branch(attribute + 1, start, level + 1, done + (code + 1) * part, part);
      }
    }
    key.set(attribute, ANY);
    return node;
  }

  /** Extends the prefix's parents by one code, and says whether they all stay covered. */
  private followParents(attribute: number, level: number, code: number): boolean {
    const { words } = this;
    const from = this.map.parents[attribute] >> 2;
    const to = this.map.parents[attribute + 1] >> 2;
    for (let at = 0; at < level; at++) if ((words[to + at] = words[words[from + at] + 1 + code]) === 0) return false;
    return true;
  }

  private judgeBlock(block: number, level: number): number {
    const { search, shape, mupKey, coverages, mupCells } = this;
    const { keys, levels } = this.tables;
    const prefixKey = this.key.words;
    const node = this.newNode(CELL_SET_BYTES / 4);
    const allowed = this.map.upToLevel + (search.maxLevel - level) * CELL_SET_BYTES;
    const found = this.kernels.judgeBlock(block, allowed, this.map.parents[shape.prefixLength], level, 4 * node);
    const firstCell = (block / shape.cellBytes) | 0;
    for (let at = 0; at < found; at++) {
      const cell = mupCells[at];
      for (let word = 0; word < mupKey.length; word++)
        mupKey[word] = prefixKey[word] | keys[cell * mupKey.length + word];
      search.mups.add(mupKey, level + levels[cell], coverages[firstCell + cell]);
    }
    return node;
  }

  private newNode(length: number): number {
    const node = this.trieEnd;
    this.trieEnd += length;
    if (this.trieEnd > this.claimedEnd) {
      if (this.trieEnd > this.words.length) this.search.budget.refuse();
      this.search.budget.claim(4 * (length + TRIE_CLAIM_WORDS));
      this.claimedEnd = Math.min(this.claimedEnd + length + TRIE_CLAIM_WORDS, this.words.length);
    }
    return node;
  }
}

/** Writes each row's count to the cell of its combination. */
function placeRows({ table, sizes }: Search, shape: DenseShape, cube: Uint16Array | Float64Array): void {
  const places = new Int32Array(table.counts.length);
  let firstFullCell = 0;
  for (let attribute = sizes.length - 1, stride = 1; attribute >= 0; attribute--) {
    if (attribute < shape.prefixLength) stride = shape.sliceBytes[attribute + 1] / shape.cellBytes;
    else firstFullCell += stride;
    addCodes(places, table.columns[attribute], stride);
    stride *= sizes[attribute] + 1;
  }
  storeCounts(cube.subarray(firstFullCell), places, table.counts, shape.cellBytes === 2 ? 0xffff : Infinity);
}

function addCodes(places: Int32Array, column: CodeColumn, stride: number): void {
  for (let row = 0; row < places.length; row++) places[row] += column[row] * stride;
}

function storeCounts(cube: Uint16Array | Float64Array, places: Int32Array, counts: Float64Array, most: number): void {
  for (let row = 0; row < places.length; row++) cube[places[row]] = counts[row] < most ? counts[row] : most;
}
