import { type Condition, patternText } from '../coverage/pattern.js';
import type { PlanResult } from '../coverage/planning/types.js';
import { csvHeader, csvLines } from '../runtime/csv.js';

/** A line for each item: a column per attribute (empty for any), then its rows, cost, target count and example. */
export function planCsv(attributes: readonly string[], plan: Pick<PlanResult, 'items'>): string {
  const cellsOf = (conditions: readonly Condition[]): string[] =>
    attributes.map((name) => conditions.find(({ attribute }) => attribute === name)?.value ?? '');
  return (
    csvHeader(attributes, ['rows', 'cost', 'targets', 'example']) +
    csvLines(
      plan.items.map((item) => [
        ...cellsOf(item.conditions),
        item.rows,
        item.cost,
        item.targets.length,
        patternText(item.example),
      ]),
    )
  );
}
