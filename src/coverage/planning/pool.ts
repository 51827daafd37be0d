import { type CountTable, mergeRows, rowCountOf } from '../count-table.js';
import { badInput } from '../errors.js';
import { ANY, type Attribute, type Pattern } from '../pattern.js';
import type { Oracle } from '../statuses/oracle.js';
import { pluralOf, type Unit } from '../wording.js';

/** A larger pool keeps only the attributes that a plan depends on. The others serve only for examples. */
const MOST_WHOLE_ROWS = 20_000;
const ROWS_BETWEEN_CHECKS = 16_384;

/**
 * Refuses a pool whose counts mean something else than the version's. `recoded` names the attributes that the two bin or
 * group differently.
 */
export function requireAlike(recoded: readonly string[], unit: Unit, poolUnit: Unit): void {
  if (recoded.length > 0) {
    throw badInput(
      `The pool bins or groups ${JSON.stringify(recoded[0])} differently than the dataset does. Read it with the dataset's definition.`,
    );
  }
  if (unit !== poolUnit) {
    throw badInput(
      `The dataset counts ${pluralOf(unit)}, but the pool counts ${pluralOf(poolUnit)}. Count both alike.`,
    );
  }
}

/** The version's attributes with the values that only the pool has, after their own, so that codes stay as they are. */
export function withPoolValues(attributes: readonly Attribute[], pool?: Pick<CountTable, 'attributes'>): Attribute[] {
  return attributes.map(({ name, values }) => {
    const theirs = pool?.attributes.find((attribute) => attribute.name === name)?.values ?? [];
    return { name, values: [...new Set([...values, ...theirs])] };
  });
}

/** Turns a row of the pool, in its own codes, into a pattern over `attributes`, with X on those that the pool lacks. */
export function poolRowReader(
  pool: Pick<CountTable, 'attributes'>,
  attributes: readonly Attribute[],
): (codeAt: (poolAttribute: number) => number) => number[] {
  const pairs = attributes.map(({ name, values }) => {
    const at = pool.attributes.findIndex((attribute) => attribute.name === name);
    const codeOf = new Map(values.map((value, code) => [value, code]));
    return { at, codes: pool.attributes[at]?.values.map((value) => codeOf.get(value) as number) };
  });
  return (codeAt) => pairs.map(({ at, codes }) => (at < 0 ? ANY : codes[codeAt(at)]));
}

/** Rows with their weights. Their patterns are over the version's attributes. */
export interface WeighedRow {
  readonly combination: Pattern;
  readonly weight: number;
}

/** The rows of a pool that the rules allow, the commonest first, and how many they do not. */
export function usablePoolRows(
  pool: CountTable,
  attributes: readonly Attribute[],
  oracle: Oracle,
  cellAttributes: readonly number[],
  onProgress?: (share: number) => void,
): { rows: WeighedRow[]; impossibleRows: number } {
  const isKept = (attribute: number): boolean =>
    attribute >= 0 &&
    (pool.counts.length <= MOST_WHOLE_ROWS || cellAttributes.includes(attribute) || oracle.constrains(attribute));
  const shared = pool.attributes.flatMap(({ name }, at) =>
    isKept(attributes.findIndex((one) => one.name === name)) ? at : [],
  );
  const table = mergeRows({
    attributes: shared.map((at) => pool.attributes[at]),
    columns: shared.map((at) => pool.columns[at]),
    counts: pool.counts,
  });
  const read = poolRowReader(table, attributes);
  const rows: WeighedRow[] = [];
  table.counts.forEach((weight, row) => {
    if ((row + 1) % ROWS_BETWEEN_CHECKS === 0) onProgress?.(row / table.counts.length);
    const combination = read((at) => table.columns[at][row]);
    if (oracle.allows(combination)) rows.push({ combination, weight });
  });
  rows.sort((a, b) => b.weight - a.weight);
  return { rows, impossibleRows: rowCountOf(table) - rows.reduce((sum, { weight }) => sum + weight, 0) };
}

/** The same rows with X on all but the attributes at `positions`, merged, the commonest first. */
export function cellsOf(rows: readonly WeighedRow[], positions: readonly number[]): WeighedRow[] {
  const cells = new Map<string, { combination: Pattern; weight: number }>();
  const kept = (rows.at(0)?.combination ?? []).map((_, attribute) => positions.includes(attribute));
  for (const { combination: row, weight } of rows) {
    const combination = row.map((code, attribute) => (kept[attribute] ? code : ANY));
    const key = combination.join();
    const cell = cells.get(key);
    if (cell) cell.weight += weight;
    else cells.set(key, { combination, weight });
  }
  return [...cells.values()].sort((a, b) => b.weight - a.weight);
}
