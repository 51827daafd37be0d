import { ANY, type Pattern } from '../pattern.js';
import { fixedAttributesOf } from './problem.js';
import type { RowSpace } from './row-space.js';
import { type Bits, clearBit, hasBit, lowestBit, nextBit, TargetIndex } from './target-index.js';

export interface Exploration {
  /** A combination is worth the weights of the targets that it matches, less this times its cost. */
  readonly price: number;
  /** Only combinations worth more than this are visited. */
  readonly floor: number;
  /** Gets a feasible pattern, all of whose completions are worth `worth`, and returns the floor from now on. */
  readonly visit: (pattern: Pattern, worth: number) => number;
  /** Asked at each node, with the work done so far, in words and targets looked at. */
  readonly exhausted: (work: number) => boolean;
}

/** The work that a node takes whatever its size. */
const OVERHEAD = 30;

/**
 * Branch and bound over valid combinations: an attribute at a time, best child first, asking the oracle before each
 * step. For the bound, a target counts on the last of its attributes. Each attribute yields its best value, and of
 * targets on the same attributes, which exclude each other, only the heaviest counts.
 */
export class CombinationSearch {
  /** Of the latest exploration. */
  work = 0;
  private readonly order: number[];
  private readonly index: TargetIndex;
  /** From here on, targets are numbered in the order that the bound reads them. */
  private readonly positions: Int32Array;
  private readonly weights: Float64Array;
  private readonly depths: Int32Array;
  private readonly codes: Int32Array;
  private readonly families: Int32Array;
  /** By depth, the targets that are compatible with the values so far and not yet matched. */
  private readonly alive: Bits[];
  private readonly pattern: number[];
  private floor = 0;
  private unexplored = -Infinity;

  /** Needs at least one target. Weights may be 0. */
  constructor(
    private readonly space: RowSpace,
    targets: readonly Pattern[],
    weights: ArrayLike<number>,
  ) {
    const fixed = targets.map(fixedAttributesOf);
    const load = new Map(space.costed.map((attribute) => [attribute, 0]));
    fixed.forEach((attributes, target) => {
      for (const attribute of attributes) load.set(attribute, (load.get(attribute) ?? 0) + weights[target]);
    });
    this.order = [...load].sort((a, b) => b[1] - a[1]).map(([attribute]) => attribute);
    const depthOf = space.preferred.map((_, attribute) => this.order.indexOf(attribute));
    const families = new Map<string, number>();
    const sorted = fixed
      .map((attributes, target) => {
        const depth = attributes.reduce((last, attribute) => Math.max(last, depthOf[attribute]), -1);
        const code = depth < 0 ? 0 : targets[target][this.order[depth]];
        const key = `${attributes.join()}=${code}`;
        if (!families.has(key)) families.set(key, families.size);
        return { target, depth, code, family: families.get(key) as number, weight: weights[target] };
      })
      .sort((a, b) => a.depth - b.depth || a.code - b.code || a.family - b.family || b.weight - a.weight);
    this.positions = new Int32Array(targets.length);
    sorted.forEach(({ target }, position) => (this.positions[target] = position));
    this.weights = Float64Array.from(sorted.map(({ weight }) => weight));
    this.depths = Int32Array.from(sorted.map(({ depth }) => depth));
    this.codes = Int32Array.from(sorted.map(({ code }) => code));
    this.families = Int32Array.from(sorted.map(({ family }) => family));
    this.index = new TargetIndex(sorted.map(({ target }) => targets[target]));
    this.alive = Array.from({ length: this.order.length + 2 }, () => this.index.everyTarget());
    this.pattern = space.preferred.map(() => ANY);
  }

  /** Leaves a target out of later explorations. */
  retire(target: number): void {
    clearBit(this.unretired, this.positions[target]);
  }

