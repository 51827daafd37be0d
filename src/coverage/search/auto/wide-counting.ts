import { BitVectors } from '../bit-vectors.js';
import { type KernelMemory, kernelsOn } from '../kernels.js';
import type { Search } from '../search.js';
import type { PatternNumbering } from './pattern-numbering.js';

/** A tile of each of a few dozen vectors fits in the first-level cache. */
const TILE_BYTES = 1024;

/**
 * The counting of the wide path, in a form that can be sent to a thread. An item is a value that has a bit vector:
 * any but the last of its attribute. A task counts all the patterns of items that start with one item.
 */
export interface CountingJob {
  readonly memory: KernelMemory;
  readonly shared: boolean;
  readonly itemCount: number;
  readonly maxLevel: number;
  readonly vectorBytes: number;
  readonly scratchBytes: number;
  // The rest are addresses in `memory`.
  readonly vectors: number;
  /** A double for each pattern, by its number. */
  readonly coverages: number;
  /** For each item, the first item of a later attribute. */
  readonly nextItems: number;
  /** For each position and item, what it adds to a pattern's number. */
  readonly places: number;
  /** For each position and item, how many patterns of items start with one that has it there, itself included. */
  readonly subtreeSizes: number;
  /** How many tasks have been taken. */
  readonly tasksTaken: number;
  /** `scratchBytes` for each thread. */
  readonly scratch: number;
}

/** `codes` lists each attribute's codes by digit. */
export function newCountingJob(
  { table, maxLevel, budget }: Search,
  codes: readonly (readonly number[])[],
  numbering: PatternNumbering,
  threads: number,
): CountingJob {
  const itemCodes = codes.map((list) => list.slice(0, -1));
  const items = itemCodes.flatMap((list, attribute) => list.map((_, digit) => ({ attribute, digit })));
  const itemCount = items.length;
  const nextOfItem = items.map(({ attribute, digit }, item) => item + itemCodes[attribute].length - digit);
  const sizes = subtreeSizesOf(nextOfItem, maxLevel);
  const shared = threads > 1;
  const scratchBytes = TILE_BYTES * (maxLevel + Math.ceil((8 * (sizes[0] ?? 0)) / TILE_BYTES));
  const extraBytes = threads * scratchBytes + 8 * numbering.patternCount + 4 * itemCount + 8 * sizes.length + 4;
  const bitVectors = new BitVectors(table, { codes: itemCodes, spares: 0, budget, extraBytes, shared });
  const { memory, extra: scratch, bytes: vectorBytes } = bitVectors;
  const coverages = scratch + threads * scratchBytes;
  const nextItems = coverages + 8 * numbering.patternCount;
  const places = nextItems + 4 * itemCount;
  const subtreeSizes = places + 4 * sizes.length;
  const tasksTaken = subtreeSizes + 4 * sizes.length;

  const words = new Uint32Array(memory.buffer);
  words.set(nextOfItem, nextItems / 4);
  words.set(sizes, subtreeSizes / 4);
  for (let position = 0; position < maxLevel; position++) {
    const row = items.map(({ attribute, digit }) => numbering.place(position, attribute, digit));
    words.set(row, places / 4 + position * itemCount);
  }
  const addresses = { vectors: bitVectors.address(0), coverages, nextItems, places, subtreeSizes, tasksTaken, scratch };
  return { memory, shared, itemCount, maxLevel, vectorBytes, scratchBytes, ...addresses };
}

function subtreeSizesOf(nextItems: readonly number[], maxLevel: number): Float64Array {
  const { length } = nextItems;
  const sizes = new Float64Array(maxLevel * length);
  // For each item, the summed sizes from it on, at the next position.
  let below = new Float64Array(length + 1);
  for (let position = maxLevel - 1; position >= 0; position--) {
    const sums = new Float64Array(length + 1);
    for (let item = length - 1; item >= 0; item--) {
      sizes[position * length + item] = 1 + below[nextItems[item]];
      sums[item] = sums[item + 1] + sizes[position * length + item];
    }
    below = sums;
  }
  return sizes;
}

/** Does tasks, longest first, until none is left, and returns how many it did. Threads are numbered from 0. */
export function doCountingTasks(job: CountingJob, thread: number, onProgress?: (share: number) => void): number {
  const { memory, itemCount, maxLevel } = job;
  const kernels = kernelsOn(memory, job.shared);
  kernels.setVectors(job.vectors, job.vectorBytes, itemCount);
  kernels.setPatterns(maxLevel, job.nextItems, job.places, job.subtreeSizes, job.coverages);
  const taken = new Int32Array(memory.buffer, job.tasksTaken, 1);
  for (let done = 0; ; done++) {
    const item = Atomics.add(taken, 0, 1);
    if (item >= itemCount) return done;
    onProgress?.(1 - (1 - item / itemCount) ** maxLevel);
    kernels.countFrom(item, TILE_BYTES, job.scratch + thread * job.scratchBytes);
  }
}
