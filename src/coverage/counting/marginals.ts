import type { CountTable } from '../count-table.js';
import { ANY, domainSizesOf, type Pattern } from '../pattern.js';
import { cellsOf, fitsOnePass, type JointTable, narrowed, packed, tableOf } from './joint-cells.js';

/** One pass over the rows costs about as much as this many counts with bit vectors. */
const LEAST_PATTERNS = 24;
const MOST_CELLS = 2 ** 21;
/** A joint table of this many cells stays in the processor's cache. */
const MOST_JOINT_CELLS = 2 ** 18;
const MOST_KEPT_ROWS = 2 ** 21;
const MOST_WEIGHED_SETS = 500;
/** A set of attributes is known by a number with a bit for each. */
const MOST_ATTRIBUTES = 31;

/** A table over a set of attributes. */
interface Joint {
  readonly bits: number;
  readonly table: JointTable;
}

/**
 * Counts the patterns that share their attributes with many others. One pass over the rows fills the joint table of
 * several such sets of attributes, and each set is then summed from that. Joint tables are kept for later calls.
 */
export class Marginals {
  private readonly sizes: readonly number[];
  private readonly joints: Joint[] = [];
  private keptRows = 0;
  private rows?: JointTable;

  constructor(private readonly table: CountTable) {
    this.sizes = domainSizesOf(table.attributes);
  }

  /** Writes the rows of the patterns that it takes to `answers`, and returns the positions of those that it left. */
  count(answers: Float64Array, patternAt: (at: number) => Pattern): number[] {
    const { sizes } = this;
    if (answers.length < LEAST_PATTERNS || sizes.length > MOST_ATTRIBUTES) return [...answers.keys()];
    const bySet = new Map<number, number[]>();
    for (let at = 0; at < answers.length; at++) {
      const bits = bitsOf(patternAt(at));
      if (!bySet.get(bits)?.push(at)) bySet.set(bits, [at]);
    }
    const left = this.leaveSparseSets(bySet, answers.length);
    let sets = [...bySet.keys()].sort((a, b) => this.cellCount(b) - this.cellCount(a));
    for (let next = 0, known = this.joints.length; sets.length > 0; next++) {
      const joint = next < known ? this.joints[next] : this.newJoint(sets);
      for (const bits of sets.filter((one) => (one & ~joint.bits) === 0)) {
        const set = this.setOf(bits);
        const cells = cellsOf(joint.table, set);
        for (const place of bySet.get(bits) as number[]) answers[place] = cells[cellOf(patternAt(place), set, sizes)];
      }
      sets = sets.filter((bits) => (bits & ~joint.bits) !== 0);
    }
    return left;
  }

  /** Takes out the sets that are not worth a table, and gives the positions of their patterns, rising. */
  private leaveSparseSets(bySet: Map<number, number[]>, patterns: number): number[] {
    const left: number[] = [];
    // A set with few patterns costs little beside many full ones, and taking it may save building the index.
    const leastPatterns = patterns >= (LEAST_PATTERNS * bySet.size) / 2 ? 1 : LEAST_PATTERNS;
    for (const [bits, places] of bySet) {
      const mostCells = Math.min(MOST_CELLS, this.table.counts.length + 100 * places.length);
      if (bits !== 0 && places.length >= leastPatterns && this.cellCount(bits) <= mostCells) continue;
      for (const place of places) left.push(place);
      bySet.delete(bits);
    }
    return left.sort((a, b) => a - b);
  }

  private newJoint(sets: readonly number[]): Joint {
    const bits = this.widened(sets);
    const set = packed(this.setOf(bits), this.sizes);
    const joint = { bits, table: tableOf(cellsOf((this.rows ??= narrowed(this.table)), set), this.table, set) };
    if ((this.keptRows += joint.table.counts.length) <= MOST_KEPT_ROWS) this.joints.push(joint);
    return joint;
  }

  /** The first set, with the attributes that bring in most of the others for the cells that they add. */
  private widened(sets: readonly number[]): number {
    const mostCells = Math.min(MOST_JOINT_CELLS, this.table.counts.length / 2);
    const near = sets.slice(0, MOST_WEIGHED_SETS);
    for (let joint = sets[0]; ;) {
      let [best, bestGain] = [0, 0];
      for (const [at, size] of this.sizes.entries()) {
        const bit = 1 << at;
        if (joint & bit || this.cellCount(joint | bit) > mostCells) continue;
        const gain = near.reduce((count, bits) => count + Number((bits & ~joint) === bit), 0) / Math.log(size + 1);
        if (gain > bestGain && fitsOnePass(this.setOf(joint | bit), this.sizes)) [best, bestGain] = [bit, gain];
      }
      if (best === 0) return joint;
      joint |= best;
    }
  }

  private setOf(bits: number): number[] {
    return [...this.sizes.keys()].filter((at) => bits & (1 << at));
  }

  private cellCount(bits: number): number {
    return this.sizes.reduce((product, size, at) => (bits & (1 << at) ? product * size : product), 1);
  }
}

function bitsOf(pattern: Pattern): number {
  let bits = 0;
  for (let at = 0; at < pattern.length; at++) if (pattern[at] !== ANY) bits |= 1 << at;
  return bits;
}

function cellOf(pattern: Pattern, set: readonly number[], sizes: readonly number[]): number {
  let cell = 0;
  for (const at of set) cell = cell * sizes[at] + pattern[at];
  return cell;
}
