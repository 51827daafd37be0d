import { type Attribute, conditionsOf, generalises, type Pattern } from '../pattern.js';
import { Oracle } from '../statuses/oracle.js';
import { PatternTrie } from '../statuses/pattern-trie.js';
import type { Rule } from '../statuses/types.js';

/** An oracle for all of these rules, or undefined if together they leave no valid row. */
export function strictOracle(rules: readonly Rule[], attributes: readonly Attribute[]): Oracle | undefined {
  const oracle = new Oracle(rules, attributes);
  return oracle.rulesSetAside.length > 0 ? undefined : oracle;
}

/** The groups with an IMMATERIAL decision of their own, as something for rows to stay out of. */
export class Waivers {
  private readonly trie = new PatternTrie<true>();
  private unwaived?: { oracle: Oracle | undefined };

  constructor(
    /** Over `attributes`. */
    private readonly patterns: readonly Pattern[],
    /** Those in force, which leave some valid row. */
    private readonly rules: readonly Rule[],
    private readonly attributes: readonly Attribute[],
  ) {
    for (const pattern of patterns) this.trie.set(pattern, true);
  }

  get count(): number {
    return this.patterns.length;
  }

  /** Whether every row of the pattern lies in one and the same waived group. */
  include(pattern: Pattern): boolean {
    return this.trie.allAbove(pattern).length > 0;
  }

  /** Allows the valid rows that lie in no waived group. Undefined if there is none. */
  get avoiding(): Oracle | undefined {
    return (this.unwaived ??= { oracle: strictOracle(this.rulesWith(this.patterns), this.attributes) }).oracle;
  }

  /** Allows a row for each of these patterns that has a valid one, and still forbids the waived groups that it can. */
  yieldingTo(needed: readonly Pattern[]): Oracle {
    let kept = this.patterns.filter((waiver) => !needed.some((pattern) => generalises(waiver, pattern)));
    for (;;) {
      const oracle = new Oracle(this.rulesWith(kept), this.attributes);
      const conflicts = [oracle.contradiction(), ...needed.map((pattern) => oracle.rulesAgainst(pattern))];
      const yielding = new Set(conflicts.map((rules) => Math.max(-1, ...rules) - this.rules.length));
      const fewer = kept.filter((_, at) => !yielding.has(at));
      if (fewer.length === kept.length) return oracle;
      kept = fewer;
    }
  }

  private rulesWith(waivers: readonly Pattern[]): Rule[] {
    const forbidding = waivers.map((waiver) => ({
      clauses: conditionsOf(waiver, this.attributes).map(({ attribute, value }) => ({ attribute, values: [value] })),
    }));
    return [...this.rules, ...forbidding];
  }
}
