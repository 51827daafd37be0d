// Tables that each count everyone, one under another: by sex and then by age, or by region and then by district.
import type { CountLines, LineColumn } from './count-lines.js';
import { bitsOf, blocksOf } from './outline.js';
import { gcd } from './sums.js';

const BITS_TO_DOUBT = 9;
/** Nothing but the order of the lines speaks for tables that no column names. */
const BITS_TO_DOUBT_UNNAMED = 12;
const BITS_TO_MENTION = 6;

export interface Stack {
  readonly column: LineColumn;
  /** The values of the first table and of the second, or their names. */
  readonly tables: readonly [readonly string[], readonly string[]];
  readonly size: number;
  readonly verdict: 'doubt' | 'hint';
}

/** Whether most values of `inner` go with just one value of `outer`, unlike the sexes in the arms of a trial. */
function isNestedIn(outer: LineColumn, inner: LineColumn, lines: readonly number[]): boolean {
  const owners = new Map<number, number>();
  const shared = new Set<number>();
  for (const line of lines) {
    const code = inner.codes[line];
    if ((owners.get(code) ?? outer.codes[line]) !== outer.codes[line]) shared.add(code);
    owners.set(code, outer.codes[line]);
  }
  return owners.size > outer.texts.length && 2 * shared.size < owners.size;
}

/** A column such as "variable" or "level", each of whose values has the same sum. */
function findNamedTables(
  column: LineColumn,
  { columns, weights }: CountLines,
  lines: readonly number[],
): Stack | undefined {
  const byCode = column.texts.map((text) => ({ text, size: 0, length: 0 }));
  for (const line of lines) {
    byCode[column.codes[line]].size += weights[line];
    byCode[column.codes[line]].length++;
  }
  const [first, ...others] = byCode.filter(({ length }) => length > 0);
  // Lines that count the same are a design, or rows of data.
  const isEven = lines.every((line) => weights[line] === weights[lines[0]]);
  if (others.length === 0 || others.some(({ size }) => size !== first.size) || isEven) return undefined;
  const lengthsDiffer = others.some(({ length }) => length !== first.length);
  const isInner = (inner: LineColumn): boolean =>
    inner !== column && (inner.isWanted || (lengthsDiffer && !inner.isNumeric)) && isNestedIn(column, inner, lines);
  const factor = lines.reduce((common, line) => (Number.isInteger(weights[line]) ? gcd(common, weights[line]) : 1), 0);
  const bits = others.length * Math.log2(first.size / factor);
  if (bits < BITS_TO_MENTION || !columns.some(isInner)) return undefined;
  // A round size may be a quota, as of 1,000 people in each country.
  const isUnlikely = bits >= BITS_TO_DOUBT && first.size % 50 !== 0 && first.size > 2 * first.length;
  return { column, tables: [[first.text], [others[0].text]], size: first.size, verdict: isUnlikely ? 'doubt' : 'hint' };
}

/** The first few values, where those that come next add up to the same. */
function findUnnamedTables(
  column: LineColumn,
  { weights }: CountLines,
  skipped: ReadonlySet<number>,
): Stack | undefined {
  const blocks = blocksOf(column, weights, skipped, column.texts.length + 1);
  if (blocks.length > column.texts.length) return undefined;
  const sizes = blocks.map(({ size }) => size);
  let sum = 0;
  const ends = new Map(sizes.map((size, at) => [(sum += size), at + 1]));
  for (const [size, middle] of ends) {
    const end = ends.get(2 * size);
    if (end === undefined || middle < 2 || end - middle < 2) continue;
    const bits = bitsOf(sizes.slice(middle, end)) - (end === blocks.length ? 0 : Math.log2(blocks.length));
    if (bits < BITS_TO_DOUBT) return undefined;
    const texts = blocks.map(({ code }) => column.texts[code]);
    const verdict = bits >= BITS_TO_DOUBT_UNNAMED ? 'doubt' : 'hint';
    return { column, tables: [texts.slice(0, middle), texts.slice(middle, end)], size, verdict };
  }
  return undefined;
}

/** Looks among the lines that are not `skipped`, of which `lines` count someone. */
export function findStack(all: CountLines, skipped: ReadonlySet<number>, lines: readonly number[]): Stack | undefined {
  const stacks = [
    ...all.columns.map((column) =>
      2 * column.texts.length <= lines.length ? findNamedTables(column, all, lines) : undefined,
    ),
    ...all.columns.map((column) => (column.isWanted ? findUnnamedTables(column, all, skipped) : undefined)),
  ];
  return stacks.find((stack) => stack?.verdict === 'doubt') ?? stacks.find(Boolean);
}
