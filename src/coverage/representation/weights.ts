import { type CountTable, mergeRows, rowCountOf } from '../count-table.js';
import { Counters } from '../counting/counters.js';
import { ANY, MISSING, type Pattern } from '../pattern.js';

function areWhole(weights: Float64Array): boolean {
  for (let row = 0; row < weights.length; row++) if (weights[row] !== Math.floor(weights[row])) return false;
  return true;
}

/** The index counts whole numbers, so other weights are scaled by a power of two until a double has no finer digits. */
function wholeWeights(table: CountTable, total: number): { table: CountTable; scale: number } {
  if (total <= Number.MAX_SAFE_INTEGER && areWhole(table.counts)) return { table, scale: 1 };
  const scale = 2 ** Math.min(1000, 52 - Math.ceil(Math.log2(total)));
  return { table: { ...table, counts: table.counts.map((weight) => Math.ceil(weight * scale)) }, scale };
}

/** One side of a comparison: the weight of a pattern, and of the rows that have all of its attributes. */
export class Weights {
  readonly total: number;
  /** By attribute, the code of the missing value, or -1. */
  readonly missingCodes: readonly number[];
  private readonly scale: number;
  private readonly counters: Counters;
  /** The attributes that have a missing value, and the rows merged by which of those they lack. */
  private readonly gappy: readonly number[];
  private readonly lacking: CountTable;
  private readonly known = new Map<string, number>();

  constructor(readonly table: CountTable) {
    const { table: whole, scale } = wholeWeights(table, rowCountOf(table));
    this.scale = scale;
    this.total = rowCountOf(whole) / this.scale;
    this.counters = new Counters(whole);
    this.missingCodes = table.attributes.map(({ values }) => values.indexOf(MISSING));
    this.gappy = [...table.attributes.keys()].filter(
      (at) => this.missingCodes[at] >= 0 && table.columns[at].includes(this.missingCodes[at]),
    );
    this.lacking = mergeRows({
      attributes: this.gappy.map(() => ({ name: '', values: ['known', 'missing'] })),
      columns: this.gappy.map((at) => table.columns[at].map((code) => Number(code === this.missingCodes[at]))),
      counts: this.gappy.length > 0 ? whole.counts : Float64Array.of(rowCountOf(whole)),
    });
  }

  /** Of so many patterns. `patternAt` may give one array again and again. */
  ofEach(count: number, patternAt: (at: number) => Pattern): Float64Array {
    if (this.total === 0) return new Float64Array(count);
    return this.counters.countEach(count, patternAt).map((weight) => weight / this.scale);
  }

  /** Of the rows that are missing none of the attributes that the pattern sets. */
  knownFor(pattern: Pattern): number {
    let key = '';
    for (let at = 0; at < this.gappy.length; at++) if (pattern[this.gappy[at]] !== ANY) key += `${at},`;
    if (key === '') return this.total;
    let weight = this.known.get(key);
    if (weight === undefined) {
      const columns = this.lacking.columns.filter((_, at) => pattern[this.gappy[at]] !== ANY);
      const whole = this.lacking.counts.reduce(
        (sum, count, row) => (columns.some((column) => column[row]) ? sum : sum + count),
        0,
      );
      this.known.set(key, (weight = whole / this.scale));
    }
    return weight;
  }

  /** At most what `knownFor` gives for any pattern up to a level. */
  leastKnown(level: number): number {
    const any = this.missingCodes.map(() => ANY);
    const missing = this.gappy.map((at) => this.total - this.knownFor(any.with(at, 0))).sort((a, b) => b - a);
    const lost = missing.slice(0, level).reduce((sum, weight) => sum + weight, 0);
    return Math.max(this.total - lost, this.knownFor(any.map(() => 0)));
  }
}
