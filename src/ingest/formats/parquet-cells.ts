import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import { isListLike, isMapLike } from 'hyparquet/src/schema.js';
import iconv from 'iconv-lite';
import { asBuffer } from '../text/chunks.js';
import { plainNumber } from '../values/spelling.js';
import type { Cell } from './table.js';
import { cellOf, shortestFloat32, timeText } from './typed-cell.js';

export interface Leaf {
  /** The top-level column, then the fields of structs. */
  readonly path: readonly string[];
  readonly isDecimal: boolean;
  /** Takes the value of the top-level column. */
  cellIn(top: unknown): Cell;
}

type Convert = (value: unknown) => unknown;

const TIME_DIGITS: Partial<Record<string, number>> = { TIME_MILLIS: 3, TIME_MICROS: 6, TIME_NANOS: 9 };
/** Bounds the text of a decimal, whatever a damaged file says of it. */
const MOST_DECIMAL_DIGITS = 400;
const SHOWN_BYTES = 32;

function unscaledOf(value: unknown): bigint {
  if (!ArrayBuffer.isView(value)) return BigInt(value as number | bigint);
  const hex = asBuffer(value as Uint8Array).toString('hex');
  if (hex.length > MOST_DECIMAL_DIGITS) throw new Error('a decimal is too long');
  return BigInt.asIntN(4 * hex.length, BigInt(`0x0${hex}`));
}

/** A number where that has the very digits, and otherwise their text. */
function decimalOf(unscaled: bigint, scale: number): Cell {
  if (unscaled < 10n ** 15n && unscaled > -(10n ** 15n) && scale <= 22) return Number(unscaled) / 10 ** scale;
  const text = plainNumber(`${unscaled}.0e-${scale}`) as string;
  return String(Number(text)) === text ? Number(text) : text;
}

/** As ISO 8601 writes it. */
function intervalOf(value: unknown): string {
  const bytes = asBuffer(value as Uint8Array);
  return `P${bytes.readUInt32LE(0)}M${bytes.readUInt32LE(4)}DT${bytes.readUInt32LE(8) / 1000}S`;
}

/** For a type that the parser would round or refuse. Taking its marks off the schema has the parser leave it raw. */
function takeOver(element: SchemaElement): Convert | undefined {
  const { logical_type: logical, converted_type: converted } = element;
  const isDecimal = logical?.type === 'DECIMAL' || converted === 'DECIMAL';
  if (!isDecimal && converted !== 'INTERVAL' && converted !== 'BSON') return undefined;
  element.logical_type = element.converted_type = undefined;
  // The pages have a type of their own. This one only says whether bytes are text.
  if (element.type === 'BYTE_ARRAY') element.type = 'FIXED_LEN_BYTE_ARRAY';
  if (!isDecimal) return converted === 'INTERVAL' ? intervalOf : cellOf;
  const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
  if (!(scale >= 0 && scale <= MOST_DECIMAL_DIGITS)) throw new Error('a decimal has an impossible scale');
  return (value) => decimalOf(unscaledOf(value), scale);
}

/** Applies `convert` to each value, in whatever lists it lies. */
function inLists(convert: Convert): Convert {
  const each: Convert = (value) => (value == null ? value : Array.isArray(value) ? value.map(each) : convert(value));
  return each;
}

/** Converts the values in a field, following the shape that the parser gives it. The keys of a map are left. */
function converterOf(field: SchemaTree): Convert | undefined {
  const { element, children } = field;
  if (children.length === 0) {
    const convert = takeOver(element);
    return convert && inLists(convert);
  }
  const [{ children: entry }] = children;
  if (isListLike(field)) return converterOf(entry[0] ?? children[0]);
  const isMap = isMapLike(field);
  const converters = new Map((isMap ? entry.slice(1) : children).map((one) => [one.element.name, converterOf(one)]));
  if (![...converters.values()].some(Boolean)) return undefined;
  return inLists((value) =>
    Object.fromEntries(
      Object.entries(value as object).map(([name, inner]) => [
        name,
        converters.get(isMap ? 'value' : name)?.(inner) ?? inner,
      ]),
    ),
  );
}

function scalarConverterOf(element: SchemaElement): Convert {
  const { logical_type: logical, converted_type: converted } = element;
  // The parser knows a date only by its older mark.
  if (logical?.type === 'DATE') element.converted_type = 'DATE';
  const digits = TIME_DIGITS[(logical?.type === 'TIME' ? `TIME_${logical.unit}` : converted) ?? ''];
  if (digits)
    return (value) =>
      typeof value === 'number' || typeof value === 'bigint' ? timeText(Number(value), digits) : value;
  if (element.type === 'FLOAT') return (value) => (typeof value === 'number' ? shortestFloat32(value) : value);
  return (value) => value;
}

const hasDecimal = ({ element, children }: SchemaTree): boolean =>
  element.converted_type === 'DECIMAL' || element.logical_type?.type === 'DECIMAL' || children.some(hasDecimal);

/** The columns that a field of the schema gives. It changes the schema, for the parser to read by. */
export function leavesOf(field: SchemaTree): Leaf[] {
  const { element, children, path } = field;
  const isStruct =
    children.length > 0 && !element.converted_type && !element.logical_type && element.repetition_type !== 'REPEATED';
  if (isStruct) return children.flatMap(leavesOf);
  const isDecimal = hasDecimal(field);
  const convert = converterOf(field) ?? scalarConverterOf(element);
  const cellIn = (top: unknown): Cell => {
    let value = top;
    for (let depth = 1; depth < path.length; depth++) value = (value as Record<string, unknown> | null)?.[path[depth]];
    return cellOf(convert(value));
  };
  return [{ path, isDecimal, cellIn }];
}

/** Reads strings, and keeps those that are no text apart from each other. */
export class StringReader {
  /** Whether some string was not UTF-8, or had a NUL. Its user clears this. */
  sawOtherBytes = false;

  constructor(private readonly encoding: string | undefined) {}

  readonly read = (given: Uint8Array): string => {
    if (!given) return given;
    const bytes = asBuffer(given);
    if (bytes.length <= SHOWN_BYTES || isUtf8(bytes)) {
      const text = bytes.toString();
      if (!text.includes('\0') && (!text.includes('\ufffd') || isUtf8(bytes))) return text;
    }
    this.sawOtherBytes = true;
    const text = this.encoding && iconv.decode(bytes, this.encoding as iconv.Encoding);
    if (text && !text.includes('\ufffd') && !text.includes('\0')) return text;
    if (bytes.length <= SHOWN_BYTES) return `0x${bytes.toString('hex')}`;
    return `0x${bytes.toString('hex', 0, 8)}… (SHA-256 ${createHash('sha256').update(bytes).digest('hex')})`;
  };
}
