import type { MemoryBudget } from '../memory-budget.js';
import type { Extensions } from './extensions.js';

/** The node of a pattern that no later item leaves covered. */
export const LEAF = 0;

/**
 * The covered patterns that the sparse search has finished. A node is a length, the ranks of the later items that
 * leave its pattern covered, and a child for each of them.
 */
export class CoveredTrie {
  private cells = new Int32Array(1);
  private length = 1;

  constructor(private readonly budget: MemoryBudget) {
    budget.claim(this.cells.byteLength);
  }

  /** A node with the extensions that reach the threshold. Its children start as leaves. */
  add({ ranks, coverages, length }: Extensions, threshold: number): number {
    const node = this.length;
    if (node + 1 + 2 * length > this.cells.length) this.cells = this.budget.grow(this.cells, node + 1 + 2 * length);
    const { cells } = this;
    let count = 0;
    for (let at = 0; at < length; at++) if (coverages[at] >= threshold) cells[node + ++count] = ranks[at];
    if (count === 0) return LEAF;
    cells[node] = count;
    this.length += 1 + 2 * count;
    return node;
  }

  /** Makes a node stand for all its descendants, when any choice of its items is covered. */
  makeOwnChild(node: number): void {
    const count = this.cells[node];
    for (let at = 1; at <= count; at++) this.cells[node + count + at] = node;
  }

  /** The node must have the item. */
  child(node: number, rank: number): number {
    return this.cells[this.seek(node + 1, node + 1 + this.cells[node], rank) + this.cells[node]];
  }

  setChild(node: number, rank: number, child: number): void {
    this.cells[this.seek(node + 1, node + 1 + this.cells[node], rank) + this.cells[node]] = child;
  }

  /** Drops the extensions that the node lacks. */
  filter(node: number, extensions: Extensions): void {
    const { cells } = this;
    const { ranks, length } = extensions;
    const end = node + 1 + cells[node];
    let kept = 0;
    for (let at = 0, cell = node + 1; at < length; at++) {
      const rank = ranks[at];
      cell = this.seek(cell, end, rank);
      if (cell === end) break;
      if (cells[cell] !== rank) continue;
      ranks[kept++] = rank;
      cell++;
    }
    extensions.length = kept;
  }

  /** The first cell from `start` to below `end` with at least this rank, or else `end`. */
  private seek(start: number, end: number, rank: number): number {
    const { cells } = this;
    let low = start;
    if (end - low > 8 && cells[low + 8] < rank) {
      for (let high = end; high - low > 8;) {
        const middle = (low + high) >>> 1;
        if (cells[middle] < rank) low = middle + 1;
        else high = middle;
      }
    }
    while (low < end && cells[low] < rank) low++;
    return low;
  }
}
