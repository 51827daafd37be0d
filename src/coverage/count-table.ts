import { ANY, type Attribute, type Pattern } from './pattern.js';
import { distinctRows } from './distinct-rows.js';

export type CodeColumn = Uint8Array | Uint16Array | Uint32Array;

/**
 * A dataset as its distinct combinations: row `r` has code `columns[a][r]` on attribute `a` and stands for
 * `counts[r]` rows. No two rows are equal, every count is a whole number above 0, and their sum is below 2^53.
 */
export interface CountTable {
  readonly attributes: readonly Attribute[];
  readonly columns: readonly CodeColumn[];
  readonly counts: Float64Array;
}

export function bytesPerCode(domainSize: number): 1 | 2 | 4 {
  return domainSize <= 2 ** 8 ? 1 : domainSize <= 2 ** 16 ? 2 : 4;
}

export function codeColumnType(
  domainSize: number,
): Uint8ArrayConstructor | Uint16ArrayConstructor | Uint32ArrayConstructor {
  return { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[bytesPerCode(domainSize)];
}

export function newCodeColumn(domainSize: number, length: number): CodeColumn {
  return new (codeColumnType(domainSize))(length);
}

export function rowCountOf({ counts }: CountTable): number {
  let total = 0;
  for (let row = 0; row < counts.length; row++) total += counts[row];
  return total;
}

/** The rows that have each value of one attribute. */
export function valueRowCounts({ attributes, columns, counts }: CountTable, attribute: number): number[] {
  const totals = new Float64Array(attributes[attribute].values.length);
  const column = columns[attribute];
  for (let row = 0; row < counts.length; row++) totals[column[row]] += counts[row];
  return Array.from(totals);
}

/** One scan of the table. For many patterns, build an index. */
export function coverageOf({ columns, counts }: CountTable, pattern: Pattern): number {
  const set = pattern.flatMap((code, attribute) => (code === ANY ? [] : [attribute]));
  let coverage = 0;
  for (let row = 0; row < counts.length; row++) {
    let met = 0;
    while (met < set.length && columns[set[met]][row] === pattern[set[met]]) met++;
    if (met === set.length) coverage += counts[row];
  }
  return coverage;
}

/** Makes a valid table from rows that may repeat or count 0. Its rows are sorted, so equal data gives equal tables. */
export function mergeRows(rows: CountTable): CountTable {
  const { attributes } = rows;
  const { counts, copyCodes } = distinctRows(rows);
  const columns = attributes.map(({ values }, at) => copyCodes(at, newCodeColumn(values.length, counts.length)));
  return { attributes, columns, counts };
}

/** The table over some of its attributes, given by position. */
export function projectTable(table: CountTable, positions: readonly number[]): CountTable {
  if (positions.length === table.columns.length && positions.every((position, at) => position === at)) return table;
  return mergeRows({
    attributes: positions.map((position) => table.attributes[position]),
    columns: positions.map((position) => table.columns[position]),
    counts: table.counts,
  });
}

/** A table from rows of codes, each of weight 1 unless `weights` says otherwise. */
export function tableFromCodes(
  attributes: readonly Attribute[],
  rows: readonly (readonly number[])[],
  weights?: readonly number[],
): CountTable {
  return mergeRows({
    attributes,
    columns: attributes.map((_, attribute) => Uint32Array.from(rows, (row) => row[attribute])),
    counts: Float64Array.from(rows, (_, row) => weights?.[row] ?? 1),
  });
}

/** An attribute with the rows that have each of its values. */
export interface AttributeSummary extends Attribute {
  readonly rowCounts: readonly number[];
}
