import { type CountTable, coverageOf } from '../count-table.js';
import type { MupList } from '../mup-list.js';
import { domainSizesOf, type Pattern } from '../pattern.js';
import { SCANS_PER_INDEX } from '../search/coverage-index.js';
import { CubeCounter, type CubeShape, cubeShapeOf, MOST_HEADS } from './cube-counter.js';
import { IndexCounter } from './index-counter.js';
import { Marginals } from './marginals.js';
import type { BatchCounter } from './types.js';

/** The questions that one batch should hold, which bounds its memory. */
export const BATCH_SIZE = 2 ** 22;

/** The counters of one table, each made when it is first the quicker. Its counts must be whole numbers. */
export class Counters {
  private readonly sizes: readonly number[];
  private readonly shape: CubeShape;
  private readonly marginals: Marginals;
  private index?: IndexCounter;
  private cube?: CubeCounter;
  private scansLeft = SCANS_PER_INDEX;

  constructor(private readonly table: CountTable) {
    this.sizes = domainSizesOf(table.attributes);
    this.marginals = new Marginals(table);
    this.shape = cubeShapeOf(this.sizes);
  }

  /** The one that is likely to answer so many questions sooner. */
  for(questions: number): BatchCounter {
    if (this.isCubeQuicker(questions)) return (this.cube ??= new CubeCounter(this.table, this.shape));
    return (this.index ??= new IndexCounter(this.table));
  }

  /** The rows of so many patterns. `patternAt` may give one array again and again. */
  countEach(count: number, patternAt: (at: number) => Pattern): Float64Array {
    const answers = new Float64Array(count);
    const left = this.isCubeQuicker(count) ? [...answers.keys()] : this.marginals.count(answers, patternAt);
    if (!this.index && left.length <= this.scansLeft) {
      this.scansLeft -= left.length;
      for (const at of left) answers[at] = coverageOf(this.table, patternAt(at));
      return answers;
    }
    for (let start = 0; start < left.length; start += BATCH_SIZE) {
      const counter = this.for(left.length);
      for (const at of left.slice(start, start + BATCH_SIZE)) {
        counter.focus(patternAt(at));
        counter.ask();
      }
      counter.answers().forEach((rows, at) => (answers[left[start + at]] = rows));
    }
    return answers;
  }

  /** Costs are rough nanoseconds. */
  private isCubeQuicker(questions: number): boolean {
    const { headLength, heads, cells } = this.shape;
    const rows = this.table.counts.length;
    const batch = Math.min(questions, BATCH_SIZE);
    const passes = 2 ** headLength * Math.max(2, ...this.sizes.slice(0, headLength));
    const byCube = 3 * cells * Math.min(batch, heads) + 2 * rows * passes + 2 * heads;
    const byIndex = batch * (200 + 0.1 * rows);
    return heads <= MOST_HEADS && byCube < byIndex;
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
