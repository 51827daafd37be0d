import type { CountTable } from '../count-table.js';

interface Split {
  readonly attribute: number;
  readonly code: number;
}

/**
 * A classification tree (CART) for a table whose last attribute is the label. Each node asks whether one attribute
 * has one value, chosen by Gini impurity, and the tree grows until its leaves are pure or cannot be split.
 */
export class DecisionTree {
  private readonly labels: ArrayLike<number>;
  private readonly labelCount: number;
  /** By value and label, for the attribute being looked at. All zeros between looks. */
  private readonly tally: Float64Array;
  private readonly valueRows: Float64Array;

  constructor(private readonly table: CountTable) {
    const sizes = table.attributes.map(({ values }) => values.length);
    this.labels = table.columns[sizes.length - 1];
    this.labelCount = sizes[sizes.length - 1];
    this.valueRows = new Float64Array(Math.max(...sizes));
    this.tally = new Float64Array(this.valueRows.length * this.labelCount);
  }

  /**
   * Trains on the table's rows weighted by `training`, and returns a label for each row with a weight in `testing`.
   * Only the branches that those rows reach are grown. A leaf with no majority follows its parent, and the root `fallback`.
   */
  predict(training: Float64Array, testing: Float64Array, fallback: number): Uint32Array {
    const predictions = new Uint32Array(training.length);
    const weighted = (weights: Float64Array): Uint32Array =>
      predictions.map((_, row) => row).filter((row) => weights[row] > 0);
    const nodes = [{ trained: weighted(training), tested: weighted(testing), inherited: fallback }];
    for (let node = nodes.pop(); node; node = nodes.pop()) {
      const { trained, tested, inherited } = node;
      if (tested.length === 0) continue;
      const totals = new Array<number>(this.labelCount).fill(0);
      for (const row of trained) totals[this.labels[row]] += training[row];
      const label = totals.reduce((best, rows, code) => (rows > totals[best] ? code : best), inherited);
      const pure = totals.every((rows, code) => rows === 0 || code === label);
      const split = pure ? undefined : this.bestSplit(trained, training, totals);
      if (!split) {
        for (const row of tested) predictions[row] = label;
        continue;
      }
      const [trainedAt, testedAt] = [this.partition(trained, split), this.partition(tested, split)];
      nodes.push(
        { trained: trained.subarray(0, trainedAt), tested: tested.subarray(0, testedAt), inherited: label },
        { trained: trained.subarray(trainedAt), tested: tested.subarray(testedAt), inherited: label },
      );
    }
    return predictions;
  }

  private bestSplit(rows: Uint32Array, weights: Float64Array, totals: readonly number[]): Split | undefined {
    const { labels, labelCount, tally, valueRows } = this;
    const total = totals.reduce((sum, count) => sum + count, 0);
    let best: Split | undefined;
    let bestPurity = 0;
    for (let attribute = 0; attribute < this.table.columns.length - 1; attribute++) {
      const column = this.table.columns[attribute];
      const seen: number[] = [];
      for (let at = 0; at < rows.length; at++) {
        const row = rows[at];
        if (valueRows[column[row]] === 0) seen.push(column[row]);
        valueRows[column[row]] += weights[row];
        tally[column[row] * labelCount + labels[row]] += weights[row];
      }
      for (const code of seen) {
        let [inside, outside] = [0, 0];
        for (let label = 0; label < labelCount; label++) {
          inside += tally[code * labelCount + label] ** 2;
          outside += (totals[label] - tally[code * labelCount + label]) ** 2;
          tally[code * labelCount + label] = 0;
        }
        // The rows less their weighted Gini impurity.
        const purity = seen.length > 1 ? inside / valueRows[code] + outside / (total - valueRows[code]) : 0;
        if (purity > bestPurity || (purity === bestPurity && best?.attribute === attribute && code < best.code)) {
          [best, bestPurity] = [{ attribute, code }, purity];
        }
        valueRows[code] = 0;
      }
    }
    return best;
  }

  /** Moves the rows that have the split's value to the front, and returns how many they are. */
  private partition(rows: Uint32Array, { attribute, code }: Split): number {
    const column = this.table.columns[attribute];
    let front = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      if (column[row] !== code) continue;
      rows[at] = rows[front];
      rows[front++] = row;
    }
    return front;
  }
}
