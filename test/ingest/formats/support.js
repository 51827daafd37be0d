import { openTable } from '../../../src/ingest/formats/open-table.js';
import { DEFAULT_IMPORT_LIMITS } from '../../../src/ingest/limits.js';
import { sourceFromParts } from '../../../src/ingest/source.js';
import { sourceOf } from '../support.js';

/** `files` maps each name to its content. */
export const shardsOf = (files) =>
  sourceFromParts(Object.entries(files).map(([name, content]) => ({ ...sourceOf(content), name })));

/** All that a reader gives for a file, before anything is counted. */
export async function scan(file, options = {}, { wanted = [], limits, ...hints } = {}) {
  const table = await openTable(file.parts ? file : sourceOf(file), {
    options,
    limits: { ...DEFAULT_IMPORT_LIMITS, ...limits },
    wanted: wanted.map((name) => [name]),
  });
  const rows = [];
  const result = await table.scan((cells) => rows.push([...cells]), hints);
  return { names: table.columnNames, facts: table.facts, rows, ...result };
}

export const rowsOf = async (...given) => (await scan(...given)).rows;

/** The cells of the first column. */
export const columnOf = async (...given) => (await rowsOf(...given)).map(([cell]) => cell);

export const skippedOf = ({ lines }) => Object.fromEntries(lines.skipped.map(({ reason, count }) => [reason, count]));
