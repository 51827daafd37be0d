import { limitExceeded } from '../errors.js';
import { ANY } from '../pattern.js';
import type { CodedRule } from './coded-rule.js';

/** Clause visits for one question: a few seconds. Rule sets that people write take thousands. */
const MAX_STEPS = 1e8;

/** A literal is twice its variable, plus 1 if negated. The first two of a clause are watched. */
type Literals = number[];

/**
 * Finds a valid combination that matches a pattern, by conflict-driven clause learning. What one question teaches
 * serves all later ones. There is a variable for each value ("taken") and for each clause of several values ("met").
 * Nothing forbids taking two values of an attribute, since either of them alone is then valid too.
 */
export class RuleSolver {
  private readonly firstVariable: number[] = [];
  private readonly attributeOf: number[] = [];
  private readonly watchers: Literals[][];
  /** By literal: 1 if true, -1 if false, 0 if open. */
  private readonly truth: Int8Array;
  private readonly depthOf: Int32Array;
  private readonly reasons: (Literals | undefined)[];
  /** The true literals in the order that they were set, up to `assigned`, and where each depth starts among them. */
  private readonly trail: Int32Array;
  private readonly depthStarts: Int32Array;
  private assigned = 0;
  private depth = 0;
  /** Attributes in recent conflicts come first. */
  private order: number[];
  private propagated = 0;
  private contradictory = false;
  private refuted: number | undefined;
  private steps = 0;
  private scatter = 1;

  constructor(
    private readonly sizes: readonly number[],
    rules: readonly CodedRule[],
  ) {
    const newLiteral = (attribute: number): number => 2 * (this.attributeOf.push(attribute) - 1);
    const clauses = sizes.map((size, attribute) => {
      this.firstVariable.push(this.attributeOf.length);
      return Array.from({ length: size }, () => newLiteral(attribute));
    });
    for (const rule of rules) {
      const unmet = rule.map(({ attribute, codes }) => {
        if (codes.length === 1) return this.taken(attribute, codes[0]) ^ 1;
        const met = newLiteral(attribute);
        for (const code of codes) clauses.push([this.taken(attribute, code) ^ 1, met]);
        return met ^ 1;
      });
      clauses.push(unmet);
    }
    this.truth = new Int8Array(2 * this.attributeOf.length);
    this.depthOf = new Int32Array(this.attributeOf.length);
    this.trail = new Int32Array(this.attributeOf.length);
    this.depthStarts = new Int32Array(sizes.length);
    this.reasons = this.attributeOf.map(() => undefined);
    this.watchers = Array.from(this.truth, () => []);
    this.order = [...sizes.keys()];
    for (const clause of clauses) {
      if (clause.length > 1) this.watch(clause);
      else if (clause.length === 0 || this.truth[clause[0]] < 0) this.contradictory = true;
      else if (this.truth[clause[0]] === 0) this.assign(clause[0]);
    }
  }

  /** Successive answers differ where they can, so that a few of them match many patterns. */
  solve(pattern: ArrayLike<number>): number[] | undefined {
    const assumed: number[] = [];
    for (let attribute = 0; attribute < pattern.length; attribute++) {
      if (pattern[attribute] !== ANY) assumed.push(this.taken(attribute, pattern[attribute]));
    }
    this.undoTo(0);
    this.steps = 0;
    this.refuted = undefined;
    let settled = 0;
    while (!this.contradictory) {
      const conflict = this.propagate();
      if (conflict) {
        this.learn(conflict);
        settled = 0;
        continue;
      }
      let next: number;
      if (this.depth < assumed.length) {
        next = assumed[this.depth];
        if (this.truth[next] < 0) {
          this.refuted = next;
          break;
        }
      } else {
        while (settled < this.order.length && this.codeTaken(this.order[settled]) !== ANY) settled++;
        if (settled === this.order.length) {
          return this.sizes.map((_, at) => (pattern[at] === ANY ? this.codeTaken(at) : pattern[at]));
        }
        next = this.openValue(this.order[settled]);
      }
      this.depthStarts[this.depth++] = this.assigned;
      if (this.truth[next] === 0) this.assign(next);
    }
    return undefined;
  }

