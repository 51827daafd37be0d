// One table that someone gave, read and ready to be previewed or saved.
import { badInput } from '../../coverage/errors.js';
import type { ValueMapping } from '../../coverage/representation/types.js';
import { listOf } from '../../coverage/wording.js';
import type { VersionTerms } from '../../ingest/fit-population.js';
import { parseImportOptions } from '../../ingest/options.js';
import type { AttributeColumn } from '../../ingest/population.js';
import type { PartSize } from '../../ingest/source.js';
import { tableOf } from '../datasets/counts.js';
import { requireDataset, requireStanding, versions } from '../datasets/lookups.js';
import { summariesOf } from '../datasets/version.js';
import type { DatasetVersion, Population } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { offThread } from '../runtime/off-thread.js';
import { OUT_OF_REACH, type PairedTable, rawTableOf, tableThread } from './in-force.js';
import { blocksOfTable, storedTablesOf } from './lookups.js';
import { digestOfBlock, encodePairing, type StoredTable } from './stored-table.js';
import type * as reading from './tables.thread.js';

const reader = offThread<typeof reading>(new URL('tables.thread.js', import.meta.url), 'bulk');

export interface TableRequest {
  readonly csv?: string;
  readonly file?: number;
  readonly dataset?: string;
  readonly keep?: number;
  readonly version?: number;
  readonly options?: unknown;
  readonly weightColumn?: string;
  readonly sampleSize?: number;
  readonly columns?: readonly AttributeColumn[];
  readonly mappings?: readonly ValueMapping[];
}

/** A request's file parts, one after another in one open file. */
export interface Files {
  readonly fd: number;
  readonly parts: readonly PartSize[];
}

/** What the tables of one request are read against. */
export interface Setting {
  readonly datasetId: string;
  readonly terms: VersionTerms;
  readonly current: Population | null;
  readonly files?: Files;
}

export interface TableDraft {
  readonly stored: StoredTable;
  readonly raw: PairedTable;
  readonly blocks: readonly Uint8Array[];
  readonly ignoredColumns: readonly string[];
}

/** For each source of a table, the fields that would mean nothing with it. */
const NEEDLESS = {
  csv: ['version'],
  file: ['version'],
  dataset: ['options', 'weightColumn'],
  keep: ['version', 'options', 'weightColumn', 'columns'],
} as const;

function checkFields(request: TableRequest): void {
  const sources = Object.keys(NEEDLESS) as (keyof typeof NEEDLESS)[];
  const given = sources.filter((name) => request[name] !== undefined);
  if (given.length !== 1) throw badInput(`A table takes exactly one of ${listOf(sources)}.`);
  const needless = NEEDLESS[given[0]].find((name) => request[name] !== undefined);
  if (needless) throw badInput(`${needless} does not go with ${given[0]}. Leave it out.`);
}

function sourceOf({ csv, file = -1 }: TableRequest, files?: Files): reading.TableSource {
  if (csv !== undefined) return { text: csv };
  if (!files) throw badInput('file works only on the upload routes. Give the table as csv, or upload it.');
  const part = files.parts[file] as PartSize | undefined;
  if (!part) throw badInput(`There is no file ${file}. The request has ${files.parts.length}, counted from 0.`);
  return { ...part, fd: files.fd, start: files.parts.slice(0, file).reduce((sum, { size }) => sum + size, 0) };
}

async function otherVersionOf(scope: Scope, name: string, number?: number): Promise<DatasetVersion> {
  const version = await versions.require(scope, (await requireDataset(scope, name)).id, number);
  await requireStanding(scope, version);
  return version;
}

function referenceTo(versionId: string, raw: PairedTable, sampleSize?: number): Omit<TableDraft, 'ignoredColumns'> {
  const blocks = [encodePairing(raw)];
  return { stored: { origin: 'DATASET', versionId, sampleSize, blockDigests: blocks.map(digestOfBlock) }, raw, blocks };
}

async function keptTable(
  scope: Scope,
  current: Population | null,
  at: number,
  request: TableRequest,
): Promise<TableDraft> {
  const kept = current ? (storedTablesOf(current)[at] as StoredTable | undefined) : undefined;
  if (!current || !kept) throw badInput(`The current population has no table ${at} to keep. They count from 0.`);
  const raw = await rawTableOf(scope, current, at);
  if (!raw) throw badInput(`The table cannot be kept, since it ${OUT_OF_REACH}.`);
  const { mappings = raw.mappings, sampleSize = kept.sampleSize } = request;
  const paired = { ...raw, mappings, sampleSize: sampleSize ?? raw.sampleSize };
  if (kept.origin === 'DATASET') return { ...referenceTo(kept.versionId, paired, sampleSize), ignoredColumns: [] };
  const blocks = await blocksOfTable(scope, current, at);
  return { stored: { ...kept, mappings, sampleSize }, raw: paired, blocks, ignoredColumns: kept.ignoredColumns };
}

export async function draftTable(scope: Scope, setting: Setting, request: TableRequest): Promise<TableDraft> {
  checkFields(request);
  const { mappings = [], sampleSize, weightColumn } = request;
  if (request.keep !== undefined) return keptTable(scope, setting.current, request.keep, request);
  if (request.dataset !== undefined) {
    const other = await otherVersionOf(scope, request.dataset, request.version);
    const { table, columns, ignoredColumns } = await tableThread(setting).tableFromDataset(
      await tableOf(scope, other),
      setting.terms,
      request.columns,
    );
    const raw = { table, columns, mappings, sampleSize: sampleSize ?? Number(other.rowCount) };
    return { ...referenceTo(other.id, raw, sampleSize), ignoredColumns };
  }
  const options = request.options === undefined ? undefined : parseImportOptions(request.options);
  const { file, table, blocks } = await reader.readTable(
    sourceOf(request, setting.files),
    { options, weightColumn, columns: request.columns },
    setting.terms,
  );
  const { columns, ignoredColumns } = file;
  return {
    stored: { ...file, mappings, sampleSize },
    raw: { table, columns, mappings, sampleSize },
    blocks,
    ignoredColumns,
  };
}

/** Of a table that could not be drafted, so that a form can offer them. */
export async function columnsOfRefused(scope: Scope, { files }: Setting, request: TableRequest): Promise<string[]> {
  if (request.keep !== undefined) return [];
  if (request.dataset === undefined) {
    return reader.columnsOf(sourceOf(request, files), parseImportOptions(request.options ?? {}));
  }
  return summariesOf(await otherVersionOf(scope, request.dataset, request.version)).map(({ name }) => name);
}
