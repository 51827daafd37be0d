import { rowCountOf, tableFromCodes } from '../coverage/count-table.js';
import type { Attribute } from '../coverage/pattern.js';
import type { Population, PopulationTable, ValueMapping } from '../coverage/representation/types.js';
import type { ImportOptions } from '../ingest/types.js';

/** A larger table would swell the report, so verifying takes it from its file. */
const MAX_FROZEN_CELLS = 10_000;

/** Where a population's table came from, and all that it takes to read its file again. */
export interface TableSource {
  readonly origin: 'TEXT' | 'FILE' | 'DATASET';
  readonly fileName?: string;
  readonly options?: ImportOptions;
  readonly weightColumn?: string;
  readonly columns?: readonly { readonly attribute: string; readonly column: string }[];
  readonly mappings: readonly ValueMapping[];
}

export interface ReportedTable extends TableSource {
  readonly sampleSize: number | null;
  /** After the dataset's bins and groups, and the mappings. */
  readonly attributes: readonly Attribute[];
  readonly totalWeight: number;
  /**
   * Each combination, as its values' positions in `attributes` and then its weight. Null for a very large table, and
   * for another dataset, whose counts the report's readers may have no right to.
   */
  readonly cells: readonly (readonly number[])[] | null;
}

export interface ReportedPopulation {
  readonly source: string;
  readonly floor: number;
  readonly tables: readonly ReportedTable[];
  readonly warnings: readonly string[];
  /** On a server: which version of the dataset's population it is, and who set it. */
  readonly record?: { readonly number: number; readonly author: string; readonly createdAt: string };
}

function freezeTable(table: PopulationTable, source: TableSource): ReportedTable {
  const { origin, fileName, options, weightColumn, columns, mappings } = source;
  const isFrozen = table.attributes.length === 0 || (origin !== 'DATASET' && table.counts.length <= MAX_FROZEN_CELLS);
  return {
    origin,
    fileName,
    options,
    weightColumn,
    columns,
    mappings,
    sampleSize: table.sampleSize ?? null,
    attributes: table.attributes.map(({ name, values }) => ({ name, values })),
    totalWeight: rowCountOf(table),
    cells: isFrozen
      ? Array.from(table.counts, (weight, row) => [...table.columns.map((codes) => codes[row]), weight])
      : null,
  };
}

/** Undefined where the report does not hold the table's cells. */
export function thawTable({ attributes, cells, sampleSize }: ReportedTable): PopulationTable | undefined {
  if (!cells) return undefined;
  const weights = cells.map((cell) => cell[attributes.length]);
  return { ...tableFromCodes(attributes, cells, weights), sampleSize: sampleSize ?? undefined };
}

export function freezeTables({ tables }: Population, sources: readonly TableSource[]): ReportedTable[] {
  return tables.map((table, at) => freezeTable(table, sources[at]));
}
