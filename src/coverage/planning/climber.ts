import { ANY, type Pattern } from '../pattern.js';
import { type CoverProblem, fixedAttributesOf } from './problem.js';
import type { RowSpace } from './row-space.js';
import { TargetIndex } from './target-index.js';

/** A changed attribute stays as it is for this many moves, or up to twice as many. */
const TENURE = 2;

/** Tabu search for a valid combination that matches much weight for its cost. Quick, but it proves nothing. */
export class Climber {
  private readonly space: RowSpace;
  private readonly targets: readonly Pattern[];
  private readonly fixed: readonly (readonly number[])[];
  private readonly index: TargetIndex;
  private readonly movable: readonly number[];
  /** For each target, how many of its values the combination misses, and the sum of those attributes. */
  private readonly misses: Int32Array;
  private readonly missed: Int32Array;
  /** By attribute and code: the weight of the targets that ask for the value and have all their other values. */
  private readonly stakes: Float64Array[];
  private readonly combination: number[] = [];
  private weights: Float64Array = new Float64Array();
  private matched = 0;

  constructor({ space, targets }: CoverProblem) {
    this.space = space;
    this.targets = targets;
    this.fixed = targets.map(fixedAttributesOf);
    this.index = new TargetIndex(targets);
    this.movable = [...new Set([...space.costed, ...this.fixed.flat()])];
    this.misses = new Int32Array(targets.length);
    this.missed = new Int32Array(targets.length);
    this.stakes = space.preferred.map((codes) => new Float64Array(codes.length));
  }

  /** The best combination met on a walk from a valid one, and the weight that it matches per unit of cost. */
  climb(start: Pattern, weights: Float64Array, moves: number): { combination: Pattern; ratio: number } {
    const { space, combination, stakes } = this;
    this.reset(start, weights);
    let best = { combination: start, ratio: this.matched / space.costOf(start) };
    const frozenUntil = combination.map(() => 0);
    for (let move = 0; move < moves; move++) {
      const cost = space.costOf(combination);
      let [chosenAttribute, chosenCode, chosenRatio] = [ANY, ANY, -Infinity];
      for (const attribute of this.movable) {
        const held = combination[attribute];
        const [stake, surcharge] = [stakes[attribute], space.surcharges[attribute]];
        for (let code = 0; code < stake.length; code++) {
          const ratio = (this.matched - stake[held] + stake[code]) / (cost - surcharge[held] + surcharge[code]);
          if (code === held || ratio <= chosenRatio) continue;
          if (move < frozenUntil[attribute] && ratio <= best.ratio * (1 + 1e-9)) continue;
          combination[attribute] = code;
          if (space.oracle.stillAllows(combination, attribute)) {
            [chosenAttribute, chosenCode, chosenRatio] = [attribute, code, ratio];
          }
          combination[attribute] = held;
        }
      }
      if (chosenAttribute === ANY) break;
      this.change(chosenAttribute, chosenCode);
      frozenUntil[chosenAttribute] = move + 1 + TENURE + ((move * 7 + chosenAttribute) % (TENURE + 1));
      if (chosenRatio > best.ratio * (1 + 1e-9)) best = { combination: [...combination], ratio: chosenRatio };
    }
    return best;
  }

  private reset(start: Pattern, weights: Float64Array): void {
    this.combination.splice(0, Infinity, ...start);
    this.weights = weights;
    this.matched = 0;
    for (const stake of this.stakes) stake.fill(0);
    for (let target = 0; target < weights.length; target++) {
      if (weights[target] === 0) continue;
      this.misses[target] = this.missed[target] = 0;
      for (const attribute of this.fixed[target]) {
        if (this.targets[target][attribute] === start[attribute]) continue;
        this.misses[target]++;
        this.missed[target] += attribute;
      }
      this.tally(target, weights[target]);
    }
  }

  private change(attribute: number, code: number): void {
    this.shift(attribute, this.combination[attribute], 1);
    this.shift(attribute, code, -1);
    this.combination[attribute] = code;
  }

  /** Adds a miss to the targets that ask for a value, or takes one away. */
  private shift(attribute: number, code: number, misses: 1 | -1): void {
    for (const target of this.index.asking[attribute].get(code) ?? []) {
      const weight = this.weights[target];
      if (weight === 0) continue;
      this.tally(target, -weight);
      this.misses[target] += misses;
      this.missed[target] += misses * attribute;
      this.tally(target, weight);
    }
  }

  private tally(target: number, weight: number): void {
    if (this.misses[target] === 0) {
      this.matched += weight;
      for (const attribute of this.fixed[target]) this.stakes[attribute][this.targets[target][attribute]] += weight;
    } else if (this.misses[target] === 1) {
      const attribute = this.missed[target];
      this.stakes[attribute][this.targets[target][attribute]] += weight;
    }
  }
}
