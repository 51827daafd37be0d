import { ANY, type Pattern } from '../pattern.js';
import { type Batch, type CoverProblem, fixedAttributesOf } from './problem.js';
import { type Bits, clearBit, lowestBit, membersOf, setBit, TargetIndex } from './target-index.js';

interface Item {
  readonly combination: Pattern;
  readonly matches: Bits;
  readonly served: readonly number[];
  rows: number;
  /** The step at which it last got a row. */
  grown: number;
}

/** An item that just got a row gives none up for this many steps. */
const TENURE = 2;

/**
 * Local search for a cheaper plan. It keeps the plan just below the best cost so far, and changes one row at a time
 * in favour of a target that is short. Targets gain weight while they are short, which drives it out of dead ends.
 */
export class RowSwaps {
  private readonly index: TargetIndex;
  private readonly fixed: readonly (readonly number[])[];
  private readonly items = new Map<string, Item>();
  private readonly surplus: Float64Array;
  private readonly weights: Float64Array;
  private readonly short = new Set<number>();
  /** The targets that cannot spare a row. */
  private readonly tight: Bits;
  private readonly kept: Bits;
  private cost = 0;
  /** The weight that it last took to save a unit of cost. */
  private exchangeRate = 0;
  private steps = 0;
  private scatter = 1;

  /** Starts from a complete plan. */
  constructor(
    private readonly problem: CoverProblem,
    plan: readonly Batch[],
  ) {
    this.index = new TargetIndex(problem.targets);
    this.fixed = problem.targets.map(fixedAttributesOf);
    this.surplus = Float64Array.from(problem.deficits, (deficit) => -deficit);
    this.weights = new Float64Array(problem.targets.length).fill(1);
    this.tight = this.index.everyTarget();
    this.kept = this.index.everyTarget();
    for (const { combination, rows } of plan) this.change(combination, rows);
  }

  /** The next complete plan that costs less than `toBeat`, unless `exhausted` stops the search first. */
  findCheaper(toBeat: number, exhausted: (steps: number) => boolean): Batch[] | undefined {
    const { space } = this.problem;
    for (let steps = 0; ; steps++, this.steps++) {
      if (steps % 16 === 0 && exhausted(steps)) return undefined;
      if (space.meets(toBeat, this.cost)) {
        this.change(this.leastMissed().combination, -1);
        continue;
      }
      if (this.short.size === 0)
        return Array.from(this.items.values(), ({ combination, rows }) => ({ combination, rows }));
      const short = [...this.short];
      this.scatter = (Math.imul(this.scatter, 1664525) + 1013904223) | 0;
      const { from, to } = this.bestSwap(short[(this.scatter >>> 8) % short.length], short);
      if (from && space.meets(toBeat, this.cost + space.costOf(to))) this.change(from.combination, -1);
      this.change(to, 1);
      for (const target of this.short) this.weights[target]++;
    }
  }

  /** The best way to turn one row into one that matches the target, among those that change the fewest values. */
  private bestSwap(target: number, short: readonly number[]): { from?: Item; to: Pattern } {
    const { space, targets } = this.problem;
    const wanted = targets[target];
    let best: { from: Item; to: Pattern } | undefined;
    let [bestDistance, bestScore] = [Infinity, -Infinity];
    for (const item of this.items.values()) {
      const { combination } = item;
      let distance = 0;
      for (const attribute of this.fixed[target]) if (combination[attribute] !== wanted[attribute]) distance++;
      if (distance === 0 || distance > bestDistance || item.grown > this.steps - TENURE) continue;
      let kept = item.matches;
      let dearer = 0;
      for (const attribute of this.fixed[target]) {
        if (combination[attribute] === wanted[attribute]) continue;
        this.index.narrow(this.kept, kept, attribute, wanted[attribute]);
        kept = this.kept;
        dearer += space.surcharges[attribute][wanted[attribute]] - space.surcharges[attribute][combination[attribute]];
      }
      const score = this.gain(combination, wanted, short) - this.loss(item.matches, kept) - dearer * this.exchangeRate;
      if (
        distance === bestDistance &&
        (score < bestScore || (score === bestScore && best && item.grown >= best.from.grown))
      )
        continue;
      const to = combination.map((code, attribute) => (wanted[attribute] === ANY ? code : wanted[attribute]));
      if (space.oracle.allows(to)) [best, bestDistance, bestScore] = [{ from: item, to }, distance, score];
    }
    return best ?? { to: space.complete(wanted) };
  }

  /** The weight of the short targets that a combination matches only once it has the wanted values. */
  private gain(combination: Pattern, wanted: Pattern, short: readonly number[]): number {
    let gain = 0;
    for (const target of short) {
      const asked = this.problem.targets[target];
      let [before, after] = [true, true];
      for (const attribute of this.fixed[target]) {
        before &&= asked[attribute] === combination[attribute];
        after &&= asked[attribute] === (wanted[attribute] === ANY ? combination : wanted)[attribute];
        if (!after) break;
      }
      if (after && !before) gain += this.weights[target];
    }
    return gain;
  }

  /** The weight of the tight targets that are in `matches` but not in `kept`. */
  private loss(matches: Bits, kept: Bits): number {
    let loss = 0;
    for (let word = 0; word < matches.length; word++) {
      let lost = matches[word] & this.tight[word] & ~kept[word];
      for (; lost !== 0; lost &= lost - 1) loss += this.weights[32 * word + lowestBit(lost)];
    }
    return loss;
  }

  private leastMissed(): Item {
    const lossOf = ({ served, combination }: Item): number => {
      let loss = 0;
      for (const target of served) if (this.surplus[target] <= 0) loss += this.weights[target];
      return loss / this.problem.space.costOf(combination);
    };
    const least = [...this.items.values()]
      .map((item) => ({ item, loss: lossOf(item) }))
      .reduce((best, next) => (next.loss < best.loss ? next : best));
    this.exchangeRate = least.loss;
    return least.item;
  }

  private change(combination: Pattern, rows: number): void {
    const key = combination.join();
    let item = this.items.get(key);
    if (!item) {
      const matches = this.index.matchedBy(combination);
      this.items.set(key, (item = { combination, matches, served: membersOf(matches), rows: 0, grown: 0 }));
    }
    item.rows += rows;
    if (rows > 0) item.grown = this.steps;
    if (item.rows === 0) this.items.delete(key);
    this.cost += rows * this.problem.space.costOf(combination);
    for (const target of item.served) {
      const before = this.surplus[target];
      const after = (this.surplus[target] = before + rows);
      if (after > 0) clearBit(this.tight, target);
      else setBit(this.tight, target);
      if (after < 0) this.short.add(target);
      else if (before < 0) this.short.delete(target);
    }
  }
}
