import { keyLayoutOf, levelRange, type MupList, patternAt } from '../../coverage/mup-list.js';
import { domainSizesOf, type Pattern } from '../../coverage/pattern.js';
import type { MupBlock } from '../db/generated/client.js';
import { existing, keptOnceFinal, oneBy, type Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { sharedArray } from '../../compute/shared-array.js';
import { mupCountOf } from './lookups.js';
import { decodeMupBlock, MUPS_PER_BLOCK, type MupSlice } from './mup-blocks.js';
import type { RunView } from './view.js';

/** About a megabyte, so that other requests get their turn between reads. */
const BLOCKS_PER_READ = 16;

/** A pattern over a run's attributes, with its rows. */
export interface RunPattern {
  readonly view: RunView;
  readonly pattern: Pattern;
  readonly coverage: number;
}

const findBlock = oneBy(
  ({ runId, position }: MupBlock) => ({ runId, position }),
  (db, keys) => db.mupBlock.findMany({ where: { OR: keys } }),
);

/** For pages. A whole list is kept decoded instead. */
const findKeptBlock = keptOnceFinal('mup-block', findBlock);

/** Runs that found the same list share its blocks. */
const holderOf = ({ run }: RunView): string => run.mupsRunId ?? run.id;

export function mupAt(view: RunView, mups: MupSlice, index: number): RunPattern {
  return { view, pattern: patternAt(mups, index), coverage: mups.coverages[index] };
}

/** The MUPs from `start` to below `end`, read from just the blocks that hold them. */
export async function mupsBetween(scope: Scope, view: RunView, start: number, end: number): Promise<RunPattern[]> {
  if (start >= end) return [];
  const first = Math.floor(start / MUPS_PER_BLOCK);
  const count = Math.ceil(end / MUPS_PER_BLOCK) - first;
  const blocks = await Promise.all(
    Array.from({ length: count }, (_, at) =>
      existing(findKeptBlock(scope, { runId: holderOf(view), position: first + at })),
    ),
  );
  const layout = keyLayoutOf(domainSizesOf(view.attributes));
  const size = Math.min(count * MUPS_PER_BLOCK, (mupCountOf(view.run) ?? 0) - first * MUPS_PER_BLOCK);
  const slice = { layout, keys: new Uint32Array(size * layout.wordsPerKey), coverages: new Float64Array(size) };
  blocks.forEach(({ data }, at) => decodeMupBlock(data, slice, at * MUPS_PER_BLOCK));
  return Array.from({ length: end - start }, (_, at) => mupAt(view, slice, start + at - first * MUPS_PER_BLOCK));
}

/**
 * The list of a run that succeeded, on shared memory, straight from the database. With `limit`, a whole number of
 * blocks, only its start.
 */
export async function readMupList(scope: Scope, view: RunView, limit = Infinity): Promise<MupList> {
  const { levelCounts } = view.run;
  const total = mupCountOf(view.run);
  if (total === null) throw new Error('Only a run that succeeded has a list of MUPs.');
  const count = Math.min(total, limit);
  const layout = keyLayoutOf(domainSizesOf(view.attributes));
  const list: MupList = {
    layout,
    keys: sharedArray<Uint32Array>(Uint32Array, count * layout.wordsPerKey),
    coverages: sharedArray<Float64Array>(Float64Array, count),
    levelCounts: levelCounts.map((all, level) =>
      Math.max(0, Math.min(all, count - levelRange(levelCounts, level).start)),
    ),
  };
  const blockCount = Math.ceil(count / MUPS_PER_BLOCK);
  for (let first = 0; first < blockCount; first += BLOCKS_PER_READ) {
    // First blocks are gathered with those of other runs. Later ones skip the scope, which would keep them all.
    const reader = first === 0 ? scope : scope.fork();
    const positions = Array.from({ length: Math.min(BLOCKS_PER_READ, blockCount - first) }, (_, at) => first + at);
    await Promise.all(
      positions.map(async (position) =>
        decodeMupBlock(
          (await existing(findBlock(reader, { runId: holderOf(view), position }))).data,
          list,
          position * MUPS_PER_BLOCK,
        ),
      ),
    );
  }
  return list;
}

export function mupListOf(scope: Scope, view: RunView, limit = Infinity): Promise<MupList> {
  const count = Math.min(limit, mupCountOf(view.run) ?? 0);
  // The same bytes may have another layout under other domains.
  const key = `mups:${holderOf(view)}:${count}:${domainSizesOf(view.attributes)}`;
  return remember(key, () => readMupList(scope, view, limit));
}
