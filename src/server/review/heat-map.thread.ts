import { type CountTable, valueRowCounts } from '../../coverage/count-table.js';
import { type PatternState, stateOf } from '../../coverage/pattern-state.js';
import { ANY } from '../../coverage/pattern.js';
import type { MupStatus } from '../../coverage/statuses/types.js';
import { type PackedReview, reviewOf } from './packed-review.js';

export interface HeatMapCell {
  readonly row: string;
  readonly column: string;
  readonly coverage: number;
  readonly state: PatternState;
  readonly status: MupStatus;
}

/** `down` and `across` are positions among the run's attributes. */
export function cellsOf(
  table: CountTable,
  input: PackedReview,
  threshold: number,
  down: number,
  across: number,
): HeatMapCell[] {
  const [rows, columns] = [down, across].map((attribute) => {
    const position = input.runAttributes[attribute];
    return {
      values: table.attributes[position].values,
      codes: table.columns[position],
      totals: valueRowCounts(table, position),
    };
  });
  const width = columns.values.length;
  const grid = new Float64Array(rows.values.length * width);
  table.counts.forEach((count, at) => (grid[rows.codes[at] * width + columns.codes[at]] += count));
  const review = reviewOf(input);
  const root = input.runAttributes.map(() => ANY);
  return rows.values.flatMap((row, rowCode) =>
    columns.values.map((column, columnCode) => {
      const coverage = grid[rowCode * width + columnCode];
      const state = stateOf(coverage, [rows.totals[rowCode], columns.totals[columnCode]], threshold);
      return {
        row,
        column,
        coverage,
        state,
        status: review.judge(root.with(down, rowCode).with(across, columnCode)).status,
      };
    }),
  );
}
