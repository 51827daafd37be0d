// Subtotals that only their place gives away: "Asian" directly above, or below, the "Indian" and "Chinese" that add up to it.
import type { CountLines, LineColumn } from './count-lines.js';
import { gcd } from './sums.js';

const BITS_TO_PROVE = 16;
const BITS_TO_DOUBT = 12;
const BITS_TO_MENTION = 6;
/** An outline shows early. Where these blocks have none, the rest of a long table is not looked at. */
const FIRST_BLOCKS = 1000;
/** Smaller neighbours are too often equal by chance for one to be the only part of the other. */
const LEAST_FOR_ONE_PART = 20;

/** Neighbouring lines that have one value. */
interface Block {
  readonly code: number;
  readonly lines: number[];
  size: number;
}

/** A block, and those that add up to it. */
interface Branch {
  readonly block: Block;
  readonly parts: readonly Branch[];
  /** Of the first block that it covers. */
  readonly start: number;
}

export interface Outline {
  readonly column: LineColumn;
  /** The lines of the subtotals, in order. */
  readonly lines: readonly number[];
  /** The first subtotal that has no mark, and the values that add up to it. */
  readonly example: { readonly line: number; readonly parts: readonly string[] };
  /** Whether every line is a subtotal or lies under one. */
  readonly isWhole: boolean;
  /** In `doubt`, chance may have made the sums, or there may be more subtotals than were found. */
  readonly verdict: 'proved' | 'doubt' | 'hint';
}

export function blocksOf(
  { codes }: LineColumn,
  weights: readonly number[],
  skipped: ReadonlySet<number>,
  most = Infinity,
): Block[] {
  const blocks: Block[] = [];
  for (let line = 0; line < weights.length && blocks.length < most; line++) {
    if (skipped.has(line)) continue;
    if (blocks.at(-1)?.code !== codes[line]) blocks.push({ code: codes[line], lines: [], size: 0 });
    const block = blocks[blocks.length - 1];
    block.lines.push(line);
    block.size += weights[line] || 0;
  }
  return blocks.filter(({ size }) => size > 0);
}

/** Of the items that `sums` runs over, the first of the last few that add up to `size`. */
function startOfSum(sums: readonly number[], size: number): number | undefined {
  const sought = sums[sums.length - 1] - size;
  const slack = 1e-14 * sums[sums.length - 1];
  let [low, high] = [0, sums.length - 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sums[middle] < sought - slack) low = middle + 1;
    else high = middle;
  }
  return low < sums.length - 1 && Math.abs(sums[low] - sought) <= slack ? low : undefined;
}

/** Puts each block over those just before it that add up to it. Gives the branches that are under none. */
function nest(blocks: readonly Block[]): Branch[] {
  const tops: Branch[] = [];
  const [topSums, blockSums] = [[0], [0]];
  blocks.forEach((block, at) => {
    // The blocks themselves go first, which undoes any sum that chance made among them.
    const flat = startOfSum(blockSums, block.size) ?? at;
    const flatTop = at - flat > 1 ? tops.findLastIndex(({ start }) => start <= flat) : -1;
    const isFlat = tops[flatTop]?.start === flat;
    let from = isFlat ? flatTop : (startOfSum(topSums, block.size) ?? tops.length);
    if (!isFlat && from === tops.length - 1 && block.size < LEAST_FOR_ONE_PART) from++;
    const taken = tops.splice(from);
    const parts = isFlat
      ? blocks.slice(flat, at).map((part, n) => ({ block: part, parts: [], start: flat + n }))
      : taken;
    tops.push({ block, parts, start: parts[0]?.start ?? at });
    topSums.splice(from + 1, Infinity, topSums[from] + block.size);
    blockSums.push(blockSums[at] + block.size);
  });
  return tops;
}

