import { badInput } from '../../../coverage/errors.js';
import { checkFileCount } from '../../limits.js';
import type { ByteSource } from '../../source.js';
import { asBuffer } from '../../text/chunks.js';
import { othersWarning, requirePart } from '../choose-part.js';
import { damageOf } from '../damage.js';
import { hasWantedNames } from '../layout.js';
import type { OpenTable } from '../shards.js';
import { Cursor } from './cursor.js';
import { ibmNumber, showFor } from './sas-values.js';
import { Strings } from './strings.js';
import { isSpecialMissing, tableFromDataSet, type Code, type DataSet, type Variable } from './variables.js';

const damaged = damageOf('SAS transport file');

/** The file is cut into records of this size, as a deck of cards was. */
const CARD = 80;
const HEADER = 'HEADER RECORD*******';
/** What ends the rows of a data set: the next one, or the next file where files were joined. */
const NEXT_HEADER = /^HEADER RECORD\*{7}(MEMBER |MEMBV8 |LIBRARY|LIBV8 {2}) HEADER RECORD!{7}/;

/** A variable as its record gives it. */
interface Column {
  name: string;
  label: string;
  /** Its name, without a width. */
  format: string;
  readonly formatWidth: number;
  readonly formatDecimals: number;
  readonly isNumeric: boolean;
  readonly width: number;
}

/** One data set of the library that the file is. */
interface Member {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly rowsStart: number;
  readonly rowCount: number;
}

const widthOf = (columns: readonly Column[]): number => columns.reduce((total, { width }) => total + width, 0);

/** Passes a header record of one of the kinds, and gives its kind and the numbers after it. */
async function readHeader(cursor: Cursor, ...kinds: string[]): Promise<{ kind: string; numbers: string }> {
  cursor.skip((CARD - (cursor.offset % CARD)) % CARD);
  const card = (await cursor.bytes(CARD)).toString('latin1');
  const kind = card.slice(HEADER.length, HEADER.length + 8).trim();
  if (!card.startsWith(HEADER) || !kinds.includes(kind)) throw damaged(`it lacks its ${kinds[0]} header`);
  return { kind, numbers: card.slice(48) };
}

function columnOf(record: Buffer, isVersion8: boolean, strings: Strings): Column {
  const [type, width] = [record.readUInt16BE(0), record.readUInt16BE(4)];
  if (type === 1 ? width < 2 || width > 8 : type !== 2 || width === 0) throw damaged('a variable is not well formed');
  return {
    name: (isVersion8 && strings.read(record, 88, 32)) || strings.read(record, 8, 8),
    label: strings.read(record, 16, 40),
    format: strings.read(record, 56, 8),
    formatWidth: record.readUInt16BE(64),
    formatDecimals: record.readUInt16BE(66),
    isNumeric: type === 1,
    width,
  };
}

/** Version 8 lists the labels and formats that are too long for a variable's own record. */
async function readLongLabels(
  cursor: Cursor,
  columns: Column[],
  count: number,
  texts: number,
  strings: Strings,
): Promise<void> {
  for (let left = count; left > 0; left--) {
    const fields = await cursor.fields(2 + 2 * texts);
    const column = columns[fields.unsigned(2) - 1];
    if (!column) throw damaged('a label belongs to no variable');
    const read: string[] = [];
    while (fields.left > 0) read.push(strings.read(await cursor.bytes(fields.unsigned(2))));
    const [, label, format] = read;
    column.label = label || column.label;
    column.format = format || column.format;
  }
}

/** Few files say how many rows there are, so they run up to the next header. */
async function findEndOfRows(source: ByteSource, start: number): Promise<number> {
  const step = CARD * 2 ** 14;
  for (let offset = start; offset < source.size; offset += step) {
    const block = asBuffer(await source.read(offset, step));
    for (let at = block.indexOf(HEADER); at >= 0; at = block.indexOf(HEADER, at + 1)) {
      if (at % CARD === 0 && NEXT_HEADER.test(block.toString('latin1', at, at + CARD))) return offset + at;
    }
  }
  return source.size;
}

/** Spaces fill the last record, and may look like short rows of empty strings. */
async function countRows(source: ByteSource, start: number, end: number, width: number): Promise<number> {
  const last = asBuffer(await source.read(end - CARD, CARD));
  const padding =
    CARD -
    1 -
    Math.max(
      0,
      last.findLastIndex((byte) => byte !== 32 && byte !== 0),
    );
  const spaces =
    CARD -
    1 -
    Math.max(
      0,
      last.findLastIndex((byte) => byte !== 32),
    );
  const size = end - start;
  if (size % width > padding) throw damaged('it ends in the middle of a row');
  return Math.min(Math.floor(size / width), Math.ceil(Math.max(0, size - spaces) / width));
}

