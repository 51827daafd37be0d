import { ANY, type Pattern } from '../pattern.js';
import type { Oracle } from '../statuses/oracle.js';

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

/** The greatest common divisor of amounts that have at most three decimals, or else 0. */
function commonStep(amounts: readonly number[]): number {
  const thousandths = amounts.map((amount) => Math.round(amount * 1000));
  const exact = amounts.every((amount, at) => Math.abs(amount - thousandths[at] / 1000) <= 1e-14 * amount);
  return exact ? thousandths.reduce(gcd) / 1000 : 0;
}

/** The rows that could be collected: which are valid, and what each costs. */
export class RowSpace {
  /** Each attribute's codes: the cheapest first, and of those the commonest. */
  readonly preferred: readonly (readonly number[])[];
  /** What each value costs beyond the cheapest of its attribute. */
  readonly surcharges: readonly (readonly number[])[];
  /** The attributes whose values differ in cost. */
  readonly costed: readonly number[];
  /** No row costs less. */
  readonly baseCost: number;
  /** Every plan costs a whole multiple of this; 0 where no such step is known. */
  readonly costStep: number;

  constructor(
    readonly oracle: Oracle,
    private readonly valueRows: readonly (readonly number[])[],
    private readonly costs: readonly (readonly number[])[] = valueRows.map((values) => values.map(() => 0)),
  ) {
    this.preferred = costs.map((cost, at) =>
      [...cost.keys()].sort((a, b) => cost[a] - cost[b] || valueRows[at][b] - valueRows[at][a]),
    );
    const least = costs.map((cost, at) => cost[this.preferred[at][0]]);
    this.surcharges = costs.map((values, at) => values.map((cost) => cost - least[at]));
    this.costed = [...costs.keys()].filter((at) => this.surcharges[at].some((surcharge) => surcharge > 0));
    this.baseCost = least.reduce((sum, cost) => sum + cost, 1);
    this.costStep = this.costed.length > 0 ? commonStep([this.baseCost, ...this.surcharges.flat()]) : this.baseCost;
  }

  /** The same rows, each at a cost of 1. */
  withoutCosts(): RowSpace {
    return new RowSpace(this.oracle, this.valueRows);
  }

  /** The rows that another oracle allows, at the same costs. */
  under(oracle: Oracle): RowSpace {
    return oracle === this.oracle ? this : new RowSpace(oracle, this.valueRows, this.costs);
  }

  /** No row that matches the pattern costs less. Exact where it sets every costed attribute. */
  costOf(pattern: Pattern): number {
    let cost = this.baseCost;
    for (const attribute of this.costed)
      if (pattern[attribute] !== ANY) cost += this.surcharges[attribute][pattern[attribute]];
    return cost;
  }

  /** Raises a lower bound to the next cost that a plan can have, after allowing for floating-point error in it. */
  roundUp(bound: number): number {
    const step = this.costStep;
    return step > 0 ? Math.max(0, Math.ceil((bound / step) * (1 - 1e-13) - 1e-6)) * step : bound;
  }

  /** Whether a plan of this cost is as good as the bound lets any be. */
  meets(cost: number, bound: number): boolean {
    return cost <= bound + (this.costStep > 0 ? this.costStep / 2 : 2e-6 * bound);
  }

  /** A valid combination that matches a feasible pattern. Where that has X it has the values of `like`, or preferred ones. */
  complete(pattern: Pattern, like?: Pattern): Pattern {
    const combination = [...pattern];
    for (const attribute of [...this.costed, ...pattern.keys()]) {
      if (combination[attribute] !== ANY) continue;
      if (like) combination[attribute] = like[attribute];
      if (!like || !this.oracle.stillAllows(combination, attribute)) this.choose(combination, attribute);
    }
    return combination;
  }

  /** Gives an attribute of a feasible pattern the most preferred value that keeps it feasible. */
  choose(pattern: number[], attribute: number): void {
    for (const code of this.preferred[attribute]) {
      pattern[attribute] = code;
      if (this.oracle.stillAllows(pattern, attribute)) return;
    }
    throw new Error('An infeasible pattern cannot be completed.');
  }
}
