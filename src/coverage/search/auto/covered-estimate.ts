import type { Search } from '../search.js';

const BINS_PER_HALVING = 4;
/** How far below the threshold a pattern's expected coverage may be for it still to be covered now and then. */
const TAIL_HALVINGS = 12;

/**
 * Guesses how many patterns are covered, as if the attributes were independent. It takes one attribute at a time, and
 * keeps a histogram of the patterns so far by level and by the logarithm of their share of the rows.
 */
export class CoveredEstimate {
  /** Without a level cap, one histogram stands for all levels. */
  private readonly levels: Float64Array[];
  private readonly chances: Float64Array;
  /** By bin, the distinct rows that a pattern is expected to have. */
  private readonly rows: Float64Array;

  /** A pattern counts as covered with `leniency` times too few rows. */
  constructor(
    {
      table,
      threshold,
      rowCount,
      maxLevel,
      sizes,
    }: Pick<Search, 'table' | 'threshold' | 'rowCount' | 'maxLevel' | 'sizes'>,
    leniency = 1,
  ) {
    const distinctRows = table.counts.length;
    const bins = BINS_PER_HALVING * Math.ceil(Math.log2(Math.min(rowCount / threshold, distinctRows)) + TAIL_HALVINGS);
    const needed = Math.max(1, (threshold * distinctRows) / rowCount);
    this.rows = new Float64Array(bins).map((_, bin) => distinctRows * 2 ** (-bin / BINS_PER_HALVING));
    this.chances = this.rows.map((rows) => chanceOfReaching(needed, rows * leniency));
    this.levels = Array.from({ length: maxLevel < sizes.length ? maxLevel + 1 : 1 }, () => new Float64Array(bins));
    this.levels[0][0] = 1;
  }

  /** Takes in an attribute by the shares of its values. */
  add(shares: Float64Array): void {
    const { levels } = this;
    const values = new Float64Array(this.chances.length);
    for (const share of shares) {
      const bin = Math.round(-Math.log2(Math.min(share, 1)) * BINS_PER_HALVING);
      if (bin < values.length) values[bin]++;
    }
    if (levels.length === 1) addProducts(levels[0], levels[0].slice(), values);
    for (let level = levels.length - 1; level > 0; level--) addProducts(levels[level], levels[level - 1], values);
  }

  /** Sums a cost over the covered patterns so far, given how many distinct rows each is expected to have. */
  total(cost: (rows: number) => number = () => 1): number {
    let total = 0;
    const { chances, levels, rows } = this;
    for (let bin = 0; bin < chances.length; bin++) {
      let patterns = 0;
      for (let level = 0; level < levels.length; level++) patterns += levels[level][bin];
      if (patterns > 0 && chances[bin] > 0) total += patterns * chances[bin] * cost(rows[bin]);
    }
    return total;
  }
}

/** The Chernoff bound for a Poisson count. */
function chanceOfReaching(needed: number, expected: number): number {
  return expected >= needed ? 1 : Math.exp(needed * Math.log(expected / needed) + needed - expected);
}

function addProducts(target: Float64Array, patterns: Float64Array, values: Float64Array): void {
  for (let shift = 0; shift < values.length; shift++) {
    if (values[shift] === 0) continue;
    for (let bin = shift; bin < target.length; bin++) target[bin] += patterns[bin - shift] * values[shift];
  }
}
