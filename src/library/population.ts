import { z } from 'zod';
import { badInput } from '../coverage/errors.js';
import { requireAttribute } from '../coverage/pattern.js';
import { matchValues, tableFromShares } from '../coverage/representation/matching.js';
import {
  fitPopulation,
  type FittedPopulation,
  matchesOf,
  newPopulation,
  type RawTable,
  tableFromDataset,
  type VersionTerms,
} from '../ingest/fit-population.js';
import { DEFAULT_IMPORT_LIMITS } from '../ingest/limits.js';
import { readRawPopulation } from '../ingest/population.js';
import type { ByteSource } from '../ingest/source.js';
import { dataOf, readingOf } from './count.js';
import { parse } from './inputs.js';
import type {
  Population,
  PopulationOptions,
  PopulationTable,
  PopulationTableOptions,
  ValueMatch,
} from './population-types.js';
import { jsonOf, withBytes, withFile } from './sources.js';
import type { Counts } from './types.js';

const SOURCES = ['file', 'bytes', 'rows', 'counts', 'shares'] as const;

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;
const anObject = <T>(): z.ZodType<T> => z.custom<T>(isObject, 'expected an object');

const tableOptions: z.ZodType<PopulationTableOptions> = z
  .strictObject({
    file: z.custom<string | URL>((value) => typeof value === 'string' || isObject(value), 'expected a path'),
    bytes: anObject<PopulationTableOptions['bytes']>(),
    rows: anObject<PopulationTableOptions['rows']>(),
    counts: anObject<Counts>(),
    shares: z.custom<PopulationTableOptions['shares']>(
      (value) =>
        isObject(value) &&
        Object.keys(value).length === 1 &&
        Object.values(value).every(
          (weights) => isObject(weights) && Object.values(weights).every((weight) => typeof weight === 'number'),
        ),
      'expected one attribute with a number for each value, such as {"sex": {"F": 51, "M": 49}}',
    ),
    weightColumn: z.string(),
    options: anObject<PopulationTableOptions['options']>(),
    columns: z.array(z.strictObject({ attribute: z.string(), column: z.string() })),
    mappings: z.array(z.strictObject({ attribute: z.string(), from: z.string(), to: z.string() })),
    sampleSize: z.number(),
  })
  .partial()
  .refine(
    (table) => SOURCES.filter((name) => table[name] !== undefined).length === 1,
    `give exactly one of ${SOURCES.join(', ')}`,
  );

const populationOptions = z.strictObject({
  source: z.string().optional(),
  floor: z.number().optional(),
  tables: z.array(tableOptions),
});

interface ReadTable extends RawTable {
  readonly about: Omit<PopulationTable, 'attributes' | 'matches' | 'mappings' | 'sampleSize'>;
  readonly warnings: readonly string[];
}

function termsOf(counts: Counts): VersionTerms {
  const { definitions, missingValues, table } = dataOf(counts);
  return { definitions, missingValues, attributes: table.attributes };
}

async function readTable(counts: Counts, given: PopulationTableOptions): Promise<ReadTable> {
  const { file, bytes, rows = [], shares, counts: other, options, columns, mappings, sampleSize } = given;
  const terms = termsOf(counts);
  if (shares) {
    const [[name, weights]] = Object.entries(shares);
    const attribute = terms.attributes[requireAttribute(name, terms.attributes)].name;
    const table = tableFromShares(
      attribute,
      Object.entries(weights).map(([value, weight]) => ({ value, weight })),
    );
    return { table, mappings, sampleSize, about: {}, warnings: [] };
  }
  if (other) {
    const { data, fileName } = readingOf(other);
    const { table } = tableFromDataset(data.table, terms, columns);
    return {
      table,
      mappings,
      sampleSize: sampleSize ?? (other.rowCount || undefined),
      about: { fileName, columns },
      warnings: [],
    };
  }
  const read = async (source: ByteSource): Promise<ReadTable> => {
    const request = {
      options: (file ?? bytes) ? options : { ...options, header: true },
      columns,
      weightColumn: given.weightColumn,
    };
    const { table, weightColumn, warnings } = await readRawPopulation(source, request, terms);
    return { table, mappings, sampleSize, about: { fileName: source.name, weightColumn, options, columns }, warnings };
  };
  if (file !== undefined) return withFile(file, DEFAULT_IMPORT_LIMITS, read);
  return withBytes(
    bytes ??
      jsonOf(
        rows,
        terms.attributes.map(({ name }) => name),
      ),
    DEFAULT_IMPORT_LIMITS,
    read,
  );
}

/** The tables keep their own texts, since other counts may have other bins. */
const tablesOf = new WeakMap<Population, { raw: readonly RawTable[]; counts: Counts; fitted: FittedPopulation }>();

/** A population in the terms of some counts. */
export function codedPopulation(population: Population, counts: Counts): FittedPopulation {
  const known = tablesOf.get(population);
  if (!known) throw badInput('Give the very object that readPopulation resolved to.');
  return known.counts === counts
    ? known.fitted
    : fitPopulation({ floor: population.floor, tables: known.raw }, termsOf(counts));
}

/**
 * Reads the population that some counts should stand for, with their bins, groups and missing values. It refuses
 * negative weights, weights that add up to nothing, and an attribute that has no value in common with the data.
 *
 * @example
 * const population = await readPopulation(counts, {
 *   source: 'The 2020 census',
 *   tables: [{ file: 'census.csv', weightColumn: 'people' }, { shares: { smoker: { yes: 12, no: 88 } } }],
 * });
 * const { representation } = await findMups(counts, { population });
 */
export async function readPopulation(counts: Counts, options: PopulationOptions): Promise<Population> {
  const { source = null, floor, tables } = parse('options', populationOptions, options);
  const read: ReadTable[] = [];
  for (const table of tables) read.push(await readTable(counts, table));
  const terms = termsOf(counts);
  const fitted = newPopulation({ floor, tables: read }, terms);
  const population: Population = {
    source,
    floor: fitted.population.floor,
    tables: fitted.population.tables.map((table, at) => ({
      attributes: table.attributes.map(({ name }) => name),
      ...read[at].about,
      sampleSize: table.sampleSize,
      mappings: read[at].mappings ?? [],
      matches: matchValues(table, terms.attributes),
    })),
    warnings: [...read.flatMap(({ warnings }) => warnings), ...fitted.warnings],
  };
  tablesOf.set(population, { raw: read, counts, fitted });
  return population;
}

/**
 * Shows which of a table's values match the data's, and which probably would if they were mapped.
 *
 * @example
 * const [sex] = await matchPopulation(counts, { file: 'census.csv' });
 * sex.onlyInPopulation; // [{ value: 'F', share: 0.51, nearest: 'Female' }, { value: 'M', share: 0.49, nearest: 'Male' }]
 */
export async function matchPopulation(counts: Counts, table: PopulationTableOptions): Promise<ValueMatch[]> {
  return matchesOf(await readTable(counts, parse('table', tableOptions, table)), termsOf(counts));
}
