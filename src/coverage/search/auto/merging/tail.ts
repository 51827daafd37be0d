import { writePattern } from '../../../mup-list.js';
import { ANY } from '../../../pattern.js';
import type { Search } from '../../search.js';
import { MAX_TAIL_PATTERNS, type Stage } from './stages.js';

/** The tables by which the kernel counts and judges all the patterns over the last few stages at once. */
export interface TailTables {
  readonly cellCount: number;
  readonly cellMasks: Uint32Array;
  readonly parents: Uint32Array;
  readonly levels: Uint32Array;
  readonly keys: Uint32Array;
  readonly atLevel: Uint32Array;
}

/** Every way to take one from each list, with the last list changing fastest. */
function product(lists: readonly (readonly number[])[]): number[][] {
  return lists.reduce<number[][]>((ways, list) => ways.flatMap((way) => list.map((one) => [...way, one])), [[]]);
}

/** `sets` holds sets of patterns, two words each. */
function include(sets: Uint32Array, set: number, pattern: number): void {
  sets[2 * set + (pattern >> 5)] |= 1 << pattern;
}

export function tailTablesOf({ layout, sizes }: Search, stages: readonly Stage[]): TailTables {
  const cells = product(stages.map(({ width }) => [...Array(width).keys()]));
  const patterns = product(stages.map(({ codes }) => [ANY, ...codes.keys()]));
  const cellMasks = new Uint32Array(cells.length * MAX_TAIL_PATTERNS);
  const parents = new Uint32Array(2 * patterns.length);
  const levels = new Uint32Array(patterns.length);
  const keys = new Uint32Array(layout.wordsPerKey * patterns.length);
  const atLevel = new Uint32Array(2 * (stages.length + 1));
  patterns.forEach((ranks, pattern) => {
    const codes = sizes.map(() => ANY);
    for (let at = stages.length - 1, stride = 1; at >= 0; stride *= stages[at--].codes.length + 1) {
      if (ranks[at] === ANY) continue;
      codes[stages[at].attribute] = stages[at].codes[ranks[at]];
      levels[pattern]++;
      include(parents, pattern, pattern - (ranks[at] + 1) * stride);
    }
    writePattern({ layout, keys }, pattern, codes);
    include(atLevel, levels[pattern], pattern);
    cells.forEach((cell, index) => {
      if (ranks.every((rank, at) => rank === ANY || rank === cell[at]))
        cellMasks[index * MAX_TAIL_PATTERNS + pattern] = ~0;
    });
  });
  return { cellCount: cells.length, cellMasks, parents, levels, keys, atLevel };
}
