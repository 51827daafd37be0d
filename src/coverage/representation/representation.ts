import { projectTable, rowCountOf, valueRowCounts } from '../count-table.js';
import { badInput } from '../errors.js';
import { type RunBasis, runTableOf } from '../findings/types.js';
import type { MupList } from '../mup-list.js';
import {
  ANY,
  type Condition,
  conditionsOf,
  findPattern,
  levelOf,
  MISSING,
  type Pattern,
  requireAttributes,
} from '../pattern.js';
import { wilsonInterval } from '../statistics/wilson.js';
import { listOf } from '../wording.js';
import { possibleRows, recoded } from './alignment.js';
import { enrolmentPatterns, usualEnrolment } from './enrolment.js';
import { type AlignedTable, PopulationShares } from './population-shares.js';
import { ShareInGaps } from './share-in-gaps.js';
import { findShortfalls } from './shortfall-search.js';
import { fullRows, setsComparedBy, ShortfallTest } from './shortfall-test.js';
import type { ComparablePattern, Enrolment, Population, Share } from './types.js';
import { Weights } from './weights.js';

export interface RepresentationBasis extends RunBasis {
  readonly population: Population;
  /** The run's. Given them, `shareInGaps` need not search. */
  readonly mups?: MupList;
  /** Of those MUPs, which saves judging them again. */
  readonly statuses?: Uint8Array;
}

/** How a run's data compares with a population under today's rules. Each part is worked out when first asked for. */
export class Representation extends PopulationShares {
  private readonly test: ShortfallTest;
  private dataWeights?: Weights;
  private found?: { shares: readonly Share[]; level: number };
  private inGaps?: ShareInGaps;

  constructor(private readonly basis: RepresentationBasis) {
    super(basis.review, basis.population);
    this.test = new ShortfallTest(this, basis.population.floor);
  }

  /** The highest level that the run looks at. */
  get maxLevel(): number {
    return Math.min(this.basis.maxLevel ?? Infinity, this.attributes.length);
  }

  /** The most general under-represented groups, those that lack the most rows first. */
  shortfalls(): readonly Share[] {
    return this.search().shares;
  }

  /** The level up to which `shortfalls` has them all: the run's, unless a level had too many groups to test. */
  get shortfallLevel(): number {
    return this.search().level;
  }

  /** Every group on exactly these attributes that the population has, in the order of the run's values. */
  shares(names: readonly string[]): Share[] {
    const positions = this.positionsOf(names).sort((a, b) => a - b);
    const aligned = this.tableFor(this.attributes.map((_, at) => (positions.includes(at) ? 0 : ANY)));
    if (!aligned) {
      const quoted = listOf(positions.map((at) => JSON.stringify(this.attributes[at].name)));
      throw badInput(
        `No table of the population has ${quoted}${positions.length > 1 ? ' together, and nothing is inferred across tables' : ''}. Choose other attributes, or add such a table.`,
      );
    }
    return this.sharesOf(
      this.patternsOn(
        aligned,
        positions.map((at) => aligned.attributes.indexOf(at)),
      ),
    );
  }

  /** Undefined where the group has no ratio: it cannot be compared, or nobody in the population belongs to it. */
  shareOf(conditions: readonly Condition[]): Share | undefined {
    const pattern = findPattern(conditions, this.attributes);
    return pattern && this.sharesOf([pattern]).at(0);
  }

  populationShare(pattern: Pattern): number | null {
    return this.of(pattern);
  }

  /** Every comparable pattern from level 1 up to a level that has some of the population. */
  *comparable(maxLevel: number): Generator<ComparablePattern> {
    for (let level = 1; level <= Math.min(maxLevel, this.attributes.length); level++) {
      for (const aligned of this.tables) {
        for (const subset of setsComparedBy(aligned, this, level))
          yield* this.compare(this.patternsOn(aligned, subset));
      }
    }
  }

  /** Null where no table has all of the run's attributes, or the run stops below the level. */
  shareInGaps(level: number): number | null {
    if (!(Number.isInteger(level) && level >= 0))
      throw badInput(`level must be a whole number of at least 0, not ${level}.`);
    const reached = Math.min(level, this.attributes.length);
    const aligned = this.tableFor(this.attributes.map(() => 0));
    if (!aligned || reached > this.maxLevel) return null;
    return (this.inGaps ??= new ShareInGaps(this.basis, this, aligned)).upTo(reached);
  }

