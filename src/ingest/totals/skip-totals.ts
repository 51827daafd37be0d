import { badInput } from '../../coverage/errors.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import type { OpenFile } from '../open-file.js';
import { withoutRows } from '../skip-rows.js';
import type { ReadOptions } from '../types.js';
import { listOf, quote } from '../wording.js';
import { readCountLines, type CountLines, type LineColumn } from './count-lines.js';
import { findMarkedTotals } from './marked-totals.js';
import { Mark } from './marks.js';
import { findOutline } from './outline.js';
import { findOverlaps } from './overlaps.js';
import { findStack } from './stacked-tables.js';
import type { Sums } from './sums.js';
import { findSummingValue, findWiderRanges, type UnmarkedTotal } from './unmarked-totals.js';

/** Percentages that were each rounded, such as three of 33 under a total of 100, miss by about this much. */
const ROUNDING_OF_WEIGHTS = 0.02;

const REMEDY = 'Set "totals" to "SKIP" to leave such lines out, or to "COUNT" to count them.';

export interface TotalsSettings {
  readonly missingValues: readonly string[];
  /** Whether the lines have weights, and not counts. */
  readonly fractional?: boolean;
  /** The names of each column that the import reads. */
  readonly attributes?: readonly (readonly string[])[];
}

type Action = ReadOptions['totals'];

/** The lines that are totals. With a `refusal`, those that were found before it. */
interface Found {
  readonly skipped: ReadonlySet<number>;
  readonly warnings: readonly string[];
  readonly refusal?: string;
}

/** How lines are judged. Those that a filter leaves out later still count in the sums, but are never in doubt. */
interface Judging {
  readonly tolerance: number;
  readonly action: Action;
  readonly leftOut: ReadonlySet<number>;
}

function explainDoubt(
  file: OpenFile,
  { columns, weights, lineNumbers }: CountLines,
  doubts: readonly number[],
): string {
  const [line] = doubts;
  const cells = columns.filter(({ codes, marks, isWanted }) => isWanted || marks[codes[line]]);
  const isWorded = cells.some(({ codes, marks }) => marks[codes[line]] > Mark.open);
  const count = Number.isNaN(weights[line]) ? '' : `: ${formatCount(weights[line])}`;
  return (
    `${file.placeOf(lineNumbers[line])} (${listOf(cells, ({ codes, texts }) => quote(texts[codes[line]]))}${count}) ` +
    `${isWorded ? 'looks like a total' : 'may be a total or a missing value'}, and the sums of the other lines do not settle it. ` +
    (doubts.length > 1 ? `So it is with ${countOf(doubts.length - 1, 'more line')}. ` : '') +
    REMEDY
  );
}

/** The totals that a mark or a column's sum shows, wherever they stand, beside the lines `known` to be some. */
function findTotals(
  file: OpenFile,
  all: CountLines,
  { tolerance, action, leftOut }: Judging,
  known: Iterable<number>,
): Found {
  const skipped = new Set(known);
  const warnings: string[] = [];
  const refuse = (refusal: string): Found => ({ skipped, warnings, refusal });
  const skipValue = ({ column, code }: UnmarkedTotal): void =>
    all.weights.forEach((_, line) => column.codes[line] === code && skipped.add(line));
  const sumsOfRest = (): Sums => ({
    weights: skipped.size > 0 ? all.weights.map((weight, line) => (skipped.has(line) ? 0 : weight)) : all.weights,
    tolerance,
  });

  // Wider ranges go first, since they would spoil the sum of a column's "Total".
  const withRanges = sumsOfRest();
  all.columns.flatMap((column) => findWiderRanges(column, withRanges)).forEach(skipValue);
  const sums = sumsOfRest();
  const marked = findMarkedTotals({ ...all, weights: sums.weights }, sums);
  const doubts = [...marked.doubts].filter((line) => !skipped.has(line) && !leftOut.has(line)).sort((a, b) => a - b);
  if (doubts.length > 0 && !action) return refuse(explainDoubt(file, all, doubts));
  for (const line of [...marked.totals, ...doubts]) skipped.add(line);
  if (doubts.length > 0) {
    warnings.push(
      `The sums do not prove ${formatCount(doubts.length)} of those totals (${file.placeOf(all.lineNumbers[doubts[0]]).toLowerCase()} ` +
        'is the first). Check that the other lines leave nobody out, and count nobody twice.',
    );
  }
  for (const column of all.columns) {
    const found = findSummingValue(all, column, sums, skipped);
    const hasMarkedTotals = (): boolean => [...skipped].some((line) => column.marks[column.codes[line]]);
    if (!found || (found.verdict !== 'proved' && hasMarkedTotals())) continue;
    if (all.weights.every((_, line) => column.codes[line] !== found.code || leftOut.has(line))) continue;
    const value = `${quote(column.texts[found.code])} in ${quote(file.columns.names[column.position])}`;
    if (found.hasLevels) {
      const problem =
        `The other values beside ${value} add up to an exact multiple of it, as regions and their districts do under a ` +
        'country. To keep one level, set "where".';
      if (found.verdict === 'doubt') return refuse(`${problem} To count every line, set "totals" to "COUNT".`);
      warnings.push(`${problem} Every line was counted.`);
    } else if (found.verdict === 'doubt' && !action) {
      return refuse(`${value} equals the sum of that column's other values, so it may be a total. ${REMEDY}`);
    } else if (found.verdict === 'proved' || action) {
      skipValue(found);
      warnings.push(`${value} is the sum of that column's other values, and was taken for a total.`);
    } else {
      warnings.push(
        `${value} equals the sum of that column's other values, and was counted. If it is a total, set "totals" to "SKIP".`,
      );
    }
  }
  return { skipped, warnings };
}

