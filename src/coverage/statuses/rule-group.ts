import { ANY, type Pattern } from '../pattern.js';
import type { CodedRule } from './coded-rule.js';
import { RuleSolver } from './rule-solver.js';

/** The latest valid combinations found are kept, 32 to a word. */
const WITNESS_WORDS = 64;
const MAX_CLASHES_A_VALUE = 200;

/** Numbers the kinds of an attribute's values. Two are of a kind when every clause treats them alike. */
function kindsOf(attribute: number, size: number, rules: readonly CodedRule[]): number[] {
  const signatures = new Array<string>(size).fill('');
  rules.forEach((rule, position) => {
    for (const code of rule.find((clause) => clause.attribute === attribute)?.codes ?? []) {
      signatures[code] += `${position},`;
    }
  });
  const kinds = new Map([...new Set(signatures)].map((signature, kind) => [signature, kind]));
  return signatures.map((signature) => kinds.get(signature) as number);
}

/** Rules linked by the attributes that they share. No other rule names those attributes. */
export class RuleGroup {
  readonly attributes: readonly number[];
  private readonly kinds: readonly (readonly number[])[];
  private readonly kindCounts: readonly number[];
  /** Over this group's attributes and their kinds. */
  private readonly rules: readonly CodedRule[];
  private readonly solver: RuleSolver;
  private switchedSolver: RuleSolver | undefined;
  /** For each attribute and kind, a bit for each kept valid combination that has it. */
  private readonly witnesses: Int32Array;
  private readonly witnessStarts: number[] = [];
  private witnessCount = 0;
  /** For each attribute and kind, values known to be infeasible with it, as attribute, kind, attribute, kind… */
  private readonly clashes: number[][][][];
  private readonly asked: Int32Array;
  private readonly askedStarts: Int32Array;

  constructor(
    /** Of its rules among all rules. */
    readonly positions: readonly number[],
    rules: readonly CodedRule[],
    domainSizes: readonly number[],
  ) {
    this.attributes = [...new Set(rules.flat().map(({ attribute }) => attribute))];
    this.kinds = this.attributes.map((attribute) => kindsOf(attribute, domainSizes[attribute], rules));
    this.kindCounts = this.kinds.map((kinds) => new Set(kinds).size);
    this.rules = rules.map((rule) =>
      rule.map(({ attribute, codes }) => {
        const at = this.attributes.indexOf(attribute);
        return { attribute: at, codes: [...new Set(codes.map((code) => this.kinds[at][code]))] };
      }),
    );
    this.solver = new RuleSolver(this.kindCounts, this.rules);
    let words = 0;
    for (const count of this.kindCounts) {
      this.witnessStarts.push(words);
      words += count * WITNESS_WORDS;
    }
    this.witnesses = new Int32Array(words);
    this.clashes = this.kindCounts.map((count) => Array.from({ length: count }, () => []));
    this.asked = new Int32Array(this.attributes.length);
    this.askedStarts = new Int32Array(this.attributes.length);
  }

  /** Whether some combination that matches the pattern breaks none of these rules. */
  allows(pattern: Pattern): boolean {
    const { asked, askedStarts, witnesses } = this;
    let level = 0;
    for (let at = 0; at < asked.length; at++) {
      const code = pattern[this.attributes[at]];
      asked[at] = code === ANY ? ANY : this.kinds[at][code];
      if (code !== ANY) askedStarts[level++] = this.witnessStarts[at] + asked[at] * WITNESS_WORDS;
    }
    const words = Math.min(WITNESS_WORDS, Math.ceil(this.witnessCount / 32));
    for (let word = 0; word < words; word++) {
      let matching = -1;
      for (let at = 0; at < level && matching !== 0; at++) matching &= witnesses[askedStarts[at] + word];
      if (matching !== 0) return true;
    }
    if (this.hasKnownClash()) return false;
    const witness = this.solver.solve(asked);
    if (witness) this.keep(witness);
    else this.keepClash(this.solver.blamedAttributes());
    return witness !== undefined;
  }

  /** For a pattern that is not allowed: rules that forbid it together, none of which can be spared. */
  rulesAgainst(pattern: Pattern): number[] {
    const asked = this.attributes.map((attribute, at) =>
      pattern[attribute] === ANY ? ANY : this.kinds[at][pattern[attribute]],
    );
    const direct = this.rules.findIndex((rule) =>
      rule.every(({ attribute, codes }) => codes.includes(asked[attribute])),
    );
    if (direct >= 0) return [this.positions[direct]];
    let against = this.blamedRules(asked, [...this.rules.keys()]) ?? [];
    for (const rule of [...against].reverse()) {
      const others = against.filter((other) => other !== rule);
      if (others.length < against.length) against = this.blamedRules(asked, others) ?? against;
    }
    return against.map((rule) => this.positions[rule]);
  }

  /** Some of `enabled` that forbid the pattern, if they do. Each rule is switched on by an attribute of its own. */
  private blamedRules(asked: Pattern, enabled: readonly number[]): number[] | undefined {
    const firstSwitch = asked.length;
    this.switchedSolver ??= new RuleSolver(
      [...this.kindCounts, ...this.rules.map(() => 2)],
      this.rules.map((rule, at) => [...rule, { attribute: firstSwitch + at, codes: [1] }]),
    );
    const switches = this.rules.map(() => 0);
    for (const rule of enabled) switches[rule] = 1;
    if (this.switchedSolver.solve([...asked, ...switches])) return undefined;
    const blamed = new Set(this.switchedSolver.blamedAttributes());
    return enabled.filter((rule) => blamed.has(firstSwitch + rule));
  }

  private hasKnownClash(): boolean {
    const { asked } = this;
    for (let attribute = 0; attribute < asked.length; attribute++) {
      if (asked[attribute] === ANY) continue;
      for (const clash of this.clashes[attribute][asked[attribute]]) {
        let at = 0;
        while (at < clash.length && asked[clash[at]] === clash[at + 1]) at += 2;
        if (at === clash.length) return true;
      }
    }
    return false;
  }

  private keepClash([first, ...others]: readonly number[]): void {
    if (first === undefined) return;
    const known = this.clashes[first][this.asked[first]];
    if (known.length < MAX_CLASHES_A_VALUE) known.push(others.flatMap((other) => [other, this.asked[other]]));
  }

  private keep(witness: readonly number[]): void {
    const word = (this.witnessCount >>> 5) % WITNESS_WORDS;
    const bit = this.witnessCount++ % 32;
    if (bit === 0) for (let at = word; at < this.witnesses.length; at += WITNESS_WORDS) this.witnesses[at] = 0;
    witness.forEach((kind, at) => (this.witnesses[this.witnessStarts[at] + kind * WITNESS_WORDS + word] |= 1 << bit));
  }
}
