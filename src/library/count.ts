import { coverageOf, rowCountOf, valueRowCounts } from '../coverage/count-table.js';
import { badInput } from '../coverage/errors.js';
import { requirePattern } from '../coverage/pattern.js';
import { describeOrigin } from '../ingest/databases/address.js';
import { importTable } from '../ingest/import-table.js';
import { DEFAULT_IMPORT_LIMITS } from '../ingest/limits.js';
import type { ByteSource } from '../ingest/source.js';
import type { ImportLimits, ImportResult, VersionData } from '../ingest/types.js';
import { optionsOfQuestion } from '../ingest/questions.js';
import { fold } from '../ingest/values/spelling.js';
import { nameOfFiles } from '../ingest/wording.js';
import { conditionsFrom } from './patterns.js';
import { type Bytes, jsonOf, type Paths, type Rows, withBytes, withFile } from './sources.js';
import type { CountOptions, Counts } from './types.js';

type Reading = ImportResult & { readonly fileName?: string };

/** The coded table stays out of the public type, so that its form is free to change. */
const readings = new WeakMap<Counts, Reading>();

export function readingOf(counts: Counts): Reading {
  const reading = readings.get(counts);
  if (!reading) throw badInput('Give the very object that countFile, countBytes or countRows resolved to.');
  return reading;
}

export const dataOf = (counts: Counts): VersionData => readingOf(counts).data;

/** The attributes that some names stand for, despite letter case. A question stands for each of its options. */
export function attributesNamed(counts: Counts, names: readonly string[]): string[] {
  const { definitions } = dataOf(counts);
  return names.flatMap((name) => {
    const own =
      definitions.find((one) => one.name === name) ?? definitions.find((one) => fold(one.name) === fold(name));
    const found = own ? [own] : optionsOfQuestion(name, definitions);
    return found.length > 0 ? found.map((one) => one.name) : name;
  });
}

export const limitsOf = ({ limits }: CountOptions): ImportLimits => ({ ...DEFAULT_IMPORT_LIMITS, ...limits });

export async function countSource(source: ByteSource, options: CountOptions): Promise<Counts> {
  const { previous, limits, onProgress, ...importOptions } = options;
  const context = { previous: previous && dataOf(previous), limits: limitsOf(options), onProgress };
  const result = await importTable(source, importOptions, context);
  const { data, contentHash, form, lines, warnings } = result;
  const { table } = data;
  const counts: Counts & Pick<VersionData, 'unit'> = {
    rowCount: rowCountOf(table),
    contentHash,
    attributes: table.attributes.map(({ name, values }, at) => ({
      name,
      values: valueRowCounts(table, at).map((rowCount, code) => ({ value: values[code], rowCount })),
    })),
    form,
    lines,
    warnings,
    unit: data.unit ?? 'ROWS',
    coverage: (pattern) => coverageOf(table, requirePattern(conditionsFrom(pattern), table.attributes)),
  };
  readings.set(counts, {
    ...result,
    fileName: form.engine ? describeOrigin(form) : nameOfFiles((source.parts ?? [source]).map(({ name }) => name)),
  });
  return counts;
}

/**
 * Counts a file of any format that a server imports, or a folder or a list of such files as one table.
 *
 * @example
 * const counts = await countFile('people.csv', { attributes: [{ name: 'age', bins: { cuts: [18, 65] } }] });
 */
export function countFile(path: Paths, options: CountOptions = {}): Promise<Counts> {
  return withFile(path, limitsOf(options), (source) => countSource(source, options));
}

/**
 * Counts a file's content, given whole or as a stream.
 *
 * @example
 * const counts = await countBytes(Buffer.from('sex,site\nF,north\nM,south\n'));
 */
export function countBytes(bytes: Bytes, options: CountOptions = {}): Promise<Counts> {
  return withBytes(bytes, limitsOf(options), (source) => countSource(source, options));
}

/**
 * Counts objects whose keys are the columns. A cell that is absent, null or NaN is missing.
 *
 * @example
 * const counts = await countRows([{ sex: 'F', n: 40 }, { sex: 'M', n: 12 }], { countColumn: 'n' });
 */
export async function countRows(rows: Rows, options: CountOptions = {}): Promise<Counts> {
  const {
    previous,
    attributes = previous ? dataOf(previous).definitions : [],
    label,
    countColumn,
    entityColumn,
    where = [],
  } = options;
  const columns = [...attributes, ...(label ? [label] : [])].map(({ name, column }) => column ?? name);
  const others = [countColumn, entityColumn, ...where.map(({ column }) => column)].flatMap((name) => name || []);
  const json = jsonOf(rows, [...new Set([...columns, ...others])]);
  return countBytes(json, { ...options, header: true });
}