  /** The rows of every group on some attributes, beside those expected. By default race by ethnicity by sex. */
  enrolment(names?: readonly string[]): Enrolment {
    const { attributes, data, review } = this;
    const any = attributes.map(() => ANY);
    const positions = names
      ? this.positionsOf(names)
      : usualEnrolment(attributes, (at) => this.tableFor(any.with(at, 0)) !== undefined);
    const chosen = positions.map((attribute) => {
      const { values } = attributes[attribute];
      const rows = valueRowCounts(data.table, attribute);
      const isShown = (code: number): boolean =>
        rows[code] > 0 || (values[code] !== MISSING && review.judge(any.with(attribute, code)).status !== 'INFEASIBLE');
      return { attribute, codes: [...values.keys()].filter(isShown) };
    });
    const rows = this.compare(enrolmentPatterns(attributes.length, chosen)).map((compared) => {
      const { pattern, coverage, comparedRows, populationShare } = compared;
      const share = this.shareFrom(compared);
      const isComparable = !Number.isNaN(populationShare);
      return {
        conditions: positions.flatMap((at) => conditionsOf([pattern[at]], [attributes[at]])),
        coverage,
        populationShare: isComparable ? populationShare : null,
        expected: isComparable ? comparedRows * populationShare : null,
        ratio: share?.ratio ?? null,
        underRepresented: share?.underRepresented ?? false,
      };
    });
    const excludedRows = rowCountOf(this.basis.table) - data.total;
    return { attributes: positions.map((at) => attributes[at].name), rows, excludedRows };
  }

  /** The data's possible rows, over the run's attributes. */
  private get data(): Weights {
    if (!this.dataWeights) {
      const { table, review } = this.basis;
      const everyAttribute = [...table.attributes.keys()];
      const rows =
        review.rules.length === 0
          ? runTableOf(this.basis)
          : possibleRows(
              table,
              review.runAttributes,
              everyAttribute,
              this.review.oracle,
              this.reviewInput.versionAttributes,
            );
      this.dataWeights = new Weights(recoded(rows, this.attributes));
    }
    return this.dataWeights;
  }

  private search(): { shares: readonly Share[]; level: number } {
    if (!this.found) {
      const { patterns, level } = findShortfalls({
        shares: this,
        data: this.data,
        test: this.test,
        maxLevel: this.maxLevel,
      });
      const lack = ({ expected, coverage }: Share): number => expected - coverage;
      this.found = { shares: this.sharesOf(patterns).sort((a, b) => lack(b) - lack(a)), level };
    }
    return this.found;
  }

  private positionsOf(names: readonly string[]): number[] {
    if (names.length === 0) throw badInput('attributes is empty. Name at least one.');
    return requireAttributes(names, this.attributes);
  }

  /** The patterns with some weight on exactly these of a table's own attributes. */
  private patternsOn(aligned: AlignedTable, subset: readonly number[]): Pattern[] {
    const table = projectTable(aligned.table, subset);
    return fullRows(table).map((row) => {
      const pattern = this.attributes.map(() => ANY);
      subset.forEach((at, column) => (pattern[aligned.attributes[at]] = table.columns[column][row]));
      return pattern;
    });
  }

  /** The population's share is NaN where there is none. */
  private compare(patterns: readonly Pattern[]): ComparablePattern[] {
    const shares = this.ofEach(patterns.length, (at) => patterns[at]);
    const coverages = this.data.ofEach(patterns.length, (at) => patterns[at]);
    return patterns.map((pattern, at) => ({
      pattern,
      coverage: coverages[at],
      comparedRows: this.data.knownFor(pattern),
      populationShare: shares[at],
    }));
  }

  private sharesOf(patterns: readonly Pattern[]): Share[] {
    return this.compare(patterns).flatMap((compared) => this.shareFrom(compared) ?? []);
  }

  private shareFrom({ pattern, coverage, comparedRows, populationShare }: ComparablePattern): Share | undefined {
    const expected = comparedRows * populationShare;
    const aligned = this.tableFor(pattern);
    if (!aligned || !(expected > 0)) return undefined;
    const level = levelOf(pattern);
    const totalWeight = aligned.totalFor(pattern);
    const sides = { coverage, comparedRows, weight: populationShare * totalWeight, totalWeight };
    const { low, high } = wilsonInterval(coverage, comparedRows);
    return {
      conditions: conditionsOf(pattern, this.attributes),
      coverage,
      comparedRows,
      populationShare,
      expected,
      ratio: { mean: coverage / expected, low: low / populationShare, high: high / populationShare },
      underRepresented: level > 0 && this.test.fails(sides, aligned, this.test.logLimit(level)),
      ...this.review.judge(pattern),
    };
  }
}
