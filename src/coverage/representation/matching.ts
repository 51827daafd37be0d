import { mergeRows, projectTable, rowCountOf, tableFromCodes, valueRowCounts } from '../count-table.js';
import { badInput, LacunaError } from '../errors.js';
import { suggestNearest } from '../nearest.js';
import { type Attribute, MISSING, requireAttribute } from '../pattern.js';
import { formatCount, formatShare, listOf } from '../wording.js';
import { recoded, withPopulationValues } from './alignment.js';
import { likelyMatch, nearestSpelling, spellingOf } from './likely-match.js';
import { DEFAULT_FLOOR, type Population, type PopulationTable, type ValueMapping } from './types.js';

export { withPopulationValues };

/** Likely matches are sought for as many values as make this many pairs. */
const MOST_PAIRS = 250_000;
const MOST_LISTED = 8;

/** How one attribute's values in a population line up with the dataset's. Missing values are on neither list. */
export interface ValueMatch {
  readonly attribute: string;
  readonly matched: readonly string[];
  /** These get no ratio. `nearest` is a value that only the population has, and that probably means the same. */
  readonly onlyInData: readonly { readonly value: string; readonly nearest: string | null }[];
  /** These are groups with no rows. `share` is of the population's weight that is not missing. */
  readonly onlyInPopulation: readonly {
    readonly value: string;
    readonly share: number;
    readonly nearest: string | null;
  }[];
}

export interface MappedTable extends PopulationTable {
  readonly mappings?: readonly ValueMapping[];
}

const quote = (text: string): string => JSON.stringify(text);

function someOf(items: readonly string[]): string {
  if (items.length === 0) return 'none';
  const more = items.length - MOST_LISTED;
  return listOf(more > 0 ? [...items.slice(0, MOST_LISTED), `${formatCount(more)} more`] : items);
}

/** A table of one attribute, such as percentages that someone typed. */
export function tableFromShares(
  attribute: string,
  shares: readonly { readonly value: string; readonly weight: number }[],
): PopulationTable {
  const values = shares.map(({ value }) => value.trim().normalize('NFC') || MISSING);
  shares.forEach(({ value, weight }, at) => {
    if (values.indexOf(values[at]) !== at)
      throw badInput(`The shares of ${quote(attribute)} name ${quote(value)} twice. Give it one.`);
    if (!(weight >= 0 && weight < Infinity)) {
      throw badInput(
        `The share of ${quote(value)} in ${quote(attribute)} is ${weight}. A weight cannot be negative, and must be a number.`,
      );
    }
  });
  return tableFromCodes(
    [{ name: attribute, values }],
    values.map((_, code) => [code]),
    shares.map(({ weight }) => weight),
  );
}

/** The table over the dataset's attributes alone, with its values renamed. */
function mapped(
  table: PopulationTable,
  attributes: readonly Attribute[],
  mappings: readonly ValueMapping[],
): PopulationTable {
  const shared = projectTable(
    table,
    [...table.attributes.keys()].filter((at) => attributes.some(({ name }) => name === table.attributes[at].name)),
  );
  const renames = shared.attributes.map(
    ({ name }) => new Map(mappings.filter(({ attribute }) => attribute === name).map(({ from, to }) => [from, to])),
  );
  const rename = (value: string, at: number): string => renames[at].get(value) ?? value;
  const domains = shared.attributes.map(({ name, values }, at) => ({
    name,
    values: [...new Set(values.map((value) => rename(value, at)))],
  }));
  const { columns, counts } = mappings.length > 0 ? mergeRows(recoded(shared, domains, rename)) : shared;
  return { attributes: domains, columns, counts, ...(table.sampleSize != null && { sampleSize: table.sampleSize }) };
}

/** What matches and what does not, for each attribute that both sides have. Nothing is matched but equal text. */
export function matchValues(
  given: PopulationTable,
  attributes: readonly Attribute[],
  mappings: readonly ValueMapping[] = [],
): ValueMatch[] {
  const table = mapped(given, attributes, mappings);
  return attributes.flatMap(({ name, values }) => {
    const at = table.attributes.findIndex((other) => other.name === name);
    if (at < 0) return [];
    const totals = valueRowCounts(table, at);
    const weights = new Map(table.attributes[at].values.map((value, code) => [value, totals[code]]));
    const ours = new Set(values);
    weights.delete(MISSING);
    ours.delete(MISSING);
    const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
    const inData = [...ours].filter((value) => !weights.has(value)).map(spellingOf);
    const inPopulation = [...weights.keys()].filter((value) => !ours.has(value)).map(spellingOf);
    const withNearest = (side: typeof inData, other: typeof inData): { value: string; nearest: string | null }[] =>
      side.map((value, place) => ({
        value: value.text,
        nearest: place * other.length < MOST_PAIRS ? likelyMatch(value, other) : null,
      }));
    return {
      attribute: name,
      matched: [...ours].filter((value) => weights.has(value)),
      onlyInData: withNearest(inData, inPopulation),
      onlyInPopulation: withNearest(inPopulation, inData).map(({ value, nearest }) => ({
        value,
        share: total > 0 ? (weights.get(value) as number) / total : 0,
        nearest,
      })),
    };
  });
}

