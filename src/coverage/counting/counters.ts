import { type CountTable, coverageOf } from '../count-table.js';
import type { MupList } from '../mup-list.js';
import { domainSizesOf, levelOf, type Pattern } from '../pattern.js';
import { SCANS_PER_INDEX } from '../search/coverage-index.js';
import { subsetsUpTo } from '../search/pattern-counts.js';
import { CubeCounter, type CubeShape, cubeShapeOf, MOST_HEADS } from './cube-counter.js';
import { IndexCounter } from './index-counter.js';
import { Marginals } from './marginals.js';
import { fitsMerging, MergingCounter } from './merging-counter.js';
import type { BatchCounter } from './types.js';

/** The questions that one batch should hold, which bounds its memory. */
export const BATCH_SIZE = 2 ** 22;

/** So few questions are likely to be followed by others, for which the index is best. */
const LEAST_BATCH = 100;
/** Deeper patterns lie on so many sets of attributes that a joint table holds few of them. */
const MOST_MARGINAL_LEVEL = 3;
/** Beyond these, rows seldom become equal, or their suffixes take too much memory. */
const MOST_MERGED_ATTRIBUTES = 20;
const MOST_MERGED_CELLS = 2 ** 24;

/** The counters of one table, each made when it is first the quickest. Its counts must be whole numbers. */
export class Counters {
  private readonly sizes: readonly number[];
  private readonly shape: CubeShape;
  private readonly canMerge: boolean;
  private readonly marginals: Marginals;
  private index?: IndexCounter;
  private cube?: CubeCounter;
  private merging?: MergingCounter;
  private scansLeft = SCANS_PER_INDEX;

  constructor(private readonly table: CountTable) {
    const sizes = (this.sizes = domainSizesOf(table.attributes));
    this.marginals = new Marginals(table);
    this.shape = cubeShapeOf(sizes);
    this.canMerge =
      sizes.length <= MOST_MERGED_ATTRIBUTES &&
      sizes.length * table.counts.length <= MOST_MERGED_CELLS &&
      fitsMerging(sizes);
  }

  /** The one that is likely to be quickest at so many questions of about a level. Costs are rough nanoseconds. */
  for(questions: number, level: number): BatchCounter {
    const { sizes, table } = this;
    const { headLength, heads, cells } = this.shape;
    const rows = table.counts.length;
    const batch = Math.min(questions, BATCH_SIZE);
    const preparing = 25 * rows * sizes.length;
    const byIndex = batch * (200 + 0.1 * rows) + (this.index ? 0 : preparing);
    const passes = 2 ** headLength * Math.max(2, ...sizes.slice(0, headLength));
    const byCube = heads > MOST_HEADS ? Infinity : 3 * cells * Math.min(batch, heads) + 2 * rows * passes + 2 * heads;
    const byMerging = this.canMerge
      ? rows * (50 + 0.7 * Math.min(batch, Number(subsetsUpTo(sizes.length, level)))) +
        10 * batch * sizes.length +
        (this.merging ? 0 : preparing)
      : Infinity;
    if (byIndex <= Math.min(byCube, byMerging) || batch < LEAST_BATCH) return (this.index ??= new IndexCounter(table));
    return byCube < byMerging
      ? (this.cube ??= new CubeCounter(table, this.shape))
      : (this.merging ??= new MergingCounter(table));
  }

  /** Whether asking less would save time. A cube costs about the same however much it is asked. */
  paysByQuestion(questions: number, level: number): boolean {
    return this.for(questions, level) !== this.cube;
  }

  /** The rows of so many patterns. `patternAt` may give one array again and again. */
  countEach(count: number, patternAt: (at: number) => Pattern): Float64Array {
    const answers = new Float64Array(count);
    if (count === 0) return answers;
    const level = levelOf(patternAt(count >> 1));
    const left = level <= MOST_MARGINAL_LEVEL ? this.marginals.count(answers, patternAt) : [...answers.keys()];
    if (left.length === 0 || (!this.index && left.length <= this.scansLeft)) {
      this.scansLeft -= left.length;
      for (const at of left) answers[at] = coverageOf(this.table, patternAt(at));
      return answers;
    }
    const counter = this.for(left.length, level);
    for (let start = 0; start < left.length; start += BATCH_SIZE) {
      for (const at of left.slice(start, start + BATCH_SIZE)) {
        counter.focus(patternAt(at));
        counter.ask();
      }
      counter.answers().forEach((rows, at) => (answers[left[start + at]] = rows));
    }
    return answers;
  }
}

/** Positions in a list, reordered so that MUPs that start alike come together. Every counter is quicker for it. */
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
