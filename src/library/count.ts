import { coverageOf, rowCountOf, valueRowCounts } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { requirePattern } from '../coverage/pattern.js';
import { importTable } from '../ingest/import-table.js';
import { DEFAULT_IMPORT_LIMITS } from '../ingest/limits.js';
import type { ByteSource } from '../ingest/source.js';
import type { ImportLimits, VersionData } from '../ingest/types.js';
import { conditionsFrom } from './patterns.js';
import { type Bytes, jsonOf, type Rows, withBytes, withFile } from './sources.js';
import type { CountOptions, Counts } from './types.js';

/** The coded table stays out of the public type, so that its form is free to change. */
const dataByCounts = new WeakMap<Counts, VersionData>();

export function dataOf(counts: Counts): VersionData {
  const data = dataByCounts.get(counts);
  if (!data) throw badInput('Give the very object that countFile, countBytes or countRows resolved to.');
  return data;
}

const limitsOf = ({ limits }: CountOptions): ImportLimits => ({ ...DEFAULT_IMPORT_LIMITS, ...limits });

async function countSource(source: ByteSource, options: CountOptions): Promise<Counts> {
  const { previous, limits, onProgress, ...importOptions } = options;
  const context = { previous: previous && dataOf(previous), limits: limitsOf(options), onProgress };
  const { data, contentHash, form, lines, warnings } = await importTable(source, importOptions, context);
  const { table } = data;
  const counts: Counts = {
    rowCount: rowCountOf(table),
    contentHash,
    attributes: table.attributes.map(({ name, values }, at) => ({
      name,
      values: valueRowCounts(table, at).map((rowCount, code) => ({ value: values[code], rowCount })),
    })),
    form,
    lines,
    warnings,
    coverage: (pattern) => coverageOf(table, requirePattern(conditionsFrom(pattern), table.attributes)),
  };
  dataByCounts.set(counts, data);
  return counts;
}

/** Counts a file of any format that a server imports. The format is told by its content. */
export function countFile(path: string | URL, options: CountOptions = {}): Promise<Counts> {
  return withFile(path, limitsOf(options), (source) => countSource(source, options));
}

/** Counts a file's content, given whole or as a stream. */
export function countBytes(bytes: Bytes, options: CountOptions = {}): Promise<Counts> {
  return withBytes(bytes, limitsOf(options), (source) => countSource(source, options));
}

/** Counts objects whose keys are the columns. A cell that is absent, null or NaN is missing. */
export async function countRows(rows: Rows, options: CountOptions = {}): Promise<Counts> {
  const { previous, attributes = previous ? dataOf(previous).definitions : [], label, countColumn } = options;
  const columns = [...attributes, ...(label ? [label] : [])].map(({ name, column }) => column ?? name);
  const json = jsonOf(rows, [...new Set(countColumn ? [...columns, countColumn] : columns)]);
  return countBytes(json, { ...options, header: true });
}
