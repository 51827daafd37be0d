import type { CountTable } from '../count-table.js';
import type { MupList } from '../mup-list.js';
import { domainSizesOf } from '../pattern.js';
import { CubeCounter, type CubeShape, cubeShapeOf, MOST_HEADS } from './cube-counter.js';
import { IndexCounter } from './index-counter.js';
import type { BatchCounter } from './types.js';

/** The questions that one batch should hold, which bounds its memory. */
export const BATCH_SIZE = 2 ** 22;

/** The counters of one table, each made when it is first the quicker. Its counts must be whole numbers. */
export class Counters {
  private readonly sizes: readonly number[];
  private readonly shape: CubeShape;
  private index?: IndexCounter;
  private cube?: CubeCounter;

  constructor(private readonly table: CountTable) {
    this.sizes = domainSizesOf(table.attributes);
    this.shape = cubeShapeOf(this.sizes);
  }

  /** The one that is likely to answer so many questions sooner. Costs are rough nanoseconds. */
  for(questions: number): BatchCounter {
    const { headLength, heads, cells } = this.shape;
    const rows = this.table.counts.length;
    const batch = Math.min(questions, BATCH_SIZE);
    const passes = 2 ** headLength * Math.max(2, ...this.sizes.slice(0, headLength));
    const byCube = 3 * cells * Math.min(batch, heads) + 2 * rows * passes + 2 * heads;
    const byIndex = batch * (200 + 0.1 * rows);
    if (heads <= MOST_HEADS && byCube < byIndex) return (this.cube ??= new CubeCounter(this.table, this.shape));
    return (this.index ??= new IndexCounter(this.table));
  }
}

/** Positions in a list, reordered so that MUPs that start alike come together. Both counters are quicker for it. */
export function groupedByStart({ keys, layout }: MupList, indexes: Uint32Array): Uint32Array {
  const groups = 2 ** 16;
  if (indexes.length < groups / 16) return indexes;
  const groupOf = (index: number): number => keys[index * layout.wordsPerKey] >>> 16;
  const next = new Uint32Array(groups + 1);
  for (const index of indexes) next[groupOf(index) + 1]++;
  for (let group = 1; group < groups; group++) next[group] += next[group - 1];
  const grouped = new Uint32Array(indexes.length);
  for (const index of indexes) grouped[next[groupOf(index)]++] = index;
  return grouped;
}
