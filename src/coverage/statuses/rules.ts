import type { CountTable } from '../count-table.js';
import { badInput, LacunaError } from '../errors.js';
import { type Attribute, type Condition, conditionsOf, requireAttribute, requireValue } from '../pattern.js';
import { codeRule } from './coded-rule.js';
import { Oracle } from './oracle.js';
import type { Clause, Rule } from './types.js';

function checkClause(
  { attribute: typed, values, negate }: Clause,
  attributes: readonly Attribute[],
  own: readonly Attribute[],
): Clause {
  const position = requireAttribute(typed, attributes);
  const attribute = attributes[position];
  if (values.length === 0) {
    throw badInput(`The clause on ${JSON.stringify(attribute.name)} has no values. Give it at least one.`);
  }
  const spelt = values.map((value) => attribute.values[requireValue(value, attribute)]);
  // A rule that excepts a value which the version lacks would rule out none of its gaps.
  const lacked = negate ? spelt.find((value) => !own[position].values.includes(value)) : undefined;
  if (lacked !== undefined) {
    throw badInput(
      `Only the population has ${JSON.stringify(lacked)}, so a clause cannot except it. List the values of ${JSON.stringify(attribute.name)} to rule out.`,
    );
  }
  return { attribute: attribute.name, values: [...new Set(spelt)], negate: negate ?? false };
}

function labelOf({ description }: Rule, position: number): string {
  return description?.trim() ? `${position + 1} (${JSON.stringify(description.trim())})` : `${position + 1}`;
}

/**
 * Checks rules that a user typed, and returns them with every field set and the version's own spellings. `attributes`
 * may add a population's values to the version's `own`.
 */
export function checkRules(rules: readonly Rule[], attributes: readonly Attribute[], own = attributes): Rule[] {
  const checked = rules.map((rule, position) => {
    try {
      if (rule.clauses.length === 0) throw badInput('It has no clauses. Give it at least one.');
      const clauses = rule.clauses.map((clause) => checkClause(clause, attributes, own));
      return { description: rule.description?.trim() || null, clauses };
    } catch (error) {
      throw error instanceof LacunaError ? badInput(`Rule ${labelOf(rule, position)}: ${error.message}`) : error;
    }
  });
  const labels = new Oracle(checked, attributes).contradiction().map((at) => labelOf(checked[at], at));
  if (labels.length === 1) throw badInput(`Rule ${labels[0]} leaves no valid combination. Narrow it or remove it.`);
  if (labels.length > 1) {
    throw badInput(`Rules ${labels.join(', ')} together leave no valid combination. Narrow or remove one of them.`);
  }
  return checked;
}

/** The positions of the rules that rule nothing out in a version: it lacks what they name, or they were set aside. */
export function idleRules(rules: readonly Rule[], attributes: readonly Attribute[]): number[] {
  const setAside = new Set(new Oracle(rules, attributes).rulesSetAside);
  return [...rules.keys()].filter((at) => setAside.has(at) || !codeRule(rules[at], attributes));
}

/** Calls `visit` with each distinct row that the rule calls impossible. */
export function eachViolation(
  { attributes, columns, counts }: CountTable,
  rule: Rule,
  visit: (row: number) => void,
): void {
  const clauses = codeRule(rule, attributes)?.map(({ attribute, codes }) => {
    const meets = new Uint8Array(attributes[attribute].values.length);
    for (const code of codes) meets[code] = 1;
    return { column: columns[attribute], meets };
  });
  if (!clauses) return;
  for (let row = 0; row < counts.length; row++) {
    let met = 0;
    while (met < clauses.length && clauses[met].meets[clauses[met].column[row]]) met++;
    if (met === clauses.length) visit(row);
  }
}

export function violatingRows(table: CountTable, rule: Rule): number {
  let rows = 0;
  eachViolation(table, rule, (row) => (rows += table.counts[row]));
  return rows;
}

export interface Violation {
  readonly conditions: Condition[];
  readonly coverage: number;
}

/** The full combinations that a rule calls impossible but that have rows, most rows first. */
export function listViolations(table: CountTable, rule: Rule, limit: number): Violation[] {
  const { attributes, columns, counts } = table;
  const rows: number[] = [];
  eachViolation(table, rule, (row) => rows.push(row));
  const violationAt = (row: number): Violation => ({
    conditions: conditionsOf(
      columns.map((column) => column[row]),
      attributes,
    ),
    coverage: counts[row],
  });
  return rows
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, limit)
    .map(violationAt);
}
