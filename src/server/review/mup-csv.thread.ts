import { sharedCopy } from '../../compute/shared-array.js';
import { orderByPriority } from '../../coverage/findings/priority.js';
import type { RunGaps } from '../../coverage/findings/types.js';
import { type MupFilter, type MupOrder, orderMups, selectMups } from '../../coverage/mup-selection.js';
import { domainSizesOf } from '../../coverage/pattern.js';
import { runAttributesOf } from '../../coverage/statuses/types.js';
import { gapLines } from '../../report/csv/mup-lines.js';
import { type PackedGaps, unpack } from '../runs/packed-basis.js';

export { mupLines } from '../../report/csv/mup-lines.js';

export type GapOrder = MupOrder | 'PRIORITY';

function orderOf(gaps: RunGaps, filter: MupFilter, by: GapOrder): Uint32Array | undefined {
  if (by === 'LEVEL') return undefined;
  if (by === 'PRIORITY') return orderByPriority(gaps, { filter, count: Infinity });
  return orderMups(gaps.mups, domainSizesOf(runAttributesOf(gaps.review)), by);
}

/** The positions in the list of the MUPs that pass the filter, in order. */
export function choose(packed: PackedGaps, filter: MupFilter, by: GapOrder): Uint32Array {
  const gaps = unpack(packed, -1);
  const order = orderOf(gaps, filter, by);
  const places = selectMups(gaps.mups, filter, gaps.statuses, order, gaps.kinds);
  return sharedCopy<Uint32Array>(Uint32Array, order ? places.map((place) => order[place]) : places);
}

export function linesOf(packed: PackedGaps, indexes: Uint32Array): string {
  const { mups, statuses } = packed;
  const width = mups.layout.wordsPerKey;
  const keys = new Uint32Array(indexes.length * width).map(
    (_, word) => mups.keys[indexes[Math.floor(word / width)] * width + (word % width)],
  );
  const chosen = {
    mups: { ...mups, keys, coverages: Float64Array.from(indexes, (index) => mups.coverages[index]) },
    statuses: Uint8Array.from(indexes, (index) => statuses[index]),
  };
  return gapLines({ ...unpack(packed, -1), ...chosen }, 0, indexes.length);
}
