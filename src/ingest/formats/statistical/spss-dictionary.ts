import { damageOf } from '../damage.js';
import { durationText } from '../typed-cell.js';
import type { Cursor, Fields } from './cursor.js';
import { Strings } from './strings.js';
import { showDay, showMoment, showPadded, type Code, type Show, type Variable } from './variables.js';

export const damaged = damageOf('SPSS file');

/** A row is made of slots of this size. A string takes as many as it needs. */
export const SLOT = 8;
export const SYSTEM_MISSING = -Number.MAX_VALUE;

/** A variable as its own record gives it. Its text stays bytes, since the encoding is declared later. */
interface Entry {
  /** In capitals, of at most 8 bytes, a character for each. */
  readonly shortName: string;
  /** 0 for a number. */
  readonly width: number;
  readonly slot: number;
  readonly format: number;
  readonly label?: Buffer;
  /** The first two are the ends of a range, if it has one. */
  missing: Buffer[];
  readonly hasMissingRange: boolean;
  valueLabels?: LabelPair[];
}

type LabelPair = readonly [code: Buffer, label: Buffer];

/** Each list of labels, decoded once for all the variables that share it. */
type LabelSets = Map<readonly LabelPair[], Map<Code, string>>;

interface Records {
  /** By their first slots. */
  readonly entries: Map<number, Entry>;
  readonly extensions: Map<number, Buffer>;
  slots: number;
}