async function readMember(source: ByteSource, cursor: Cursor, strings: Strings): Promise<Member> {
  const { kind, numbers } = await readHeader(cursor, 'MEMBER', 'MEMBV8');
  const isVersion8 = kind === 'MEMBV8';
  const recordLength = Number(numbers.slice(26, 30));
  if (recordLength !== 140 && recordLength !== 136) throw damaged('its variables have records of no known length');
  await readHeader(cursor, 'DSCRPTR', 'DSCPTV8');
  const name = strings.read(await cursor.bytes(2 * CARD), 8, isVersion8 ? 32 : 8);
  const count = Number((await readHeader(cursor, 'NAMESTR', 'NAMSTV8')).numbers.slice(0, 10));
  if (!Number.isInteger(count)) throw damaged('it does not say how many variables it has');
  const records = await cursor.fields(count * recordLength);
  const columns = records.list(count, () => columnOf(records.bytes(recordLength), isVersion8, strings));
  let next = await readHeader(cursor, 'OBS', 'OBSV8', 'LABELV8', 'LABELV9');
  if (next.kind.startsWith('LABEL')) {
    await readLongLabels(cursor, columns, parseInt(next.numbers, 10), next.kind === 'LABELV8' ? 2 : 4, strings);
    next = await readHeader(cursor, 'OBS', 'OBSV8');
  }
  const rowsStart = cursor.offset;
  cursor.offset = await findEndOfRows(source, rowsStart);
  const width = widthOf(columns);
  const found = await countRows(source, rowsStart, cursor.offset, width);
  // Version 8 may state the number of rows, which also tells last rows of empty strings from padding.
  const stated = Number(/^ +(\d+) *$/.exec(next.numbers)?.[1] ?? 0);
  if (stated * width > cursor.offset - rowsStart) throw damaged(`it has ${found} of its ${stated} rows`);
  return { name, columns, rowsStart, rowCount: Math.max(found, stated) };
}

async function readMembers(source: ByteSource, strings: Strings): Promise<Member[]> {
  if (source.size % CARD > 0) throw damaged(`its size is no multiple of ${CARD} bytes`);
  const cursor = new Cursor(source, damaged);
  cursor.isBigEndian = true;
  const members: Member[] = [];
  await readHeader(cursor, 'LIBRARY', 'LIBV8');
  cursor.skip(2 * CARD);
  do {
    if (await cursor.takes(`${HEADER}LIB`)) throw damaged('there is more after its end, as where files were joined');
    checkFileCount(members.push(await readMember(source, cursor, strings)));
  } while (cursor.left > 0);
  const filled = members.filter(({ columns }) => columns.length > 0);
  if (filled.length === 0) throw badInput('The file has no variables. Check the export that wrote it.');
  return filled;
}

/** The labels of each format, by its name. That of a format for strings starts with "$". */
type Formats = Map<string, Map<Code, string>>;

function dataSetOf(source: ByteSource, member: Member, strings: Strings, formats?: Formats): Omit<DataSet, 'form'> {
  let end = 0;
  const variables = member.columns.map(({ name, label, isNumeric, width, ...column }): Variable => {
    const offset = (end += width) - width;
    const format = column.format.toUpperCase().replace(/(?<!\d)\d*\.\d*$/, '');
    const common = { name, label, isNumeric, valueLabels: formats?.get(format) };
    if (!isNumeric) return { ...common, codeIn: (block, start) => strings.read(block, start + offset, width) };
    return {
      ...common,
      isDeclaredMissing: isSpecialMissing,
      show: showFor(format, column.formatWidth, column.formatDecimals),
      codeIn: (block, start) => ibmNumber(block, start + offset, width),
    };
  });
  const read: DataSet['read'] = (visit, _used, onProgress) =>
    new Cursor(source, damaged, member.rowsStart).rows(member.rowCount, end, visit, onProgress);
  return { variables, strings, read };
}

const namesOf = ({ columns }: Member): string[] => columns.map(({ name }) => name);

/** SAS keeps labels apart from the data. They travel as the table that PROC FORMAT writes with CNTLOUT. */
const holdsFormats = (member: Member): boolean => hasWantedNames(namesOf(member), [['FMTNAME'], ['START'], ['LABEL']]);

const MOST_LABELS = 1_000_000;

async function readFormats({ variables, read }: Omit<DataSet, 'form'>): Promise<Formats> {
  const formats: Formats = new Map();
  const used = ['FMTNAME', 'START', 'END', 'LABEL', 'TYPE'].map((name) =>
    variables.find((variable) => variable.name.toUpperCase() === name),
  );
  await read((block, at) => {
    const [name, start, end, label, type] = used.map((variable) => String(variable?.codeIn(block, at) ?? '').trim());
    const key = (type === 'C' && !name.startsWith('$') ? `$${name}` : name).toUpperCase();
    // A range of codes has no one label for each, and an informat is for reading.
    if ((end && end !== start) || start === '**OTHER**' || /^[IJP]$/.test(type)) return;
    const code = key.startsWith('$') || /^\.[A-Z_]$/.test(start) ? start : Number(start || NaN);
    formats.set(key, (formats.get(key) ?? new Map<Code, string>()).set(code, label));
  }, variables);
  return formats;
}

export const openSasTransport: OpenTable = async (source, request) => {
  const { encoding, sheet } = request.options;
  const strings = new Strings(encoding);
  const members = await readMembers(source, strings);
  const catalog =
    members.length > 1 ? members.find((one) => holdsFormats(one) && one.rowCount <= MOST_LABELS) : undefined;
  const tables = members.filter((member) => member !== catalog);
  const chosen = sheet
    ? requirePart(members, sheet, 'file', 'data set')
    : (tables.find((member) => hasWantedNames(namesOf(member), request.wanted)) ?? tables[0]);
  const formats = catalog && (await readFormats(dataSetOf(source, catalog, strings)));
  const names = members.length > 1 ? { sheet: chosen.name, sheets: members.map(({ name }) => name) } : {};
  const others = sheet ? [] : tables.filter((member) => member !== chosen);
  return tableFromDataSet(
    {
      ...dataSetOf(source, chosen, strings, formats),
      form: { format: 'SAS_TRANSPORT', ...names },
      warnings: othersWarning('data set', chosen, others),
    },
    request,
  );
};
