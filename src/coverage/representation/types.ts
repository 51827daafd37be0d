import type { CountTable } from '../count-table.js';
import type { Condition, Pattern } from '../pattern.js';
import type { Judgement } from '../statuses/types.js';
import type { Estimate } from '../training/types.js';

export const DEFAULT_FLOOR = 0.8;

/**
 * Weights over some of a dataset's attributes, by their names and in any order. The values are the table's own, after
 * the dataset's bins and groups. `counts` may be fractions, and a value whose weight is 0 stays in the domain.
 */
export interface PopulationTable extends CountTable {
  /** The rows behind the table, where it is a sample and not exact. */
  readonly sampleSize?: number;
}

/** Whom a dataset should stand for. A pattern is compared with the first table that has all of its attributes. */
export interface Population {
  /** A group is under-represented when it surely has less than this share of its expected rows. */
  readonly floor: number;
  readonly tables: readonly PopulationTable[];
}

/** Renames a value of the population to the dataset's spelling. Several may become one. */
export interface ValueMapping {
  readonly attribute: string;
  /** As the population has it. */
  readonly from: string;
  /** As the dataset has it, or "(missing)". */
  readonly to: string;
}

/** A group on both sides. Rows that lack one of its attributes, or that the rules make impossible, are left out. */
export interface Compared {
  readonly coverage: number;
  /** The rows of the data that it is a share of. */
  readonly comparedRows: number;
  readonly populationShare: number;
}

export interface ComparablePattern extends Compared {
  readonly pattern: Pattern;
}

export interface Share extends Compared, Judgement {
  readonly conditions: readonly Condition[];
  readonly expected: number;
  /** Coverage ÷ expected, with Wilson's interval. */
  readonly ratio: Estimate;
  readonly underRepresented: boolean;
}

/** A cell or a subtotal. What needs the population is null where it cannot be compared, as for a missing value. */
export interface EnrolmentRow {
  readonly conditions: readonly Condition[];
  readonly coverage: number;
  readonly populationShare: number | null;
  readonly expected: number | null;
  readonly ratio: Estimate | null;
  readonly underRepresented: boolean;
}

export interface Enrolment {
  readonly attributes: readonly string[];
  /** Every combination of values and every subtotal, by attribute, each total after its parts. The last is all rows. */
  readonly rows: readonly EnrolmentRow[];
  /** The rows that are in none of them, since the rules make them impossible. */
  readonly excludedRows: number;
}
