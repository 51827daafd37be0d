import { stat, writeFile } from 'node:fs/promises';
import { badInput } from '../coverage/errors.js';
import { type PoolPlan, RowChooser } from '../coverage/planning/row-chooser.js';
import type { Cell } from '../ingest/formats/table.js';
import { DEFAULT_IMPORT_LIMITS } from '../ingest/limits.js';
import { type OpenRows, openRows } from '../ingest/open-rows.js';
import type { ByteSource } from '../ingest/source.js';
import type { ImportOptions, VersionData } from '../ingest/types.js';
import { selectionCsv } from '../report/csv/plan-csv.js';
import { dataOf, readingOf } from './count.js';
import { fileError } from './file-error.js';
import { parseSelectOptions } from './plan-inputs.js';
import { detailsOf } from './plan-rows.js';
import type { Plan, Selection, SelectOptions } from './plan-types.js';
import { type Bytes, type Paths, withBytes, withFile } from './sources.js';

/** How a pool was counted, so that its file can be read in the same way again. */
export interface PoolReading {
  readonly options: ImportOptions;
  readonly previous: VersionData;
  readonly contentHash: string;
}

const isBytes = (file: Paths | Bytes): file is Bytes =>
  file instanceof Uint8Array || Symbol.asyncIterator in Object(file);

/** A cell may be a slice of a large piece of the file, which it would keep in memory. */
const detached = (cell: Cell): Cell => (typeof cell === 'string' ? Buffer.from(cell).toString() : cell);

async function chosenLines({ scan, countPosition }: OpenRows, chooser: RowChooser): Promise<Cell[][]> {
  const lines: Cell[][] = [];
  const people = new Map<number, boolean>();
  await scan(({ cells, combination, weight, entity }) => {
    if (entity !== undefined && !people.has(entity)) people.set(entity, chooser.take(combination, 1) > 0);
    const taken = entity === undefined ? chooser.take(combination, weight) : Number(people.get(entity));
    if (taken > 0)
      lines.push(cells.map((cell, at) => (at === countPosition && entity === undefined ? taken : detached(cell))));
  });
  return lines;
}

export function selectFrom(
  file: Paths | Bytes,
  plan: PoolPlan,
  reading: PoolReading,
  options: SelectOptions,
): Promise<Selection> {
  const { seed = 1, onProgress } = options;
  const limits = { ...DEFAULT_IMPORT_LIMITS, ...options.limits };
  async function select(source: ByteSource): Promise<Selection> {
    const context = { previous: reading.previous, limits, onProgress: (share: number) => onProgress?.(share / 2) };
    const rows = await openRows(source, reading.options, context);
    const { data, contentHash, form } = rows.result;
    const lines = await chosenLines(rows, new RowChooser(plan, data.table, seed));
    onProgress?.(1);
    return {
      seed,
      rowCount: plan.items.reduce((sum, item) => sum + item.rows, 0),
      columns: rows.columnNames,
      lines,
      warnings:
        contentHash === reading.contentHash
          ? []
          : [
              "The file's counts are not those of the plan's pool. It has enough for each item, so the plan still holds.",
            ],
      toCsv: () => selectionCsv(rows.columnNames, lines, form.delimiter),
    };
  }
  return isBytes(file) ? withBytes(file, limits, select) : withFile(file, limits, select);
}

/**
 * Chooses the rows of a plan from the file that its pool was counted from, at random among those that fit. It streams
 * the file, and keeps only the chosen rows.
 *
 * @example
 * const pool = await countFile('candidates.csv', { previous: counts });
 * const plan = await planRows(analysis, { level: 2, pool });
 * await selectRows(plan, 'candidates.csv', { output: 'chosen.csv', seed: 7 });
 */
export async function selectRows(plan: Plan, file: Paths | Bytes, options: SelectOptions = {}): Promise<Selection> {
  const { output, ...others } = parseSelectOptions(options);
  const { pool, ...poolPlan } = detailsOf(plan);
  if (!pool) throw badInput('The plan was not made from a pool. Give planRows the pool, and select from its file.');
  const reading = { options: readingOf(pool).options, previous: dataOf(pool), contentHash: pool.contentHash };
  const selection = await selectFrom(file, poolPlan, reading, others);
  if (output !== undefined) {
    await requireOtherFile(output, isBytes(file) ? [] : file);
    await writeFile(output, selection.toCsv()).catch((error) => Promise.reject(fileError(output, error, 'write')));
  }
  return selection;
}

/** The chosen rows must not take the place of what they were chosen from. */
export async function requireOtherFile(output: string | URL, inputs: Paths): Promise<void> {
  const identityOf = (path: string | URL): Promise<string | undefined> =>
    stat(path).then(
      (stats) => (stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined),
      () => undefined,
    );
  const [own, ...others] = await Promise.all([output, inputs].flat().map(identityOf));
  if (own !== undefined && others.includes(own))
    throw badInput(`${output} is one of the files that are read. Write to another.`);
}
