import { sharedArray, sharedCopy } from '../../compute/shared-array.js';
import { type GapFigures, gapFigures } from '../../coverage/findings/figures.js';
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

/** Some MUPs as a list of their own, with their figures. All of it is on shared memory. */
export type Part = Pick<PackedGaps, 'mups' | 'statuses'> & { readonly figures: GapFigures };

export function partOf(packed: PackedGaps, indexes: Uint32Array): Part {
  const { length } = indexes;
  const width = packed.mups.layout.wordsPerKey;
  const keys = sharedArray<Uint32Array>(Uint32Array, length * width);
  const coverages = sharedArray<Float64Array>(Float64Array, length);
  const statuses = sharedArray<Uint8Array>(Uint8Array, length);
  indexes.forEach((index, at) => {
    for (let word = 0; word < width; word++) keys[at * width + word] = packed.mups.keys[index * width + word];
    coverages[at] = packed.mups.coverages[index];
    statuses[at] = packed.statuses[index];
  });
  const mups = { ...packed.mups, keys, coverages };
  const { kinds, ...own } = gapFigures({ ...unpack(packed, -1), mups });
  const [expected, pValues, populationShares] = [own.expected, own.pValues, own.populationShares].map((numbers) =>
    sharedCopy<Float64Array>(Float64Array, numbers),
  );
  const figures = { start: 0, kinds: sharedCopy<Uint8Array>(Uint8Array, kinds), expected, pValues, populationShares };
  return { mups, statuses, figures };
}

export function linesOf(packed: PackedGaps, { figures, ...list }: Part, start: number, end: number): string {
  return gapLines({ ...unpack(packed, -1), ...list }, start, end, figures);
}