  /**
   * Returns a proved limit on the worth of the combinations not visited: the last floor, unless it was exhausted.
   * A combination is also passed over where another is no dearer and matches all of its targets.
   */
  explore(exploration: Exploration): number {
    this.floor = exploration.floor;
    this.unexplored = -Infinity;
    this.work = 0;
    this.alive[0].set(this.unretired);
    this.descend(0, this.settle(-1) - exploration.price * this.space.baseCost, exploration);
    return Math.max(this.floor, this.unexplored);
  }

  private get unretired(): Bits {
    return this.alive[this.order.length + 1];
  }

  private descend(depth: number, worth: number, exploration: Exploration): void {
    const { pattern } = this;
    if (depth === this.order.length) {
      if (worth > this.floor) this.floor = exploration.visit([...pattern], worth);
      return;
    }
    const attribute = this.order[depth];
    const { price, exhausted } = exploration;
    const children = this.valuesWorthTrying(depth)
      .map((code) => ({ code, bound: worth + this.step(depth, code, price) + this.hope(depth + 1, price) }))
      .sort((a, b) => b.bound - a.bound);
    for (const { code, bound } of children) {
      if (bound <= this.floor) break;
      if (this.unexplored > -Infinity || exhausted(this.work)) {
        this.unexplored = Math.max(this.unexplored, bound);
        break;
      }
      pattern[attribute] = code;
      if (!this.space.oracle.stillAllows(pattern, attribute)) continue;
      this.descend(depth + 1, worth + this.step(depth, code, price), exploration);
    }
    pattern[attribute] = ANY;
  }

  /** Where no rule has a say, a value that no live target asks for is of use only as the cheapest. */
  private valuesWorthTrying(depth: number): readonly number[] {
    const attribute = this.order[depth];
    const preferred = this.space.preferred[attribute];
    if (this.space.oracle.constrains(attribute)) return preferred;
    this.work += preferred.length;
    const asked = preferred.filter((code) =>
      this.index.asking[attribute].get(code)?.some((target) => hasBit(this.alive[depth], target)),
    );
    return asked.length > 0 && this.space.surcharges[attribute][asked[0]] === 0 ? asked : [preferred[0], ...asked];
  }

  /** Fills the next depth's live targets, and returns the worth that the value adds. */
  private step(depth: number, code: number, price: number): number {
    const attribute = this.order[depth];
    this.index.narrow(this.alive[depth + 1], this.alive[depth], attribute, code);
    this.work += OVERHEAD + this.index.words;
    return this.settle(depth) - price * this.space.surcharges[attribute][code];
  }

  /** Takes out the targets that are now matched in full, and returns their weight. */
  private settle(depth: number): number {
    const alive = this.alive[depth + 1];
    let weight = 0;
    for (let at = nextBit(alive, 0); at >= 0 && this.depths[at] === depth; at = nextBit(alive, at)) {
      weight += this.weights[at];
      clearBit(alive, at);
    }
    return weight;
  }

  /** The most that the attributes from `depth` on can add. */
  private hope(depth: number, price: number): number {
    const { weights, depths, codes, families } = this;
    const alive = this.alive[depth];
    let [total, bestOfAttribute, ofValue, looked] = [0, 0, 0, 0];
    let [lastDepth, lastCode, lastFamily] = [-1, -1, -1];
    for (let word = 0; word < alive.length; word++) {
      for (let rest = alive[word]; rest !== 0; rest &= rest - 1) {
        const at = 32 * word + lowestBit(rest);
        looked++;
        if (families[at] === lastFamily) continue;
        lastFamily = families[at];
        if (depths[at] !== lastDepth || codes[at] !== lastCode) {
          if (ofValue > bestOfAttribute) bestOfAttribute = ofValue;
          if (depths[at] !== lastDepth) {
            total += bestOfAttribute;
            bestOfAttribute = 0;
          }
          lastDepth = depths[at];
          lastCode = codes[at];
          ofValue = -price * this.space.surcharges[this.order[lastDepth]][lastCode];
        }
        ofValue += weights[at];
      }
    }
    this.work += looked;
    return total + Math.max(bestOfAttribute, ofValue);
  }
}