  /** After a pattern had no solution: some of its attributes whose values are enough to cause that. */
  blamedAttributes(): number[] {
    if (this.refuted === undefined) return [];
    const blamed = [this.attributeOf[this.refuted >> 1]];
    const reached = new Set([this.refuted >> 1]);
    for (const variable of reached) {
      if (this.depthOf[variable] === 0) continue;
      const reason = this.reasons[variable];
      if (reason) for (const literal of reason) reached.add(literal >> 1);
      else blamed.push(this.attributeOf[variable]);
    }
    return blamed;
  }

  private taken(attribute: number, code: number): number {
    return 2 * (this.firstVariable[attribute] + code);
  }

  private codeTaken(attribute: number): number {
    for (let code = 0; code < this.sizes[attribute]; code++) {
      if (this.truth[this.taken(attribute, code)] > 0) return code;
    }
    return ANY;
  }

  private openValue(attribute: number): number {
    this.scatter = (Math.imul(this.scatter, 1664525) + 1013904223) | 0;
    for (let code = this.scatter >>> 12; ; code++) {
      const literal = this.taken(attribute, code % this.sizes[attribute]);
      if (this.truth[literal] === 0) return literal;
    }
  }

  private watch(clause: Literals): void {
    this.watchers[clause[0]].push(clause);
    this.watchers[clause[1]].push(clause);
  }

  private assign(literal: number, reason?: Literals): void {
    this.truth[literal] = 1;
    this.truth[literal ^ 1] = -1;
    this.depthOf[literal >> 1] = this.depth;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  private undoTo(depth: number): void {
    if (depth >= this.depth) return;
    this.propagated = this.depthStarts[depth];
    for (let at = this.propagated; at < this.assigned; at++) {
      this.truth[this.trail[at]] = this.truth[this.trail[at] ^ 1] = 0;
    }
    this.assigned = this.propagated;
    this.depth = depth;
  }

  /** Sets every literal that is the last hope of a clause, and returns a clause that has none. */
  private propagate(): Literals | undefined {
    const { truth } = this;
    while (this.propagated < this.assigned) {
      const lost = this.trail[this.propagated++] ^ 1;
      const watchers = this.watchers[lost];
      this.steps += watchers.length;
      for (let at = watchers.length - 1; at >= 0; at--) {
        const clause = watchers[at];
        const other = clause[0] ^ clause[1] ^ lost;
        if (truth[other] > 0) continue;
        let spare = 2;
        while (spare < clause.length && truth[clause[spare]] < 0) spare++;
        if (spare < clause.length) {
          clause[0] = other;
          clause[1] = clause[spare];
          clause[spare] = lost;
          this.watchers[clause[1]].push(clause);
          watchers[at] = watchers[watchers.length - 1];
          watchers.pop();
        } else if (truth[other] < 0) return clause;
        else this.assign(other, clause);
      }
    }
    return undefined;
  }

  /** Resolves a conflict back to one literal of the current depth, and jumps to where that literal is forced. */
  private learn(conflict: Literals): void {
    const { depth } = this;
    if (depth === 0) {
      this.contradictory = true;
      return;
    }
    if (this.steps > MAX_STEPS) {
      throw limitExceeded(
        'The rules are too entangled to decide what they imply. Use fewer rules that tie many attributes together.',
      );
    }
    const seen = new Set<number>();
    const earlier: Literals = [];
    let at = this.assigned;
    let pending = 0;
    let clause = conflict;
    do {
      for (const literal of clause) {
        const variable = literal >> 1;
        if (seen.has(variable) || this.depthOf[variable] === 0) continue;
        seen.add(variable);
        if (this.depthOf[variable] === depth) pending++;
        else earlier.push(literal);
      }
      do at--;
      while (!seen.has(this.trail[at] >> 1));
      clause = this.reasons[this.trail[at] >> 1] ?? [];
    } while (--pending > 0);
    const learned = [this.trail[at] ^ 1, ...earlier.sort((a, b) => this.depthOf[b >> 1] - this.depthOf[a >> 1])];
    this.undoTo(learned.length > 1 ? this.depthOf[learned[1] >> 1] : 0);
    if (learned.length > 1) this.watch(learned);
    this.assign(learned[0], learned);
    this.order = [...new Set([...learned.map((literal) => this.attributeOf[literal >> 1]), ...this.order])];
    this.steps += 20 * (seen.size + this.order.length);
  }
}
