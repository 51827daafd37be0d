import type { ValueMatch } from '../coverage/representation/matching.js';
import type { ValueMapping } from '../coverage/representation/types.js';
import type { MupStatus } from '../coverage/statuses/types.js';
import type { ImportOptions } from '../ingest/types.js';
import type { Counts, Pattern } from './types.js';

export type { ValueMapping, ValueMatch };

/** One table of a population. It takes exactly one of `file`, `bytes`, `rows`, `counts` and `shares`. */
export interface PopulationTableOptions {
  /** A file in any format that `countFile` reads. */
  readonly file?: string | URL;
  readonly bytes?: Uint8Array | AsyncIterable<Uint8Array | string>;
  readonly rows?: Iterable<object> | AsyncIterable<object>;
  /** Another dataset, which is taken as a sample of its rows. */
  readonly counts?: Counts;
  /** The weights of one attribute's values, such as `{ sex: { Female: 51, Male: 49 } }`. */
  readonly shares?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** The column of counts, survey weights or percentages. "" says that each line is one person. */
  readonly weightColumn?: string;
  /** How to read the file, where that is not detected. */
  readonly options?: ImportOptions;
  /** The file's column for an attribute, where their names differ. */
  readonly columns?: readonly { readonly attribute: string; readonly column: string }[];
  /** The values that the population spells otherwise than the data. */
  readonly mappings?: readonly ValueMapping[];
  /** The size of the sample behind the table. Without it, a table is taken as exact. */
  readonly sampleSize?: number;
}

export interface PopulationOptions {
  /** Where the figures come from. */
  readonly source?: string;
  /** A group is under-represented when it surely has less than this share of its expected rows. By default 0.8. */
  readonly floor?: number;
  /** A group is compared with the first that has all of its attributes. */
  readonly tables: readonly PopulationTableOptions[];
}

/** How one table of a population was read. */
export interface PopulationTable extends Pick<
  PopulationTableOptions,
  'weightColumn' | 'options' | 'columns' | 'sampleSize'
> {
  /** The data's attributes that it has. */
  readonly attributes: readonly string[];
  readonly fileName?: string;
  readonly mappings: readonly ValueMapping[];
  readonly matches: readonly ValueMatch[];
}

/** Whom the data should stand for. Pass it to `findMups`. */
export interface Population {
  readonly source: string | null;
  readonly floor: number;
  readonly tables: readonly PopulationTable[];
  /** Such as the values that only one side has. */
  readonly warnings: readonly string[];
}

/** Coverage ÷ expected rows, with its 95% interval. */
export interface Ratio {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

/** One group's rows against its share of the population. */
export interface Share {
  readonly pattern: Pattern;
  readonly coverage: number;
  /** The rows that it is a share of: those that have all of its attributes, and that the rules allow. */
  readonly comparedRows: number;
  readonly populationShare: number;
  readonly expected: number;
  readonly ratio: Ratio;
  /** Whether it surely has less than the floor's share of its expected rows. */
  readonly underRepresented: boolean;
  readonly status: MupStatus;
  /** Of the decision that sets its status. */
  readonly rationale: string | null;
}

/** A cell or a subtotal. Its figures are null where it cannot be compared, as for a missing value. */
export interface EnrolmentRow {
  readonly pattern: Pattern;
  readonly coverage: number;
  readonly populationShare: number | null;
  readonly expected: number | null;
  readonly ratio: Ratio | null;
  readonly underRepresented: boolean;
}

export interface Enrolment {
  readonly attributes: readonly string[];
  /** Each total comes after its parts, so the last is all rows. */
  readonly rows: readonly EnrolmentRow[];
  /** The rows that are in none of them, since the rules make them impossible. */
  readonly excludedRows: number;
}

/** How the data compares with its population. */
export interface Representation {
  /** What does not line up between the two. */
  readonly warnings: readonly string[];
  /**
   * The most general under-represented groups, those that lack the most rows first.
   *
   * @example
   * representation.shortfalls()[0]; // { pattern: { race: 'Hispanic' }, coverage: 737, expected: 1894.4, … }
   */
  shortfalls(): Share[];
  /** The level up to which `shortfalls` has them all: the search's, unless a level had too many groups to test. */
  shortfallLevel(): number;
  /**
   * Every group on exactly these attributes that the population has. One of its tables must have them all.
   *
   * @example
   * representation.shares(['sex']).map(({ ratio }) => ratio.mean); // [0.87, 1.11]
   */
  shares(attributes: readonly string[]): Share[];
  /**
   * The share of the population in an open gap of at most a level, by default any that was searched. It is null above
   * the level cap, and unless one table has all of the attributes.
   *
   * @example
   * representation.shareInGaps(2); // 0.1464
   */
  shareInGaps(level?: number): number | null;
  /**
   * The rows of every group on some attributes beside those expected, with subtotals. By default race, ethnicity and sex.
   *
   * @example
   * representation.enrolment(['race', 'sex']).rows[0]; // { pattern: { race: 'Black', sex: 'F' }, coverage: 981, … }
   */
  enrolment(attributes?: readonly string[]): Enrolment;
}
