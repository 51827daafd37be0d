import { badInput } from '../../coverage/errors.js';
import { checkLimit } from '../limits.js';
import type { ByteSource } from '../source.js';
import { asBuffer } from '../text/chunks.js';
import { headOf, TextFile } from '../text/text-file.js';
import { openDelimited } from './delimited.js';
import { jsonFormatOf, openJson } from './json.js';
import { openShards } from './shards.js';
import type { ReadRequest, Table } from './table.js';

const READABLE = 'CSV, TSV, xlsx, Parquet, JSON or JSON Lines';

/* eslint-disable no-control-regex -- files are told by their first bytes */
const GZIP = /^\x1f\x8b/;
const ZIP = /^PK(\x03\x04|\x05\x06)/;
const PARQUET = /^PAR[1E][\x00-\x08\x0e-\x1f]/;
const CONTROL_CHARACTERS = /[\x00-\x08\x0e-\x1a]/g;

const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf\x11\xe0/, 'an old Excel workbook (xls), or a workbook with a password'],
  [/^(BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a)/, 'compressed with something other than gzip'],
  [/^[^]{257}ustar[\0 ]/, 'a tar archive'],
  [/^%PDF-/, 'a PDF'],
  [/^SQLite format 3\0/, 'an SQLite database'],
  [/^(ARROW1\0|FEA1\0)/, 'an Arrow or Feather file'],
  [/^(\$FL[23]@|<stata_dta>|HEADER RECORD\*)/, 'an SPSS, Stata or SAS file'],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)\b/i, 'a web page or XML'],
  [GZIP, 'gzipped twice'],
  [ZIP, 'a gzipped workbook or archive'],
  [PARQUET, 'a gzipped Parquet file'],
];
/* eslint-enable no-control-regex */

async function refuseOtherFormats(file: TextFile): Promise<void> {
  for await (const chunk of file.bytes()) {
    const start = chunk.toString('latin1', 0, 512);
    const other = OTHER_FORMATS.find(([signature]) => signature.test(start));
    if (other) throw badInput(`The file is ${other[1]}, which Lacuna does not read. Save the table as ${READABLE}.`);
    return;
  }
}

/** Tells a file's format by its content, and finds its columns. */
export async function openTable(source: ByteSource, request: ReadRequest): Promise<Table> {
  checkLimit(request.limits, 'maxUploadBytes', source.size, 'The file has');
  if (source.parts) return openShards(source.parts, request, openTable);
  const signature = asBuffer(await source.read(0, 8)).toString('latin1');
  // Loaded on demand, since most files are text and these parsers are slow to load.
  if (ZIP.test(signature)) return (await import('./xlsx.js')).openXlsx(source, request);
  if (PARQUET.test(signature)) return (await import('./parquet.js')).openParquet(source, request);
  const file = new TextFile(source, GZIP.test(signature), request.options, request.limits);
  await refuseOtherFormats(file);
  const { text } = await headOf(file.passages(), 0);
  if ((text.match(CONTROL_CHARACTERS)?.length ?? 0) > Math.max(8, text.length / 4)) {
    throw badInput(`The file is not text. Save the table as ${READABLE}, or set "encoding".`);
  }
  const jsonFormat = jsonFormatOf(text);
  return jsonFormat ? openJson(file, jsonFormat, request) : openDelimited(file, request);
}
