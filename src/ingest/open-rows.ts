import type { Cell } from './formats/table.js';
import { readImport, type ImportContext } from './import-table.js';
import type { ByteSource } from './source.js';
import type { ImportOptions, ImportResult } from './types.js';

/** Good only until the visit returns. */
export interface CountedRow {
  /** One for each of the file's columns. */
  readonly cells: readonly Cell[];
  /** In the codes of the result's table. Where people are counted, it is the person's. */
  readonly combination: ArrayLike<number>;
  readonly weight: number;
  /** The same for all the rows of one person. */
  readonly entity?: number;
}

export interface OpenRows {
  readonly result: ImportResult;
  readonly columnNames: readonly string[];
  readonly countPosition?: number;
  /** Reads the file again, and visits the rows that were counted. */
  scan(visit: (row: CountedRow) => void): Promise<void>;
}

/** Imports a file, and keeps it open so that its rows can be told by the values that they were counted under. */
export async function openRows(
  source: ByteSource,
  options: ImportOptions,
  context: ImportContext = {},
): Promise<OpenRows> {
  const { result, file, revisit } = await readImport(source, options, context);
  const width = result.data.table.attributes.length;
  return {
    result,
    columnNames: file.columns.names,
    countPosition: file.countPosition,
    // The label's code comes last, and is no part of the combination.
    scan: (visit) =>
      revisit((cells, codes, weight, entity) =>
        visit({ cells, combination: codes.subarray(0, width), weight, entity }),
      ),
  };
}
