import { type CountTable, projectTable } from '../count-table.js';
import { ANY, MISSING } from '../pattern.js';
import { patternsByLevel } from '../search/pattern-counts.js';
import { logOfBigInt } from '../statistics/logarithm.js';
import { logBinomialCdf } from '../statistics/tails.js';
import type { AlignedTable, PopulationShares } from './population-shares.js';

/** The chance of any false shortfall in a run. */
const FALSE_ALARMS = 0.05;
/** A level's patterns are counted exactly where its sets of attributes times the table's rows are at most this. */
const MOST_COUNTED_ROWS = 4_000_000n;
/** What it costs to start on a set of attributes, in rows. */
const SET_COST = 200;

/** Rounds a half up, on whichever side of it binary arithmetic lands. */
const HAIR = 1e-14;

/** A group on both sides, with the population's as weights. */
export interface Sides {
  readonly coverage: number;
  readonly comparedRows: number;
  readonly weight: number;
  readonly totalWeight: number;
}

function* subsetsOf(things: number, size: number, from = 0): Generator<number[]> {
  if (size === 0) return yield [];
  for (let first = from; first <= things - size; first++) {
    for (const rest of subsetsOf(things, size - 1, first + 1)) yield [first, ...rest];
  }
}

/** The rows that miss no value. */
export function fullRows({ attributes, columns, counts }: CountTable): number[] {
  const missing = attributes.map(({ values }) => values.indexOf(MISSING));
  const rows: number[] = [];
  for (let row = 0; row < counts.length; row++) {
    let at = 0;
    while (at < columns.length && columns[at][row] !== missing[at]) at++;
    if (at === columns.length) rows.push(row);
  }
  return rows;
}

/** For each attribute, how many of its values have rows, apart from the missing one. */
function valuesInUse({ attributes, columns }: CountTable): number[] {
  return columns.map((column, at) => {
    const { values } = attributes[at];
    const isSeen = Uint8Array.from(values, (value) => Number(value === MISSING));
    const most = values.length - Number(values.includes(MISSING));
    let count = 0;
    for (let row = 0; row < column.length && count < most; row++) {
      if (isSeen[column[row]] === 0) count += isSeen[column[row]] = 1;
    }
    return count;
  });
}

/** Each set of so many attributes for which this is the first table, as positions among the table's own. */
export function* setsComparedBy(aligned: AlignedTable, shares: PopulationShares, level: number): Generator<number[]> {
  for (const subset of subsetsOf(aligned.attributes.length, level)) {
    const pattern = shares.attributes.map(() => ANY);
    for (const at of subset) pattern[aligned.attributes[at]] = 0;
    if (shares.tableFor(pattern) === aligned) yield subset;
  }
}

/** Says whether a group has surely fewer rows than the floor allows, given how many groups are tested. */
export class ShortfallTest {
  private readonly logLimits: number[] = [];
  private readonly valuesInUse = new Map<AlignedTable, number[]>();

  constructor(
    private readonly shares: PopulationShares,
    private readonly floor: number,
  ) {}

  /** ln of the greatest p-value that is a shortfall at a level. */
  logLimit(level: number): number {
    if (this.logLimits[level] === undefined) {
      const patterns = this.shares.tables.reduce((sum, table) => sum + this.patternsOf(table, level), 0n);
      this.logLimits[level] =
        patterns === 0n ? -Infinity : Math.log(FALSE_ALARMS) - level * Math.LN2 - logOfBigInt(patterns);
    }
    return this.logLimits[level];
  }

  fails(
    { coverage, comparedRows, weight, totalWeight }: Sides,
    { sampleRate }: AlignedTable,
    logLimit: number,
  ): boolean {
    let trials = comparedRows;
    let chance = this.floor * Math.min(1, weight / totalWeight);
    if (sampleRate !== undefined) {
      // Two samples: of the group's members in both, how many would fall in the data if it were at the floor?
      trials = coverage + Math.round(weight * sampleRate * (1 + HAIR));
      chance = (this.floor * comparedRows) / (this.floor * comparedRows + totalWeight * sampleRate);
    }
    return coverage < trials * chance && logBinomialCdf(coverage, trials, chance) <= logLimit;
  }

  /** The patterns of a level that a table compares and gives some weight, or a bound where they are too many to count. */
  private patternsOf(aligned: AlignedTable, level: number): bigint {
    const { table } = aligned;
    const sets = patternsByLevel(
      table.columns.map(() => 1),
      level,
    )[level];
    if (sets * BigInt(table.counts.length + SET_COST) <= MOST_COUNTED_ROWS) {
      let patterns = 0;
      for (const subset of setsComparedBy(aligned, this.shares, level))
        patterns += fullRows(projectTable(table, subset)).length;
      return BigInt(patterns);
    }
    const sizes = this.valuesInUse.get(aligned) ?? valuesInUse(table);
    this.valuesInUse.set(aligned, sizes);
    const [byValues, byRows] = [patternsByLevel(sizes, level)[level], sets * BigInt(table.counts.length)];
    return byValues < byRows ? byValues : byRows;
  }
}
