import { stringify } from 'csv-stringify/sync';
import { type Condition, patternText } from '../../coverage/pattern.js';
import type { PlanResult } from '../../coverage/planning/types.js';
import { csvHeader, csvLines } from './lines.js';

function cellsOf(conditions: readonly Condition[], attributes: readonly string[]): string[] {
  return attributes.map((name) => conditions.find(({ attribute }) => attribute === name)?.value ?? '');
}

/** Each item's example, over all of the version's attributes, with its rows: a table that can be appended. */
export function examplesCsv(attributes: readonly string[], plan: Pick<PlanResult, 'items'>): string {
  return (
    csvHeader(attributes, ['rows']) +
    csvLines(plan.items.map(({ example, rows }) => [...cellsOf(example, attributes), rows]))
  );
}

/** A line for each item: a column per attribute (empty for any), then its rows, cost, target count and example. */
export function planCsv(attributes: readonly string[], plan: Pick<PlanResult, 'items'>): string {
  return (
    csvHeader(attributes, ['rows', 'cost', 'targets', 'example']) +
    csvLines(
      plan.items.map((item) => [
        ...cellsOf(item.conditions, attributes),
        item.rows,
        item.cost,
        item.targets.length,
        patternText(item.example),
      ]),
    )
  );
}

const KEPT_DELIMITERS = [',', ';', '\t', '|'];
const FORMULA = /^[=+\-@\t\r]/;

/**
 * Rows of a user's own file. Those of a text file, which has a `delimiter`, stay exactly as they were. Text of another
 * format was no formula there, so an apostrophe keeps it from becoming one.
 */
export function selectionCsv(
  columns: readonly string[],
  lines: readonly (readonly (string | number)[])[],
  delimiter?: string,
): string {
  const asText = (cell: string | number): string | number =>
    delimiter === undefined && typeof cell === 'string' && FORMULA.test(cell) && Number.isNaN(Number(cell))
      ? `'${cell}`
      : cell;
  return stringify(
    [columns, ...lines].map((cells) => cells.map(asText)),
    {
      delimiter: KEPT_DELIMITERS.find((kept) => kept === delimiter) ?? ',',
      quoted_match: /[\r\n]/,
      quoted_empty: columns.length === 1,
    },
  );
}
