import { BitVectors } from '../bit-vectors.js';
import { type KernelMemory, kernelsOn } from '../kernels.js';
import type { Search } from '../search.js';
import type { PatternNumbering } from './pattern-numbering.js';

/** A tile of each of a few dozen vectors fits in the first-level cache. */
export const TILE_BYTES = 1024;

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
  // The rest are addresses in `memory`.
  readonly vectors: number;
  /** A double for each pattern, by its number. */
  readonly coverages: number;
  /** For each item, the first item of a later attribute. */
  readonly nextItems: number;
  /** For each position and item, what it adds to a pattern's number. */
  readonly places: number;
  /** How many tasks have been taken. */
  readonly tasksTaken: number;
  /** A tile for each thread and level. */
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
  const itemCount = itemCodes.reduce((sum, { length }) => sum + length, 0);
  const shared = threads > 1;
  const scratchBytes = threads * maxLevel * TILE_BYTES;
  const extraBytes = scratchBytes + 8 * numbering.patternCount + 4 * (maxLevel + 1) * itemCount + 4;
  const bitVectors = new BitVectors(table, { codes: itemCodes, spares: 0, budget, extraBytes, shared });
  const { memory, extra: scratch, bytes: vectorBytes } = bitVectors;
  const coverages = scratch + scratchBytes;
  const nextItems = coverages + 8 * numbering.patternCount;
  const places = nextItems + 4 * itemCount;
  const tasksTaken = places + 4 * maxLevel * itemCount;

  const words = new Uint32Array(memory.buffer);
  let item = 0;
  itemCodes.forEach(({ length }, attribute) => {
    for (let digit = 0; digit < length; digit++, item++) {
      words[nextItems / 4 + item] = item + length - digit;
      for (let position = 0; position < maxLevel; position++) {
        words[places / 4 + position * itemCount + item] = numbering.place(position, attribute, digit);
      }
    }
  });
  const addresses = { vectors: bitVectors.address(0), coverages, nextItems, places, tasksTaken, scratch };
  return { memory, shared, itemCount, maxLevel, vectorBytes, ...addresses };
}

/** Does tasks, longest first, until none is left, and returns how many it did. Threads are numbered from 0. */
export function doCountingTasks(job: CountingJob, thread: number, onProgress?: (share: number) => void): number {
  const { memory, itemCount, maxLevel } = job;
  const kernels = kernelsOn(memory, job.shared);
  kernels.setVectors(job.vectors, job.vectorBytes, itemCount);
  kernels.setPatterns(maxLevel, job.nextItems, job.places, job.coverages);
  const taken = new Int32Array(memory.buffer, job.tasksTaken, 1);
  for (let done = 0; ; done++) {
    const item = Atomics.add(taken, 0, 1);
    if (item >= itemCount) return done;
    onProgress?.(1 - (1 - item / itemCount) ** maxLevel);
    kernels.countFrom(item, TILE_BYTES, job.scratch + thread * maxLevel * TILE_BYTES);
  }
}