/** Adds the subtotals of an outline. Without them the other totals may add up, so those are looked for again. */
function findAllTotals(file: OpenFile, all: CountLines, judging: Judging): Found {
  const { action, leftOut } = judging;
  const found = findTotals(file, all, judging, []);
  const outline = findOutline(all, found.skipped);
  if (!outline) return found;
  const { column, example, lines, isWhole, verdict } = outline;
  if (verdict !== 'proved' && lines.every((line) => leftOut.has(line)))
    return found.refusal ? findTotals(file, all, judging, lines) : found;
  const sum =
    `${quote(column.texts[column.codes[example.line]])} in ${quote(file.columns.names[column.position])} ` +
    `(${file.placeOf(all.lineNumbers[example.line]).toLowerCase()}) is the sum of ${listOf(example.parts, quote, 4)}`;
  const warn = (base: Found, warning: string): Found => ({ ...base, warnings: [...base.warnings, warning] });
  // "SKIP" may have been set for other lines, and must not take with them what chance has made.
  if (verdict === 'hint' && !isWhole) return warn(found, `${sum}. If it is a subtotal, leave it out with "where".`);
  if (verdict === 'proved' || action) {
    const check = verdict === 'proved' ? '' : ' Check that no other line is a subtotal.';
    return warn(
      findTotals(file, all, judging, lines),
      `${sum}, so it and each line like it was taken for a subtotal.${check}`,
    );
  }
  if (verdict === 'hint') return warn(found, `${sum}, and was counted. If it is a subtotal, set "totals" to "SKIP".`);
  return {
    ...found,
    refusal: `${sum}, so ${countOf(lines.length, 'line')} of the table may hold subtotals. ${REMEDY} To keep one level, set "where".`,
  };
}

/** Looks for people who are still counted twice, once the totals are gone. */
function checkRest(file: OpenFile, all: CountLines, found: Found, { leftOut }: Judging): Found {
  if (found.refusal) return found;
  const gone = new Set([...found.skipped, ...leftOut]);
  const lines = [...all.weights.keys()].filter((line) => !gone.has(line) && all.weights[line] > 0);
  const nameOf = ({ position }: LineColumn): string => quote(file.columns.names[position]);
  const warnings = findOverlaps(all, lines).map(
    ({ column, values: [one, other] }) =>
      `In ${nameOf(column)}, ${quote(one)} and ${quote(other)} overlap, and both were counted. ` +
      'If some people are in both, leave one out with "where".',
  );
  const stack = findStack(all, gone, lines);
  if (stack) {
    const [first, second] = stack.tables.map((values) => listOf(values, quote, 3));
    const problem =
      `In ${nameOf(stack.column)}, the lines of ${first} add up to ${formatCount(stack.size)}, and so do those of ` +
      `${second}, as in tables that each count everyone. To keep one table, set "where".`;
    if (stack.verdict === 'doubt')
      return { ...found, refusal: `${problem} To count every line, set "totals" to "COUNT".` };
    warnings.push(`${problem} Every line was counted.`);
  }
  return { ...found, warnings: [...found.warnings, ...warnings] };
}

async function linesLeftOut({ lineNumbers }: CountLines, filtered?: OpenFile): Promise<Set<number>> {
  if (!filtered) return new Set();
  const kept = new Set<number>();
  await filtered.table.scan((_, line) => void kept.add(line), { used: [] });
  return new Set([...lineNumbers.keys()].filter((line) => !kept.has(lineNumbers[line])));
}

/**
 * A count table without the lines that are the sums of others. It refuses one whose sums leave that in doubt.
 * `filtered` is the same table under the filters that are still to come.
 */
export async function skipTotals(
  file: OpenFile,
  { missingValues, fractional, attributes = [] }: TotalsSettings,
  filtered?: OpenFile,
): Promise<OpenFile> {
  const action = file.request.options.totals;
  if (file.countPosition === undefined || action === 'COUNT') return file;
  const all = await readCountLines(file, { missingValues, fractional }, attributes);
  const judging = {
    tolerance: fractional ? ROUNDING_OF_WEIGHTS : 0,
    action,
    leftOut: await linesLeftOut(all, filtered),
  };
  const { skipped, warnings, refusal } = checkRest(file, all, findAllTotals(file, all, judging), judging);
  if (refusal) throw badInput(refusal);
  if (skipped.size + warnings.length === 0) return file;
  return withoutRows(file, 'total', [], () => {
    let line = 0;
    return {
      skips: () => skipped.has(line++),
      finish(count, firstLine) {
        if (count === 0) return { warnings };
        const lines = `${countOf(count, 'line')} of totals or subtotals`;
        const remedy = action ? '' : ' To count such lines, set "totals" to "COUNT".';
        const place = file.placeOf(firstLine).toLowerCase();
        // The rows of a database have no numbers.
        const from = /\d/.test(place) ? `, from ${place}` : '';
        return {
          warnings: [`Skipped ${lines}${from}.${remedy}`, ...warnings],
          corrections: [`${lines} ${count === 1 ? 'is' : 'are'} no longer counted`],
        };
      },
    };
  });
}