/** The sums that a subtotal meets: one for each of its lines, if its parts have as many and agree on each. */
function sumsMetBy({ block, parts }: Branch, weights: readonly number[]): number[][] {
  const byLine = block.lines.map((_, at) => parts.map((part) => weights[part.block.lines[at]]));
  const agrees =
    parts.every((part) => part.block.lines.length === block.lines.length) &&
    byLine.every((sizes, at) => sizes.reduce((total, size) => total + size) === weights[block.lines[at]]);
  return agrees ? byLine : [parts.map((part) => part.block.size)];
}

/** A running sum lands on a given number about once in as many tries as its steps are long, a common factor aside. */
export function bitsOf(sizes: readonly number[]): number {
  const steps = sizes.filter(Boolean);
  if (steps.length < 2) return 0;
  const mean = steps.reduce((total, size) => total + size) / steps.length;
  return Math.log2(Math.max(1, mean / (steps.every(Number.isInteger) ? steps.reduce(gcd) : 1)));
}

function outlineOf(
  column: LineColumn,
  blocks: readonly Block[],
  weights: readonly number[],
): (Outline & { bits: number }) | undefined {
  const tops = nest(blocks);
  const branches = [...tops];
  for (const { parts } of branches) for (const part of parts) branches.push(part);
  const subtotals = branches
    .filter(({ parts }) => parts.length > 0)
    .sort((a, b) => a.block.lines[0] - b.block.lines[0]);
  const sums = subtotals.filter(({ parts }) => parts.length > 1);
  const unmarked = sums.filter(({ block }) => !column.marks[block.code]);
  const isWhole = tops.every(({ parts }) => parts.length > 0);
  // One value that is the sum of all the others is found wherever it stands, by findSummingValue.
  if (unmarked.length === 0 || (isWhole && sums.every(({ block }) => block.code === sums[0].block.code)))
    return undefined;
  const distinct = new Map(sums.flatMap((sum) => sumsMetBy(sum, weights)).map((sizes) => [String(sizes), sizes]));
  let bits = [...distinct.values()].reduce((total, sizes) => total + bitsOf(sizes), 0);
  // Unless they account for every line, any choice of as many blocks would have been noticed.
  if (!isWhole) sums.forEach((_, chosen) => (bits -= Math.log2((blocks.length - chosen) / (chosen + 1))));
  if (bits < BITS_TO_MENTION) return undefined;
  const [{ block, parts }] = unmarked;
  return {
    column,
    bits,
    isWhole,
    lines: subtotals.flatMap((subtotal) => subtotal.block.lines),
    example: {
      line: block.lines[0],
      parts: parts.toSorted((a, b) => a.block.lines[0] - b.block.lines[0]).map((part) => column.texts[part.block.code]),
    },
    verdict: isWhole && bits >= BITS_TO_PROVE ? 'proved' : bits >= BITS_TO_DOUBT ? 'doubt' : 'hint',
  };
}

/** A column of notes may follow the same sums, but an attribute names the lines better. */
const rankOf = ({ verdict, column }: Outline): number =>
  2 * ['hint', 'doubt', 'proved'].indexOf(verdict) + Number(column.isWanted);

/** The likeliest outline among the lines that are not `skipped`. */
export function findOutline({ columns, weights }: CountLines, skipped: ReadonlySet<number>): Outline | undefined {
  return columns
    .filter(({ isWanted, isNumeric }) => isWanted || !isNumeric)
    .flatMap((column) => {
      const outlinesIn = (most?: number): (Outline & { bits: number })[] => {
        const blocks = blocksOf(column, weights, skipped, most);
        return [blocks, blocks.toReversed()].flatMap((order) => outlineOf(column, order, weights) ?? []);
      };
      return weights.length <= FIRST_BLOCKS || outlinesIn(FIRST_BLOCKS).length > 0 ? outlinesIn() : [];
    })
    .sort((a, b) => rankOf(b) - rankOf(a) || b.bits - a.bits)[0];
}
