import { badInput } from '../../coverage/errors.js';
import { checkHeldBytes, checkLimit, UnpackedSize } from '../limits.js';
import { sourceFromBytes, type ByteSource } from '../source.js';
import { chunksOf, gunzipped, type Chunks } from '../text/chunks.js';
import { headOf, TextFile } from '../text/text-file.js';
import { openDelimited } from './delimited.js';
import { jsonFormatOf, openJson } from './json.js';
import { refuseOtherFormats, unreadable } from './other-formats.js';
import { openShards, type OpenTable } from './shards.js';
import { amended, type FileRequest, type ReadRequest, type Table } from './table.js';

/** A file, or what came out of one. */
interface Content {
  readonly chunks: Chunks;
  /** Only the file itself can be read in any order. */
  readonly source?: ByteSource;
  readonly inGzip?: boolean;
  readonly inZip?: boolean;
}

/* eslint-disable no-control-regex -- files are told by their first bytes */
const GZIP = /^\x1f\x8b/;
const ZIP = /^PK(\x03\x04|\x05\x06)/;
const CONTROL_CHARACTERS = /[\x00-\x08\x0e-\x1a]/g;

/** Each is loaded on demand, since most files are text and some parsers are slow to load. */
const BINARY_FORMATS: [RegExp, () => Promise<OpenTable>][] = [
  [/^PAR1[\x00-\x08\x0e-\x1f]/, async () => (await import('./parquet.js')).openParquet],
  [
    /^(\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0)/,
    async () => (await import('./workbook/xls.js')).openXls,
  ],
  [/^\$FL[23][^]{60}[\0\x02\x03]\0/, async () => (await import('./statistical/spss.js')).openSpss],
  [/^(<stata_dta>|[\x71-\x73][\x01\x02]\x01)/, async () => (await import('./statistical/stata.js')).openStata],
  [/^HEADER RECORD\*{7}LIB/, async () => (await import('./statistical/sas-transport.js')).openSasTransport],
];
/* eslint-enable no-control-regex */

async function startOf(chunks: Chunks): Promise<string> {
  for await (const chunk of chunks()) return chunk.toString('latin1');
  return '';
}

async function inAnyOrder({ source, chunks }: Content): Promise<ByteSource> {
  if (source) return source;
  const held: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks()) {
    checkHeldBytes((size += chunk.length), 'The file is not text, and unpacks to', 'Unpack it first.');
    held.push(chunk);
  }
  return sourceFromBytes(Buffer.concat(held));
}

async function openText({ chunks }: Content, request: ReadRequest): Promise<Table> {
  const file = new TextFile(chunks, request.options, request.limits);
  const { text } = await headOf(file.passages(), 0);
  if ((text.match(CONTROL_CHARACTERS)?.length ?? 0) > Math.max(8, text.length / 4)) {
    throw badInput('The file is not text. Save the table as CSV, xlsx or Parquet, or set "encoding".');
  }
  const jsonFormat = jsonFormatOf(text);
  return jsonFormat ? openJson(file, jsonFormat, request) : openDelimited(file, request);
}

async function openContent(content: Content, request: FileRequest): Promise<Table> {
  const start = await startOf(content.chunks);
  if (GZIP.test(start)) {
    if (content.inGzip) throw unreadable('gzipped twice', 'Unpack it once.');
    const chunks: Chunks = (onProgress) => gunzipped(content.chunks(onProgress), request.unpacked);
    const table = await openContent({ chunks, inGzip: true, inZip: content.inZip }, request);
    return amended(table, (scan) => ({ ...scan, form: { ...scan.form, gzip: true } }));
  }
  if (ZIP.test(start)) {
    const { openArchive } = await import('./archive.js');
    return openArchive(await inAnyOrder(content), request, (chunks, inner) => {
      if (content.inZip) throw unreadable('a zip archive in another', 'Unpack it once.');
      return openContent({ chunks, inGzip: content.inGzip, inZip: true }, inner);
    });
  }
  const load = BINARY_FORMATS.find(([signature]) => signature.test(start))?.[1];
  if (load) return (await load())(await inAnyOrder(content), request);
  refuseOtherFormats(start);
  return openText(content, request);
}

const openFile: OpenTable = (source, request) =>
  openContent({ source, chunks: (onProgress) => chunksOf(source, onProgress) }, request);

/** Tells a file's format by its content, and finds its columns. */
export async function openTable(source: ByteSource, request: ReadRequest): Promise<Table> {
  checkLimit(request.limits, 'maxUploadBytes', source.size, 'The file has');
  const fileRequest = { ...request, unpacked: new UnpackedSize(request.limits) };
  return source.parts ? openShards(source.parts, fileRequest, openFile) : openFile(source, fileRequest);
}
