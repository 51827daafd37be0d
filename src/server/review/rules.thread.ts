import type { CountTable } from '../../coverage/count-table.js';
import { type Condition, conditionsOf } from '../../coverage/pattern.js';
import { eachViolation, violatingRows } from '../../coverage/statuses/rules.js';
import type { Rule } from '../../coverage/statuses/types.js';

export { checkRules, idleRules } from '../../coverage/statuses/rules.js';

export interface Violation {
  readonly conditions: Condition[];
  readonly coverage: number;
}

export function countViolations(table: CountTable, rules: readonly Rule[]): number[] {
  return rules.map((rule) => violatingRows(table, rule));
}

/** The combinations that a rule calls impossible but that have rows, most rows first. */
export function listViolations(table: CountTable, rule: Rule, limit: number): Violation[] {
  const { attributes, columns, counts } = table;
  const rows: number[] = [];
  eachViolation(table, rule, (row) => rows.push(row));
  return rows
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, limit)
    .map((row) => ({
      conditions: conditionsOf(
        columns.map((column) => column[row]),
        attributes,
      ),
      coverage: counts[row],
    }));
}
