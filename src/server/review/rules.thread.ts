import type { CountTable } from '../../coverage/count-table.js';
import { badInput } from '../../coverage/errors.js';
import type { Attribute } from '../../coverage/pattern.js';
import { Oracle } from '../../coverage/statuses/oracle.js';
import { violatingRows } from '../../coverage/statuses/rules.js';
import type { Rule } from '../../coverage/statuses/types.js';

export { checkRules, idleRules, listViolations, type Violation } from '../../coverage/statuses/rules.js';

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
