// The engine sorts numbers and dates into bins, so that a group comes back as one line however many values it has.
import type { Cell } from '../formats/table.js';
import { binOf } from '../values/bins.js';
import { dateAt, parseAnyDate } from '../values/dates.js';
import { looksLikeCode } from '../values/missing-codes.js';
import type { RemoteTable } from './remote-table.js';

/** What to group a column by, and what the import should then see. */
export interface CellReader {
  readonly sql: string;
  cellOf(text: string): Cell;
  /** Equal for the texts of one bin. Undefined where a text is a value of its own. */
  binOf?(text: string): number | undefined;
}

const HUGE = '1e300';
/** A single-precision float is further than this from no decimal that prints as it. */
const NEAR = 1e-5;

/**
 * Whatever the engine's arithmetic could place otherwise than the import's comes back as its own text: a number near a
 * cut, one that the definition names, and one that is not finite.
 */
export function isNear(number: string, points: readonly number[]): string {
  const around = (point: number): string =>
    `(${number} >= ${point - Math.abs(point) * NEAR} AND ${number} <= ${point + Math.abs(point) * NEAR})`;
  return points.length > 0 ? `(${points.map(around).join(' OR ')})` : '(1 = 0)';
}

export const isFinite = (number: string): string => `${number} > -${HUGE} AND ${number} < ${HUGE}`;

/** `edges` has one more than there are bins. A bin comes back as "#" and its number. */
function reader(
  table: RemoteTable,
  position: number,
  own: string,
  measure: string,
  edges: readonly string[],
  standIns: readonly Cell[],
): CellReader {
  const text = table.textAt(position);
  const bins = standIns.map(
    (_, at) =>
      `WHEN ${measure} >= ${edges[at]} AND ${measure} < ${edges[at + 1]} THEN ${table.dialect.literal(`#${at}`)}`,
  );
  return {
    sql: `(CASE WHEN ${table.valueAt(position)} IS NULL OR ${own} THEN ${text} ${bins.join(' ')} ELSE ${text} END)`,
    cellOf: (cell) => (cell.startsWith('#') ? standIns[Number(cell.slice(1))] : cell),
  };
}

const withBins = (plain: CellReader, cuts: readonly number[], measure: (cell: Cell) => number): CellReader => ({
  ...plain,
  binOf: (text) => [measure(plain.cellOf(text))].filter(Number.isFinite).map((number) => binOf(number, cuts))[0],
});

export function binnedNumbers(
  table: RemoteTable,
  position: number,
  cuts: readonly number[],
  named: readonly string[],
): CellReader {
  const numbers = named.filter(Boolean).map(Number).filter(Number.isFinite);
  const isWhole = table.columns[position].type === 'integer';
  const doubtful = [...numbers, ...cuts.filter((cut) => !isWhole || Math.abs(cut) > Number.MAX_SAFE_INTEGER)];
  const standIns = [...cuts, Infinity].map((high, at) => {
    const low = cuts[at - 1] ?? high - Math.max(1, Math.abs(high));
    const step = Number.isFinite(high) ? high - low : Math.max(1, Math.abs(low));
    let number = low;
    for (let share = 2; numbers.includes(number) || looksLikeCode(number); share++) number = low + step / share;
    return number;
  });
  const measure = table.dialect.number(table.valueAt(position));
  const edges = [`-${HUGE}`, ...cuts.map(String), HUGE];
  return withBins(reader(table, position, isNear(measure, doubtful), measure, edges, standIns), cuts, Number);
}

/** Dates in ISO form sort as text. */
export function binnedDates(
  table: RemoteTable,
  position: number,
  cuts: readonly number[],
  named: readonly string[],
): CellReader {
  const DAY = 1 / 365;
  const days = cuts.map((cut) => (parseAnyDate(dateAt(cut)) < cut ? dateAt(cut + DAY) : dateAt(cut)));
  // At noon, so that it is no text that the definition names.
  const standIns = [dateAt(cuts[0] - 2 * DAY), ...days].map((day) => `${day} 12:00:01`);
  const text = table.textAt(position);
  const edges = ['1000', ...days, '9999-99'].map((edge) => table.dialect.literal(edge));
  const plain = reader(
    table,
    position,
    table.isAmong(
      text,
      named.filter((one) => /^\d{4}-/.test(one)),
    ),
    text,
    edges,
    standIns,
  );
  return withBins(plain, cuts, (cell) => parseAnyDate(String(cell)));
}