export interface Dictionary {
  readonly variables: readonly (Variable & { readonly slot: number })[];
  readonly slots: number;
  readonly strings: Strings;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const EXTENSION = { machine: 3, longNames: 13, veryLongStrings: 14, encoding: 20, longLabels: 21, longMissing: 22 };

async function readVariable(cursor: Cursor, records: Records): Promise<void> {
  const fields = await cursor.fields(28);
  const [width, hasLabel, missingCount, format] = fields.list(5, () => fields.int32());
  if (width < -1 || width > 255 || hasLabel >>> 1 || Math.abs(missingCount) > 3 || missingCount === -1) {
    throw damaged('a variable is not well formed');
  }
  const labelLength = hasLabel ? await cursor.unsigned(4) : 0;
  const label = (await cursor.bytes(Math.ceil(labelLength / 4) * 4)).subarray(0, labelLength);
  const codes = await cursor.fields(SLOT * Math.abs(missingCount));
  const missing = codes.list(Math.abs(missingCount), () => codes.bytes(SLOT));
  const slot = records.slots++;
  // The other slots of a long string have a record each, of width -1.
  if (width < 0) return;
  const shortName = fields.bytes(8).toString('latin1').replace(/ +$/, '');
  records.entries.set(slot, { shortName, width, slot, format, label, missing, hasMissingRange: missingCount < 0 });
}

async function readValueLabels(cursor: Cursor, { entries }: Records): Promise<void> {
  const pairs: LabelPair[] = [];
  for (let left = await cursor.unsigned(4); left > 0; left--) {
    const start = await cursor.bytes(SLOT + 1);
    const length = start[SLOT];
    const label = await cursor.bytes(Math.ceil((length + 1) / SLOT) * SLOT - 1);
    pairs.push([start.subarray(0, SLOT), label.subarray(0, length)]);
  }
  if ((await cursor.unsigned(4)) !== RECORD.labelled) throw damaged('value labels belong to no variable');
  const numbers = await cursor.fields(4 * (await cursor.unsigned(4)));
  while (numbers.left > 0) {
    const entry = entries.get(numbers.int32() - 1);
    if (!entry) throw damaged('value labels belong to no variable');
    entry.valueLabels = pairs;
  }
}

async function readRecords(cursor: Cursor): Promise<Records> {
  const records: Records = { entries: new Map(), extensions: new Map(), slots: 0 };
  for (;;) {
    const type = await cursor.unsigned(4);
    if (type === RECORD.variable) await readVariable(cursor, records);
    else if (type === RECORD.labels) await readValueLabels(cursor, records);
    else if (type === RECORD.document) cursor.skip(80 * (await cursor.unsigned(4)));
    else if (type === RECORD.extension) {
      const fields = await cursor.fields(12);
      const [subtype, size, count] = fields.list(3, () => fields.unsigned(4));
      if (Object.values(EXTENSION).includes(subtype)) records.extensions.set(subtype, await cursor.bytes(size * count));
      else cursor.skip(size * count);
    } else if (type === RECORD.end) {
      cursor.skip(4);
      return records;
    } else throw damaged('its dictionary has a record of no known kind');
  }
}

/** Old versions wrote 2 or 3, for ASCII, whatever the text was in. */
function declaredEncoding({ extensions }: Records, cursor: Cursor): string | undefined {
  const name = extensions.get(EXTENSION.encoding)?.toString('latin1');
  const machine = extensions.get(EXTENSION.machine);
  if (name || machine?.length !== 32) return name;
  const page = cursor.fieldsOf(machine.subarray(28)).int32();
  if (page === 65001) return 'utf-8';
  if (page > 28590 && page <= 28605) return `iso-8859-${page - 28590}`;
  return page >= 1250 && page <= 1258 ? `windows-${page}` : page > 4 ? `cp${page}` : undefined;
}

/** Of a record such as "AGE=age_at_entry\tSEX=sex". */
function pairsIn(record: Buffer | undefined): Map<string, string> {
  const pairs = (record?.toString('latin1') ?? '').split('\t').map((pair) => pair.replaceAll('\0', '').split('='));
  return new Map(pairs.map(([name, value = '']) => [name, value]));
}

/** Strings of over 8 bytes have their labels and missing values in records of their own. */
function addToLongStrings({ extensions }: Records, cursor: Cursor, byName: Map<string, Entry>): void {
  const eachIn = (subtype: number, read: (fields: Fields, counted: () => Buffer) => Partial<Entry>): void => {
    const fields = cursor.fieldsOf(extensions.get(subtype) ?? Buffer.alloc(0));
    const counted = (): Buffer => fields.bytes(fields.int32());
    while (fields.left > 0) {
      const entry = byName.get(counted().toString('latin1').toUpperCase());
      const more = read(fields, counted);
      if (entry?.width) Object.assign(entry, more);
    }
  };
  eachIn(EXTENSION.longLabels, (fields, counted) => {
    fields.int32();
    return { valueLabels: fields.list(fields.int32(), () => [counted(), counted()] as const) };
  });
  eachIn(EXTENSION.longMissing, (fields) => {
    const [count, length] = [fields.unsigned(1), fields.int32()];
    const next = (): Buffer => {
      const start = fields.bytes(Math.min(4, length));
      // Old versions of PSPP give the length again before each value.
      if (start.length === 4 && cursor.fieldsOf(start).int32() === length) return fields.bytes(length);
      return Buffer.concat([start, fields.bytes(length - start.length)]);
    };
    return { missing: fields.list(count, next) };
  });
}

/** Dates are seconds since the eve of the Gregorian calendar. */
const EPOCH = Date.UTC(1582, 9, 14);

function showFor(format: number): Show | undefined {
  const [type, width, decimals] = [(format >> 16) & 255, (format >> 8) & 255, format & 255];
  if ([20, 23, 24, 28, 29, 30, 38, 39].includes(type)) return showDay(EPOCH, 86_400);
  if ([22, 41].includes(type)) return showMoment(EPOCH, 1000);
  if ([21, 25, 40].includes(type)) return durationText;
  return type === 16 && decimals === 0 ? showPadded(width) : undefined;
}

/** `pieces` has the variables that hold a string of over 255 bytes between them, or else just one. */
function variableOf(
  pieces: readonly Entry[],
  name: string,
  cursor: Cursor,
  strings: Strings,
  labelSets: LabelSets,
): Variable {
  const [entry] = pieces;
  const isNumeric = entry.width === 0;
  const { isBigEndian } = cursor;
  const offset = entry.slot * SLOT;
  const codeOf = (bytes: Buffer): Code => (isNumeric ? cursor.fieldsOf(bytes).double() : strings.read(bytes));
  const missing = entry.missing.map(codeOf);
  const [low, high] = entry.hasMissingRange ? missing.splice(0, 2) : [];
  const pairs = entry.valueLabels;
  if (pairs && !labelSets.has(pairs)) {
    labelSets.set(pairs, new Map(pairs.map(([code, label]) => [codeOf(code), strings.read(label)])));
  }
  return {
    name,
    label: entry.label ? strings.read(entry.label) : '',
    isNumeric,
    valueLabels: pairs && labelSets.get(pairs),
    isDeclaredMissing:
      entry.missing.length > 0 ? (code) => missing.includes(code) || (code >= low && code <= high) : undefined,
    show: isNumeric ? showFor(entry.format) : undefined,
    codeIn(block, start) {
      if (isNumeric) {
        const number = isBigEndian ? block.readDoubleBE(start + offset) : block.readDoubleLE(start + offset);
        return number === SYSTEM_MISSING ? NaN : number;
      }
      if (pieces.length === 1) return strings.read(block, start + offset, entry.width);
      const from = ({ slot }: Entry): number => start + slot * SLOT;
      return strings.read(Buffer.concat(pieces.map((piece) => block.subarray(from(piece), from(piece) + piece.width))));
    },
  };
}

/** Reads from the end of the header to the start of the rows. */
export async function readDictionary(cursor: Cursor, encoding: string | undefined): Promise<Dictionary> {
  const records = await readRecords(cursor);
  const entries = [...records.entries.values()];
  const endOf = (at: number): number => entries[at + 1]?.slot ?? records.slots;
  if (
    entries.length === 0 ||
    entries.some(({ slot, width }, at) => slot + Math.ceil((width || 1) / SLOT) !== endOf(at))
  ) {
    throw damaged('its variables do not fill a row');
  }
  const strings = new Strings(encoding, declaredEncoding(records, cursor));
  const longNames = pairsIn(records.extensions.get(EXTENSION.longNames));
  const fullWidths = pairsIn(records.extensions.get(EXTENSION.veryLongStrings));
  const nameOf = ({ shortName }: Entry): string => longNames.get(shortName) || shortName;
  const named = (name: (entry: Entry) => string): [string, Entry][] =>
    entries.map((entry) => [name(entry).toUpperCase(), entry]);
  addToLongStrings(records, cursor, new Map([...named(({ shortName }) => shortName), ...named(nameOf)]));
  const labelSets: LabelSets = new Map();
  const variables: Dictionary['variables'][number][] = [];
  for (let at = 0; at < entries.length;) {
    const entry = entries[at];
    const count = entry.width === 255 ? Math.ceil(Number(fullWidths.get(entry.shortName)) / 252) : 1;
    const pieces = entries.slice(at, (at += count > 1 ? count : 1));
    const name = strings.read(Buffer.from(nameOf(entry), 'latin1'));
    variables.push({ ...variableOf(pieces, name, cursor, strings, labelSets), slot: entry.slot });
  }
  return { variables, slots: records.slots, strings };
}
