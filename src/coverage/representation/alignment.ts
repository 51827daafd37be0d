import { type CountTable, mergeRows, newCodeColumn, projectTable } from '../count-table.js';
import { ANY, type Attribute, MISSING } from '../pattern.js';
import type { Oracle } from '../statuses/oracle.js';
import type { Population } from './types.js';

/**
 * The attributes with the values that only the population has, after their own, so that codes stay as they are.
 * Rules and decisions may name those values.
 */
export function withPopulationValues(attributes: readonly Attribute[], population?: Population | null): Attribute[] {
  const theirs = (population?.tables ?? []).flatMap((table) => table.attributes);
  return attributes.map((attribute) => {
    const values = new Set(attribute.values);
    for (const other of theirs) {
      if (other.name === attribute.name) for (const value of other.values) if (value !== MISSING) values.add(value);
    }
    return values.size === attribute.values.length ? attribute : { name: attribute.name, values: [...values] };
  });
}

/** The same rows over other domains. `rename` gives a value's text there. Rows that become equal stay apart. */
export function recoded(
  table: CountTable,
  attributes: readonly Attribute[],
  rename: (value: string, attribute: number) => string = (value) => value,
): CountTable {
  const columns = table.columns.map((column, at) => {
    const codeOf = new Map(attributes[at].values.map((value, code) => [value, code]));
    const codes = table.attributes[at].values.map((value) => codeOf.get(rename(value, at)) as number);
    if (codes.every((code, own) => code === own)) return column;
    const other = newCodeColumn(attributes[at].values.length, column.length);
    for (let row = 0; row < column.length; row++) other[row] = codes[column[row]];
    return other;
  });
  return { attributes, columns, counts: table.counts };
}

/**
 * A table's possible rows, over the attributes at `kept`. `positions` says where each of its attributes is among those
 * that the oracle knows, or is -1. A row that lacks some of them is possible if any values there make it so.
 */
export function possibleRows(
  table: CountTable,
  kept: readonly number[],
  positions: readonly number[],
  oracle: Oracle,
  attributes: readonly Attribute[],
): CountTable {
  const ruled = [...positions.keys()].filter((at) => positions[at] >= 0 && oracle.constrains(positions[at]));
  if (ruled.length === 0 && !table.counts.includes(0)) return projectTable(table, kept);
  const pattern = attributes.map(() => ANY);
  const counts = table.counts.map((count, row) => {
    for (const at of ruled) {
      // A missing value that the dataset does not have could be any.
      const code = table.columns[at][row];
      pattern[positions[at]] = code < attributes[positions[at]].values.length ? code : ANY;
    }
    return oracle.allows(pattern) ? count : 0;
  });
  return mergeRows({
    attributes: kept.map((at) => table.attributes[at]),
    columns: kept.map((at) => table.columns[at]),
    counts,
  });
}