function warningsOf({ attribute, matched, onlyInData, onlyInPopulation }: ValueMatch): string[] {
  const unmatched = onlyInPopulation.map(({ value }) => value);
  const spellings = (unmatched.length > 0 ? unmatched : matched).map(spellingOf);
  const ours = onlyInData.map(({ value }, at) => {
    const nearest = at < MOST_LISTED ? nearestSpelling(spellingOf(value), spellings) : null;
    return nearest === null ? quote(value) : `${quote(value)} (its nearest spelling is ${quote(nearest)})`;
  });
  const theirs = onlyInPopulation
    .filter(({ share }) => share > 0)
    .map(({ value, share }) => `${quote(value)} (${formatShare(share)})`);
  return [
    ours.length > 0 &&
      `In ${quote(attribute)}, the population lacks ${someOf(ours)}, so ${ours.length === 1 ? 'that value gets' : 'those values get'} no ratio. Map any value that is only spelt differently.`,
    theirs.length > 0 &&
      `In ${quote(attribute)}, only the population has ${someOf(theirs)}, so ${theirs.length === 1 ? 'it counts as a group' : 'they count as groups'} with no rows.`,
  ].filter((warning) => warning !== false);
}

/** What does not line up between a population and one version's attributes. */
export function populationWarnings({ tables }: Population, attributes: readonly Attribute[]): string[] {
  const names = tables.map((table) =>
    table.attributes.map(({ name }) => name).filter((name) => attributes.some((one) => one.name === name)),
  );
  const warnings = tables.flatMap((table, at) => {
    if (names[at].length === 0)
      return [`Table ${at + 1} of the population is not used, since it has none of the attributes.`];
    const earlier = names.findIndex((others) => names[at].every((name) => others.includes(name)));
    if (earlier < at)
      return [
        `Table ${at + 1} of the population is not used, since table ${earlier + 1} has all of its attributes and comes first.`,
      ];
    return matchValues(table, attributes).flatMap(warningsOf);
  });
  return [...new Set(warnings)];
}

/** A mapping that fits another of the population's tables is passed over, so that one list can serve them all. */
function checkMappings(
  mappings: readonly ValueMapping[],
  tables: readonly PopulationTable[],
  attributes: readonly Attribute[],
): void {
  const theirs = tables.flatMap((table) => table.attributes);
  const targets = new Map<string, string>();
  for (const { attribute, from, to } of mappings) {
    const ours = attributes[requireAttribute(attribute, attributes)];
    const values = new Set(theirs.flatMap(({ name, values }) => (name === attribute ? values : [])));
    if (!values.has(from)) {
      throw badInput(
        `The population has no value ${quote(from)} in ${quote(attribute)} to map.${suggestNearest(from, values)}`,
      );
    }
    if (to !== MISSING && !values.has(to) && !ours.values.includes(to)) {
      throw badInput(
        `Attribute ${quote(attribute)} has no value ${quote(to)} to map ${quote(from)} to.${suggestNearest(to, ours.values)}`,
      );
    }
    const key = JSON.stringify([attribute, from]);
    if ((targets.get(key) ?? to) !== to)
      throw badInput(`${quote(from)} in ${quote(attribute)} is mapped to two values. Keep one of them.`);
    targets.set(key, to);
  }
}

function checkTable(given: MappedTable, attributes: readonly Attribute[]): PopulationTable {
  const { sampleSize, counts } = given;
  if (sampleSize != null && !(Number.isSafeInteger(sampleSize) && sampleSize >= 1)) {
    throw badInput(`sampleSize must be a whole number of at least 1, not ${sampleSize}.`);
  }
  const bad = counts.find((weight) => !(weight >= 0));
  if (bad !== undefined)
    throw badInput(`One of the weights is ${bad}. A weight cannot be negative, and must be a number.`);
  const total = rowCountOf(given);
  if (total === 0) throw badInput('The weights add up to nothing, so they give no shares. Check the weight column.');
  if (total === Infinity) throw badInput('The weights add up to more than a number can hold. Scale them down.');
  const table = mapped(given, attributes, given.mappings ?? []);
  if (table.attributes.length === 0) {
    const [theirs, ours] = [given.attributes, attributes].map((list) => someOf(list.map(({ name }) => quote(name))));
    throw badInput(
      `The population has no attribute in common with the dataset. It has ${theirs}, and the dataset has ${ours}.`,
    );
  }
  for (const { attribute, matched, onlyInData, onlyInPopulation } of matchValues(table, attributes)) {
    const at = table.attributes.findIndex(({ name }) => name === attribute);
    if (
      valueRowCounts(table, at).every((weight, code) => weight === 0 || table.attributes[at].values[code] === MISSING)
    ) {
      throw badInput(
        `The weights add up to nothing where ${quote(attribute)} is not missing, so they give it no shares.`,
      );
    }
    if (matched.length > 0) continue;
    const [theirs, ours] = [onlyInPopulation, onlyInData].map((list) => someOf(list.map(({ value }) => quote(value))));
    throw badInput(
      `${quote(attribute)} has no value in common: the population has ${theirs}, and the dataset has ${ours}. Map the population's values to the dataset's.`,
    );
  }
  return table;
}

/** Checks a population that a user gave, and returns it with its values mapped and its other columns summed out. */
export function checkPopulation(
  { floor, tables }: { readonly floor?: number | null; readonly tables: readonly MappedTable[] },
  attributes: readonly Attribute[],
): { population: Population; warnings: string[] } {
  if (floor != null && !(floor > 0 && floor <= 1)) {
    throw badInput(`floor must be above 0 and at most 1, but it is ${floor}. For 80% of the expected rows, give 0.8.`);
  }
  if (tables.length === 0) throw badInput('The population has no tables. Give it at least one.');
  const population = {
    floor: floor ?? DEFAULT_FLOOR,
    tables: tables.map((table, at) => {
      try {
        checkMappings(table.mappings ?? [], tables, attributes);
        return checkTable(table, attributes);
      } catch (error) {
        throw error instanceof LacunaError && tables.length > 1 ? badInput(`Table ${at + 1}: ${error.message}`) : error;
      }
    }),
  };
  return { population, warnings: populationWarnings(population, attributes) };
}
