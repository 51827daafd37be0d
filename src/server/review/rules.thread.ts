import type { CountTable } from '../../coverage/count-table.js';
import { badInput } from '../../coverage/errors.js';
import { type Attribute, type Condition, conditionsOf } from '../../coverage/pattern.js';
import { Oracle } from '../../coverage/statuses/oracle.js';
import { checkRules as checkNames, eachViolation, violatingRows } from '../../coverage/statuses/rules.js';
import type { Rule } from '../../coverage/statuses/types.js';

export { idleRules } from '../../coverage/statuses/rules.js';

export interface Violation {
  readonly conditions: Condition[];
  readonly coverage: number;
}

/**
 * `nameable` adds the population's values to the version's `own`. A rule that excepts a value which the version lacks
 * would rule out none of its gaps, so it is refused.
 */
export function checkRules(rules: readonly Rule[], nameable: readonly Attribute[], own: readonly Attribute[]): Rule[] {
  const checked = checkNames(rules, nameable);
  const domains = new Map(own.map(({ name, values }) => [name, new Set(values)]));
  checked.forEach(({ clauses }, at) => {
    for (const { attribute, values } of clauses.filter(({ negate }) => negate)) {
      const lacked = values.find((value) => !domains.get(attribute)?.has(value));
      if (lacked === undefined) continue;
      throw badInput(
        `Rule ${at + 1}: Only the population has ${JSON.stringify(lacked)}, so a clause cannot except it. List the values of ${JSON.stringify(attribute)} to rule out.`,
      );
    }
  });
  return checked;
}

/** Equal for rules with the same clauses, in whatever order. */
export function ruleKeyOf({ clauses }: Rule): string {
  return JSON.stringify(
    clauses.map(({ attribute, values, negate }) => JSON.stringify([attribute, !negate, values.toSorted()])).sort(),
  );
}

/** The rules, and after them those of `added` that they lack. */
export function withRules(rules: readonly Rule[], added: readonly Rule[], attributes: readonly Attribute[]): Rule[] {
  const known = new Set(rules.map(ruleKeyOf));
  const all = [...rules, ...added.filter((rule) => !known.has(ruleKeyOf(rule)) && known.add(ruleKeyOf(rule)))];
  if (new Oracle(all, attributes).rulesSetAside.some((position) => position >= rules.length)) {
    throw badInput('With the rules that the dataset has, this would leave no valid combination. Narrow one of them.');
  }
  return all;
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
