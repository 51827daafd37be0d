import { type CountTable, valueRowCounts } from '../count-table.js';
import { ANY, type Attribute, type Pattern } from '../pattern.js';
import { Representation } from '../representation/representation.js';
import { Oracle } from '../statuses/oracle.js';
import type { ReviewInput } from '../statuses/types.js';
import type { Offer } from './menu.js';
import { cellsOf, usablePoolRows, type WeighedRow, withPoolValues } from './pool.js';
import { type PopulationRows, populationRowsOf, rulesOutside } from './population-rows.js';
import { codeCosts } from './request.js';
import { RowSpace } from './row-space.js';
import { anyRows, listedRows, type Source } from './sources.js';
import { Supply } from './supply.js';
import { decidedPatterns } from './targets.js';
import type { PlanRequest } from './types.js';
import { strictOracle, Waivers } from './waivers.js';

/** What a request makes of a version: which rows there can be, what they cost, and where a plan may take them from. */
export class Ground {
  /** The version's, with the values that only the pool has, or only the population of a representative plan. */
  readonly attributes: readonly Attribute[];
  /** Those that tell one kind of planned row from another: the run's, and any whose values differ in cost. */
  readonly cellAttributes: readonly number[];
  /** The rows that the rules allow. */
  readonly space: RowSpace;
  readonly waivers: Waivers;
  readonly representation?: Representation;
  /** Of the population's first table that has all of the run's attributes. */
  readonly populationRows?: readonly WeighedRow[];
  readonly pool?: ReturnType<typeof usablePoolRows>;
  readonly supply: Supply;
  /** Where the rows to choose from are listed. Each sets the cell attributes. */
  readonly listed?: readonly Offer[];

  constructor(
    readonly table: CountTable,
    input: ReviewInput,
    readonly request: PlanRequest,
    onProgress?: (share: number) => void,
  ) {
    const { population, representative, pool, threshold } = request;
    const representation = (this.representation =
      population && new Representation({ table, review: input, threshold, population }));
    const own = representative && representation ? representation.reviewInput.versionAttributes : table.attributes;
    const attributes = (this.attributes = withPoolValues(own, pool));
    const oracle = new Oracle(input.rules, attributes);
    const valueRows = attributes.map(({ values }, at) =>
      Object.assign(
        values.map(() => 0),
        valueRowCounts(table, at),
      ),
    );
    this.space = new RowSpace(oracle, valueRows, codeCosts(request.costs ?? [], attributes));
    this.cellAttributes = [...new Set([...input.runAttributes, ...this.space.costed])];

    const tables = representation ? populationRowsOf(representation, own) : [];
    this.populationRows = tables.find(({ positions }) => positions.length === input.runAttributes.length)?.rows;
    const setAside = new Set(oracle.rulesSetAside);
    const rules = input.rules.filter((_, at) => !setAside.has(at));
    const narrower = representative && !this.populationRows ? [...rules, ...this.rulesOutside(tables)] : rules;
    const allowed = narrower === rules ? oracle : strictOracle(narrower, attributes);
    const inRun = attributes.map((_, attribute) => input.runAttributes.indexOf(attribute));
    const waived = decidedPatterns(
      input,
      'IMMATERIAL',
      input.runAttributes.map((at) => attributes[at]),
    );
    this.waivers = new Waivers(
      waived.map((pattern) => inRun.map((at) => (at < 0 ? ANY : pattern[at]))),
      allowed ? narrower : rules,
      attributes,
    );

    this.pool = pool && usablePoolRows(pool, attributes, oracle, this.cellAttributes, onProgress);
    this.listed = allowed ? this.listOffers(allowed, input.runAttributes) : [];
    this.supply = this.supplyOf(allowed ?? oracle);
  }

  /** Whether a row has a value that the version lacks. */
  hasNewValue(combination: Pattern): boolean {
    return this.table.attributes.some(({ values }, at) => combination[at] >= values.length);
  }

  private rulesOutside(tables: readonly PopulationRows[]): ReturnType<typeof rulesOutside> {
    return tables.flatMap((table) => rulesOutside(table, this.attributes));
  }

  private listOffers(allowed: Oracle, runAttributes: readonly number[]): Offer[] | undefined {
    const population = this.request.representative ? this.populationRows : undefined;
    if (this.pool) {
      const keyOf = (combination: Pattern): string => runAttributes.map((at) => combination[at]).join();
      const had = population && new Set(population.map(({ combination }) => keyOf(combination)));
      const total = this.pool.rows.reduce((sum, { weight }) => sum + weight, 0);
      return cellsOf(this.pool.rows, this.cellAttributes)
        .filter(({ combination }) => had?.has(keyOf(combination)) ?? allowed.allows(combination))
        .map(({ combination, weight }) => ({
          combination,
          most: weight,
          share: this.hasNewValue(combination) ? 0 : weight / total,
        }));
    }
    const valid = population?.filter(({ combination }) => allowed.allows(combination));
    const costed = valid?.map(({ combination, weight }) => ({ combination: this.space.complete(combination), weight }));
    return costed && cellsOf(costed, this.cellAttributes).map(({ combination }) => ({ combination }));
  }

  private supplyOf(allowed: Oracle): Supply {
    const { listed, waivers } = this;
    const from = (offers: readonly Offer[]): Source => listedRows(offers, this.cellAttributes, this.attributes);
    if (!this.request.avoidWaived || waivers.count === 0) return new Supply(listed ? from(listed) : anyRows(allowed));
    if (!listed) {
      const { avoiding } = waivers;
      return new Supply(avoiding ? anyRows(avoiding) : from([]), (stuck) => anyRows(waivers.yieldingTo(stuck)));
    }
    const waived = from(listed.filter(({ combination }) => waivers.include(combination)));
    return new Supply(from(listed.filter(({ combination }) => !waivers.include(combination))), () => waived);
  }
}
