import { availableParallelism } from 'node:os';
import type { BlockRequest, CountedBlock } from './count-block.js';

/** What counts blocks ahead of the thread that reads a file. */
export interface BlockCounters {
  /** How many blocks to keep waiting for them, and the characters of text that make one. */
  readonly blocksAhead: number;
  readonly blockLength: number;
  /** While they are, the reader keeps its blocks to count them itself. */
  isBusy(): boolean;
  countBlock(request: BlockRequest): Promise<CountedBlock | undefined>;
  end(): Promise<void>;
}

/** One thread decodes the file, and cannot feed more than these. */
const MOST_THREADS = 6;
const BLOCKS_PER_THREAD = 3;

/** They serve one scan, so that none keeps a file's text after it. The reader has a core of its own. */
export async function startBlockThreads(cores: number = availableParallelism()): Promise<BlockCounters | undefined> {
  const count = Math.min(cores - 1, MOST_THREADS);
  if (count === 0) return undefined;
  const { Piscina } = await import('piscina');
  const pool = new Piscina<BlockRequest, CountedBlock | undefined>({
    filename: new URL('count-block.js', import.meta.url).href,
    minThreads: count,
    maxThreads: count,
    concurrentTasksPerWorker: BLOCKS_PER_THREAD,
    recordTiming: false,
    // A flag of the parent, such as --input-type, could keep a thread from starting.
    execArgv: [],
  });
  // That fails the blocks that wait, and the reader counts them itself.
  pool.on('error', () => void pool.destroy());
  let waiting = 0;
  return {
    blocksAhead: (count + 1) * BLOCKS_PER_THREAD,
    blockLength: 2 ** 20,
    isBusy: () => waiting >= count * BLOCKS_PER_THREAD,
    countBlock(request) {
      waiting++;
      return pool.run(request).finally(() => waiting--);
    },
    end: () => pool.destroy(),
  };
}
