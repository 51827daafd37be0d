import type { CountTable } from '../coverage/count-table.js';
import { type Condition, conditionsOf } from '../coverage/pattern.js';
import { codeRule } from '../coverage/review/coded-rule.js';
import { violatingRows } from '../coverage/review/rules.js';
import type { Rule } from '../coverage/review/types.js';

export { checkRules } from '../coverage/review/rules.js';

export interface Violation {
  readonly conditions: Condition[];
  readonly coverage: number;
}

export function countViolations(table: CountTable, rules: readonly Rule[]): number[] {
  return rules.map((rule) => violatingRows(table, rule));
}

/** The combinations that a rule calls impossible but that have rows, most rows first. */
export function listViolations({ attributes, columns, counts }: CountTable, rule: Rule, limit: number): Violation[] {
  const clauses = codeRule(rule, attributes)?.map(({ attribute, codes }) => ({
    column: columns[attribute],
    codes: new Set(codes),
  }));
  if (!clauses) return [];
  return [...counts.keys()]
    .filter((row) => clauses.every(({ column, codes }) => codes.has(column[row])))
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
