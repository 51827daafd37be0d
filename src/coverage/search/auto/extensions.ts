import type { MemoryBudget } from '../memory-budget.js';

/** The items that may be added to the pattern at one depth of the sparse search, by ascending rank. */
export class Extensions {
  length = 0;
  readonly ranks: Int32Array;
  /** The coverage of the pattern with each item. */
  readonly coverages: Float64Array;
  /** The next position that has an item of another attribute. */
  readonly runEnds: Int32Array;
  /** Where the counter lists the rows of the pattern with each item, and then where the last list ends. */
  readonly rowStarts: Uint32Array;

  constructor(capacity: number, budget: MemoryBudget) {
    budget.claim(20 * capacity);
    this.ranks = new Int32Array(capacity);
    this.coverages = new Float64Array(capacity);
    this.runEnds = new Int32Array(capacity);
    this.rowStarts = new Uint32Array(capacity + 1);
  }
}
