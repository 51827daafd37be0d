import { sharedCopy } from '../../compute/shared-array.js';
import { type CodeColumn, codeColumnType, type CountTable } from '../../coverage/count-table.js';
import { LacunaError } from '../../coverage/errors.js';
import * as fitting from '../../ingest/fit-population.js';
import { importLimitsFrom } from '../../ingest/limits.js';
import { type PopulationRequest, readRawPopulation } from '../../ingest/population.js';
import { previewFile } from '../../ingest/preview.js';
import { type ByteSource, sliceOf, sourceFromBytes, sourceFromDescriptor } from '../../ingest/source.js';
import type { ImportOptions } from '../../ingest/types.js';
import { encodeTable } from '../datasets/count-blocks.js';
import { digestOfBlock, type StoredFile } from './stored-table.js';

export { matchesOf, tableFromDataset } from '../../ingest/fit-population.js';
export { decodeTable } from '../datasets/count-blocks.js';

/** Inline text, or a stretch of an open file. Threads share descriptors. */
export type TableSource =
  | { readonly text: string }
  | { readonly fd: number; readonly start: number; readonly size: number; readonly name: string };

function bytesOf(source: TableSource): ByteSource {
  if ('text' in source) return sourceFromBytes(Buffer.from(source.text));
  const { fd, start, size, name } = source;
  return { ...sliceOf(sourceFromDescriptor(fd, start + size), start, size), name };
}

/** Inline text is decoded already, so `encoding` does not apply to it. */
const optionsFor = (source: TableSource, options?: ImportOptions): ImportOptions | undefined =>
  'text' in source ? options && { ...options, encoding: undefined } : options;

function shared<Table extends CountTable>(table: Table): Table {
  return {
    ...table,
    counts: sharedCopy<Float64Array>(Float64Array, table.counts),
    columns: table.columns.map((column, at) =>
      sharedCopy<CodeColumn>(codeColumnType(table.attributes[at].values.length), column),
    ),
  };
}

export async function readTable(
  source: TableSource,
  request: PopulationRequest,
  terms: fitting.VersionTerms,
): Promise<{ file: Omit<StoredFile, 'mappings'>; table: CountTable; blocks: Uint8Array[] }> {
  const options = optionsFor(source, request.options);
  const limits = importLimitsFrom(process.env);
  const read = await readRawPopulation(bytesOf(source), { ...request, options }, { ...terms, limits });
  const { columns, weightColumn, ignoredColumns, warnings } = read;
  const table = shared(read.table);
  const blocks = encodeTable(table);
  const file = {
    origin: 'text' in source ? ('TEXT' as const) : ('FILE' as const),
    fileName: ('name' in source && source.name) || undefined,
    options,
    columns,
    weightColumn,
    ignoredColumns,
    warnings,
    attributes: table.attributes.map(({ name, values }) => ({ name, values })),
    blockDigests: blocks.map(digestOfBlock),
  };
  return { file, table, blocks };
}

/** Empty where the file cannot be read at all. */
export async function columnsOf(source: TableSource, options?: ImportOptions): Promise<string[]> {
  const reading = { ...optionsFor(source, options), attributes: undefined, countColumn: undefined };
  try {
    const { columns } = await previewFile(bytesOf(source), reading, { limits: importLimitsFrom(process.env) });
    return columns.map(({ name }) => name);
  } catch (error) {
    if (error instanceof LacunaError) return [];
    throw error;
  }
}

export const renamed = (...args: Parameters<typeof fitting.renamed>): CountTable => shared(fitting.renamed(...args));

export function fit(...args: Parameters<typeof fitting.fitPopulation>): fitting.FittedPopulation {
  const { population, warnings } = fitting.fitPopulation(...args);
  return { population: { ...population, tables: population.tables.map(shared) }, warnings };
}

/** Gives the warnings, or refuses. */
export const check = (...args: Parameters<typeof fitting.newPopulation>): string[] =>
  fitting.newPopulation(...args).warnings;
