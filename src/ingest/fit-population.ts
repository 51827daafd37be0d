// From the tables that someone gave to a population in one version's terms. The server, the library and the check of a
// report all go through here.
import { type CountTable, projectTable } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { suggestNearest } from '../coverage/nearest.js';
import { type Attribute, MISSING, requireAttribute } from '../coverage/pattern.js';
import {
  checkPopulation,
  type MappedTable,
  matchValues,
  populationWarnings,
  type ValueMatch,
} from '../coverage/representation/matching.js';
import type { Population, ValueMapping } from '../coverage/representation/types.js';
import { type AttributeColumn, codePopulation, type DatasetTerms } from './population.js';
import { fold, valueKey } from './values/spelling.js';
import { listOf, quote } from './wording.js';

/** Its attributes have the dataset's names, and its values are as its source wrote them. */
export interface RawTable {
  readonly table: CountTable;
  readonly mappings?: readonly ValueMapping[];
  readonly sampleSize?: number;
}

export interface RawPopulation {
  readonly floor?: number;
  readonly tables: readonly RawTable[];
}

export interface VersionTerms extends Pick<DatasetTerms, 'definitions' | 'missingValues'> {
  readonly attributes: readonly Attribute[];
}

export interface FittedPopulation {
  readonly population: Population;
  readonly warnings: string[];
}

function hasText(tables: readonly RawTable[], attribute: string, text: string): boolean {
  const key = valueKey(text);
  return tables.some(({ table }) =>
    table.attributes.some(({ name, values }) => name === attribute && values.some((own) => valueKey(own) === key)),
  );
}

/**
 * A mapping of a source's own text comes before the dataset's bins and groups. Any other names a value that they give,
 * and is left on the table for the core to apply.
 */
function coded(raw: RawTable, all: readonly RawTable[], terms: VersionTerms): MappedTable & { warnings: string[] } {
  const mappings = raw.mappings ?? [];
  const early = mappings.filter(({ attribute, from }) => hasText(all, attribute, from));
  const { table, warnings } = codePopulation(raw.table, { ...terms, mappings: early });
  const late = mappings.filter((mapping) => !early.includes(mapping));
  return { ...table, sampleSize: raw.sampleSize, mappings: late, warnings };
}

/** What matches and what does not. Nothing is refused. */
export function matchesOf(raw: RawTable, terms: VersionTerms): ValueMatch[] {
  const table = coded(raw, [raw], terms);
  return matchValues(table, terms.attributes, table.mappings);
}

function fitted(given: RawPopulation, terms: VersionTerms, isUsed: (table: CountTable) => boolean): FittedPopulation {
  const tables = given.tables.map((raw) => coded(raw, given.tables, terms));
  const used = tables.filter(isUsed);
  const { population: checked } = checkPopulation({ floor: given.floor, tables: used }, terms.attributes);
  const unused: CountTable = { attributes: [], columns: [], counts: Float64Array.of(1) };
  const population = { ...checked, tables: tables.map((table) => checked.tables[used.indexOf(table)] ?? unused) };
  const warnings = [...tables.flatMap((table) => table.warnings), ...populationWarnings(population, terms.attributes)];
  return { population, warnings: [...new Set(warnings)] };
}

/** For a population that was accepted earlier. A table whose attributes the version has all lost is passed over. */
export function fitPopulation(given: RawPopulation, terms: VersionTerms): FittedPopulation {
  const isKnown = ({ name }: Attribute): boolean => terms.attributes.some((own) => own.name === name);
  if (!given.tables.some(({ table }) => table.attributes.some(isKnown))) {
    throw badInput('The population has no attribute in common with the dataset.');
  }
  return fitted(given, terms, ({ attributes }) => attributes.length > 0);
}

/** For a population that someone has just given. It makes every refusal. */
export function newPopulation(given: RawPopulation, terms: VersionTerms): FittedPopulation {
  for (const { mappings = [] } of given.tables) {
    const targets = new Map<string, string>();
    for (const { attribute, from, to } of mappings) {
      const { values } = terms.attributes[requireAttribute(attribute, terms.attributes)];
      const isOurs = [...values, MISSING].some((value) => valueKey(value) === valueKey(to));
      if (!isOurs && !hasText(given.tables, attribute, to)) {
        throw badInput(
          `Attribute ${quote(attribute)} has no value ${quote(to)} to map ${quote(from)} to.${suggestNearest(to, values)}`,
        );
      }
      const key = JSON.stringify([attribute, valueKey(from)]);
      if ((targets.get(key) ?? to) !== to) {
        throw badInput(`${quote(from)} in ${quote(attribute)} is mapped to two values. Keep one of them.`);
      }
      targets.set(key, to);
    }
  }
  return fitted(given, terms, () => true);
}

/** Another dataset's counts as a raw table. An attribute is found by its name, unless `columns` gives another. */
export function tableFromDataset(
  source: CountTable,
  { attributes }: VersionTerms,
  given: readonly AttributeColumn[] = [],
): { table: CountTable; columns: AttributeColumn[]; ignoredColumns: string[] } {
  const names = source.attributes.map(({ name }) => name);
  const named = new Map(
    given.map(({ attribute, column }) => [
      requireAttribute(attribute, attributes),
      requireAttribute(column, source.attributes),
    ]),
  );
  const columns = attributes.flatMap(({ name }, at) => {
    const column = names[named.get(at) ?? names.indexOf(name)] ?? names.find((other) => fold(other) === fold(name));
    return column === undefined ? [] : [{ attribute: name, column }];
  });
  if (columns.length === 0) {
    const ours = attributes.map(({ name }) => name);
    throw badInput(
      `The datasets have no attribute in common. The other has ${listOf(names, quote)}, and this one has ${listOf(ours, quote)}. Say which is which.`,
    );
  }
  return {
    table: renamed(source, columns),
    columns,
    ignoredColumns: names.filter((name) => !columns.some(({ column }) => column === name)),
  };
}

/** The table over these of its attributes, under the dataset's names for them. */
export function renamed(source: CountTable, columns: readonly AttributeColumn[]): CountTable {
  const table = projectTable(
    source,
    columns.map(({ column }) => requireAttribute(column, source.attributes)),
  );
  return { ...table, attributes: table.attributes.map(({ values }, at) => ({ name: columns[at].attribute, values })) };
}
