import type { Search } from '../search.js';

const SAMPLE_SIZE = 2048;

/** Roughly what share of the rows has each value of each attribute. It guides choices of speed, never an answer. */
export function sampleShares({ table: { columns, counts }, sizes, rowCount }: Search): Float64Array[] {
  // Each run of rows of about equal weight is stood for by the row that completes it.
  const rows: number[] = [];
  const weights: number[] = [];
  const step = rowCount / SAMPLE_SIZE;
  for (let row = 0, weight = 0; row < counts.length; row++) {
    weight += counts[row];
    // Steps vary, so that they cannot keep time with a cycle in the sorted rows.
    if (weight < step * (0.5 + ((rows.length * 0.618034) % 1)) && row < counts.length - 1) continue;
    rows.push(row);
    weights.push(weight / rowCount);
    weight = 0;
  }
  return columns.map((column, attribute) => {
    const shares = new Float64Array(sizes[attribute]);
    for (let at = 0; at < rows.length; at++) shares[column[rows[at]]] += weights[at];
    return shares;
  });
}
