import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import writeXlsxFile from 'write-excel-file/node';
import { valueRowCounts } from '../../src/coverage/count-table.js';
import { importTable } from '../../src/ingest/import-table.js';
import { DEFAULT_IMPORT_LIMITS } from '../../src/ingest/limits.js';
import { previewFile } from '../../src/ingest/preview.js';
import { sourceFromBytes } from '../../src/ingest/source.js';

export const sourceOf = (content) => sourceFromBytes(Buffer.from(content));
export const read = (content, options = {}, context = {}) => importTable(sourceOf(content), options, context);
export const preview = (content, options = {}, context = {}) => previewFile(sourceOf(content), options, context);
export const named = (...names) => ({ attributes: names.map((name) => ({ name })) });
export const limited = (limits) => ({ limits: { ...DEFAULT_IMPORT_LIMITS, ...limits } });
export const lines = (...texts) => `${texts.join('\n')}\n`;

/** The count of each combination, by its values joined with "|". */
export function countsOf({ attributes, columns, counts }) {
  return Object.fromEntries(
    Array.from(counts, (count, row) => [attributes.map(({ values }, at) => values[columns[at][row]]).join('|'), count]),
  );
}

export const readCounts = async (...given) => countsOf((await read(...given)).data.table);

/** One attribute's values in the order of its domain, each with its rows. */
export function domainOf({ data: { table } }, at = 0) {
  const rows = valueRowCounts(table, at);
  return table.attributes[at].values.map((value, code) => [value, rows[code]]);
}

export const warning = (pattern) => expect.stringMatching(pattern);

export async function expectRefusal(promise, message, code = 'BAD_USER_INPUT') {
  await expect(promise).rejects.toMatchObject({ name: 'LacunaError', code, message: expect.stringMatching(message) });
}

/** `sheets` maps each name to its rows. A cell is a value, or an object as write-excel-file takes it. */
export function xlsxOf(sheets) {
  // The writer trips over a text such as __proto__.
  const padded = (cell) => (cell in {} ? `${cell} ` : cell);
  const cellOf = (cell) =>
    cell === '' || cell === null ? null : typeof cell === 'object' ? cell : { value: padded(cell) };
  return writeXlsxFile(
    Object.entries(sheets).map(([sheet, rows]) => ({ sheet, data: rows.map((row) => row.map(cellOf)) })),
  ).toBuffer();
}

/** A ZSTD frame of raw blocks, since Node 20 has no compressor for it. */
function zstdFrame(bytes) {
  const parts = [Buffer.from('28b52ffda000000000', 'hex')];
  parts[0].writeUInt32LE(bytes.length, 5);
  for (let start = 0, last = false; !last; start += 2 ** 16) {
    const block = bytes.subarray(start, start + 2 ** 16);
    last = start + block.length === bytes.length;
    const header = Buffer.alloc(3);
    header.writeUIntLE(block.length * 8 + Number(last), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}

export function parquetOf(columnData, options = {}) {
  return Buffer.from(parquetWriteBuffer({ columnData, compressors: { GZIP: gzipSync, ZSTD: zstdFrame }, ...options }));
}
