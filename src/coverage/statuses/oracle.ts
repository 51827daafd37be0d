import { ANY, type Attribute, domainSizesOf, type Pattern } from '../pattern.js';
import { type CodedRule, codeRule } from './coded-rule.js';
import { RuleGroup } from './rule-group.js';
import type { Rule } from './types.js';

function groupRules(rules: readonly Rule[], attributes: readonly Attribute[]): RuleGroup[] {
  const leaders = [...attributes.keys()];
  const leaderOf = (attribute: number): number =>
    leaders[attribute] === attribute ? attribute : (leaders[attribute] = leaderOf(leaders[attribute]));
  const coded = rules.map((rule) => codeRule(rule, attributes));
  for (const rule of coded) {
    for (const { attribute } of rule ?? []) leaders[leaderOf(attribute)] = leaderOf((rule as CodedRule)[0].attribute);
  }
  const groups = new Map<number, { positions: number[]; members: CodedRule[] }>();
  coded.forEach((rule, position) => {
    if (!rule) return;
    // A rule that every combination meets has no clause left, and makes a group of its own.
    const key = rule.length > 0 ? leaderOf(rule[0].attribute) : -1 - position;
    const group = groups.get(key) ?? { positions: [], members: [] };
    group.positions.push(position);
    group.members.push(rule);
    groups.set(key, group);
  });
  const sizes = domainSizesOf(attributes);
  return [...groups.values()].map(({ positions, members }) => new RuleGroup(positions, members, sizes));
}

/**
 * Says exactly which patterns over a version's attributes are feasible. Linked rules that leave no valid combination
 * are set aside: applying them would call every gap infeasible, and so report a dataset as covered.
 */
export class Oracle {
  private readonly groups: RuleGroup[] = [];
  private readonly setAside: RuleGroup[] = [];
  private readonly groupOf: (RuleGroup | undefined)[];
  private readonly root: Pattern;

  constructor(rules: readonly Rule[], attributes: readonly Attribute[]) {
    this.root = attributes.map(() => ANY);
    for (const group of groupRules(rules, attributes)) {
      (group.allows(this.root) ? this.groups : this.setAside).push(group);
    }
    this.groupOf = attributes.map((_, at) => this.groups.find((group) => group.attributes.includes(at)));
  }

  /** The positions of the rules that are not applied, since they leave no valid combination. */
  get rulesSetAside(): number[] {
    return this.setAside.flatMap(({ positions }) => positions).sort((a, b) => a - b);
  }

  /** The positions of an irreducible set of rules that leaves no valid combination, or none. */
  contradiction(): number[] {
    return this.setAside.at(0)?.rulesAgainst(this.root) ?? [];
  }

  allows(pattern: Pattern): boolean {
    for (const group of this.groups) if (!group.allows(pattern)) return false;
    return true;
  }

  /** As `allows`, for a pattern that is known to be feasible with X on `attribute`. */
  stillAllows(pattern: Pattern, attribute: number): boolean {
    return this.groupOf[attribute]?.allows(pattern) ?? true;
  }

  /** Whether any rule in force names the attribute. */
  constrains(attribute: number): boolean {
    return this.groupOf[attribute] !== undefined;
  }

  /** The positions of an irreducible set of rules that makes the pattern infeasible, or none. */
  rulesAgainst(pattern: Pattern): number[] {
    return this.groups.find((group) => !group.allows(pattern))?.rulesAgainst(pattern) ?? [];
  }
}
