import { type CountTable, rowCountOf } from '../count-table.js';
import { groupedByStart } from '../counting/counters.js';
import { type MupList, readPattern } from '../mup-list.js';
import { ANY, type Attribute, MISSING, type Pattern } from '../pattern.js';
import { type Review, reviewOf } from '../statuses/review.js';
import { type ReviewInput, runAttributesOf } from '../statuses/types.js';
import { possibleRows, recoded, withPopulationValues } from './alignment.js';
import type { Population, PopulationTable } from './types.js';
import { Weights } from './weights.js';

/** One table of a population in a run's codes, without the rows that the rules make impossible. */
export class AlignedTable {
  /** Where each of its attributes is among the run's, rising. */
  readonly attributes: readonly number[];
  /** Its domains are the run's, and then the missing value where the run lacks it. */
  readonly table: CountTable;
  readonly weights: Weights;
  /** The rows of the sample for each unit of weight. Undefined where the table is exact. */
  readonly sampleRate?: number;
  /** By attribute of the run, whether the table names each value. Undefined where it lacks the attribute. */
  readonly names: readonly (Uint8Array | undefined)[];
  private readonly own: number[];

  constructor(given: PopulationTable, { versionAttributes, runAttributes }: ReviewInput, review: Review) {
    const positions = given.attributes.map(({ name }) => versionAttributes.findIndex((other) => other.name === name));
    const domains = given.attributes.map((attribute, at) => {
      if (positions[at] < 0) return attribute;
      const { name, values } = versionAttributes[positions[at]];
      return { name, values: values.includes(MISSING) ? values : [...values, MISSING] };
    });
    this.attributes = [...runAttributes.keys()].filter((at) => positions.includes(runAttributes[at]));
    const kept = this.attributes.map((at) => positions.indexOf(runAttributes[at]));
    this.table = possibleRows(recoded(given, domains), kept, positions, review.oracle, versionAttributes);
    this.weights = new Weights(this.table);
    this.sampleRate = given.sampleSize == null ? undefined : given.sampleSize / rowCountOf(given);
    this.names = runAttributes.map((position) => {
      if (!positions.includes(position)) return undefined;
      const named = new Set(given.attributes[positions.indexOf(position)].values);
      return Uint8Array.from(versionAttributes[position].values, (value) =>
        Number(value !== MISSING && named.has(value)),
      );
    });
    this.own = this.attributes.map(() => ANY);
  }

  /** Whether it has every attribute that the pattern sets. */
  spans(pattern: Pattern): boolean {
    for (let at = 0; at < pattern.length; at++) if (pattern[at] !== ANY && !this.names[at]) return false;
    return true;
  }

  /** Whether it names every value of the pattern. The missing value is no group, and is never named. */
  knows(pattern: Pattern): boolean {
    for (let at = 0; at < pattern.length; at++) if (pattern[at] !== ANY && !this.names[at]?.[pattern[at]]) return false;
    return true;
  }

  weightsOf(count: number, patternAt: (at: number) => Pattern): Float64Array {
    return this.weights.ofEach(count, (at) => this.narrowed(patternAt(at)));
  }

  /** The weight that the pattern's is a share of. */
  totalFor(pattern: Pattern): number {
    return this.weights.knownFor(this.narrowed(pattern));
  }

  /** Valid until the next call. */
  private narrowed(pattern: Pattern): Pattern {
    for (let at = 0; at < this.own.length; at++) this.own[at] = pattern[this.attributes[at]];
    return this.own;
  }
}

/** A population as one run sees it under today's rules. It needs none of the data's rows. */
export class PopulationShares {
  /** With the values that only the population has. */
  readonly reviewInput: ReviewInput;
  readonly review: Review;
  /** The run's, likewise. Patterns are in their codes, which agree with the run's own. */
  readonly attributes: readonly Attribute[];
  readonly tables: readonly AlignedTable[];

  constructor(input: ReviewInput, population: Population) {
    this.reviewInput = { ...input, versionAttributes: withPopulationValues(input.versionAttributes, population) };
    this.review = reviewOf(this.reviewInput);
    this.attributes = runAttributesOf(this.reviewInput);
    this.tables = population.tables.map((table) => new AlignedTable(table, this.reviewInput, this.review));
  }

  /** The first table that has all of the pattern's attributes. */
  tableFor(pattern: Pattern): AlignedTable | undefined {
    return this.tables.find((table) => table.spans(pattern));
  }

  /** Null where no table has the pattern's attributes, or the one that has does not name one of its values. */
  of(pattern: Pattern): number | null {
    const [share] = this.ofEach(1, () => pattern);
    return Number.isNaN(share) ? null : share;
  }

  /** As `of`, with NaN for null. */
  ofEach(count: number, patternAt: (at: number) => Pattern): Float64Array {
    const shares = new Float64Array(count).fill(NaN);
    const asked = new Map(this.tables.map((table) => [table, [] as number[]]));
    for (let at = 0; at < count; at++) {
      const pattern = patternAt(at);
      const table = this.tableFor(pattern);
      if (!table?.knows(pattern)) continue;
      shares[at] = table.totalFor(pattern);
      asked.get(table)?.push(at);
    }
    for (const [table, places] of asked) {
      const weights = table.weightsOf(places.length, (at) => patternAt(places[at]));
      places.forEach((place, at) => (shares[place] = weights[at] / shares[place]));
    }
    return shares;
  }

  /** Visits some of a list's MUPs in any order, each with its position in the list. */
  each(mups: MupList, indexes: Uint32Array, visit: (index: number, share: number | null) => void): void {
    const grouped = groupedByStart(mups, indexes);
    const pattern = this.attributes.map(() => ANY);
    this.ofEach(grouped.length, (at) => readPattern(mups, grouped[at], pattern)).forEach((share, at) =>
      visit(grouped[at], Number.isNaN(share) ? null : share),
    );
  }
}
