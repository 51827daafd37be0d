import type { Pattern } from '../pattern.js';
import { Climber } from './climber.js';
import { CombinationSearch } from './combination-search.js';
import type { Clock, Means } from './means.js';
import type { Batch, CoverProblem } from './problem.js';
import type { LinearProgram } from './solver.js';
import { type Bits, hasBit, membersOf, TargetIndex } from './target-index.js';

/** Reduced costs within this of 0 are the solver's noise. */
const TOLERANCE = 1e-6;
/** Few, since a constraint that turns out not to bind slows every later solve. */
const CONSTRAINTS_A_ROUND = 50;
const COLUMNS_A_ROUND = 40;
const MOVES = 25;

/** Prices for the targets' rows at which no valid combination is worth more than it costs. */
export interface Prices {
  readonly prices: Float64Array;
  /** What the lacking rows come to at these prices, and so what any plan costs at least. */
  readonly bound: number;
}

/**
 * Scales any weights down until they are proved to be `Prices`, and passes on the combinations that were worth more
 * than they cost. The proof is this search alone: it does not rest on the solver, nor on the search finishing.
 */
export function provePrices(
  { space, targets, deficits }: CoverProblem,
  weights: Float64Array,
  exhausted: () => boolean,
  onBargain?: (combination: Pattern) => void,
): Prices {
  const weighed = [...targets.keys()].filter((target) => weights[target] > 0);
  if (weighed.length === 0) return { prices: weights, bound: 0 };
  const search = new CombinationSearch(
    space,
    weighed.map((target) => targets[target]),
    weighed.map((target) => weights[target]),
  );
  let nodes = 0;
  const excess = search.explore({
    price: 1,
    floor: 1e-11 * space.baseCost,
    visit: (pattern, worth) => {
      if (worth > TOLERANCE) onBargain?.(space.complete(pattern));
      return worth + 1e-11 * space.baseCost;
    },
    exhausted: () => ++nodes % 64 === 0 && exhausted(),
  });
  const prices = weights.map((weight) => weight / (1 + excess / space.baseCost));
  return { prices, bound: prices.reduce((sum, price, target) => sum + price * deficits[target], 0) };
}

/**
 * The program in real numbers, by column generation. It starts with the combinations of a complete plan and takes in
 * those that the dual prices favour. Targets join it only once a solution leaves them short.
 */
export class Relaxation {
  /** The latest solution that gives every target enough. Its rows are fractions. */
  solution: Batch[] | undefined;
  /** The prices with the best bound so far. */
  proved: Prices;
  readonly combinations: Pattern[] = [];
  private readonly matches: Bits[] = [];
  private readonly known = new Set<string>();
  /** The targets that are constraints, in the program's order. */
  private readonly constrained: number[] = [];
  private readonly program: LinearProgram;
  private readonly index: TargetIndex;
  private readonly climber: Climber;
  private readonly clock: Clock;
  private weights: Float64Array;

  constructor(
    private readonly problem: CoverProblem,
    { solver, clock }: Means,
  ) {
    this.clock = clock;
    this.index = new TargetIndex(problem.targets);
    this.climber = new Climber(problem);
    this.weights = new Float64Array(problem.targets.length);
    this.proved = { prices: this.weights, bound: 0 };
    this.program = solver.linearProgram();
  }

  /** Returns how many of the combinations were new. */
  add(combinations: readonly Pattern[]): number {
    const fresh = combinations.flatMap((combination) => {
      const matches = this.index.matchedBy(combination);
      const cost = this.problem.space.costOf(combination);
      if (this.known.size === this.known.add(`${cost} ${matches.join()}`).size) return [];
      this.combinations.push(combination);
      this.matches.push(matches);
      return { cost, constraints: [...this.constrained.keys()].filter((at) => hasBit(matches, this.constrained[at])) };
    });
    this.program.addColumns(fresh);
    return fresh.length;
  }

  /** Makes constraints of targets that are not yet. */
  constrain(targets: readonly number[]): void {
    for (const target of targets) this.constrained.push(target);
    this.program.addConstraints(
      targets.map((target) => ({
        least: this.problem.deficits[target],
        columns: [...this.matches.keys()].filter((column) => hasBit(this.matches[column], target)),
      })),
    );
  }

  /** Returns whether it reached the optimum in time. */
  solve(deadline: number): boolean {
    if (this.constrained.length === 0) this.constrainShortTargets([]);
    while (this.clock() < deadline) {
      const solved = this.program.solve(deadline - this.clock());
      if (!solved) break;
      this.weights = new Float64Array(this.weights.length);
      this.constrained.forEach((target, at) => (this.weights[target] = Math.max(0, solved.prices[at])));
      const used = [...solved.amounts.keys()].filter((column) => solved.amounts[column] > 1e-9);
      if (this.constrainShortTargets(used.map((column) => [column, solved.amounts[column]]))) continue;
      this.solution = used.map((column) => ({ combination: this.combinations[column], rows: solved.amounts[column] }));
      if (this.add(this.climbForBargains(used)) > 0) continue;
      if (this.add(this.prove(deadline)) === 0) return this.clock() < deadline;
    }
    return false;
  }

  /** Improves the bound from the latest dual prices, and returns the combinations that they favour. */
  prove(deadline: number): Pattern[] {
    const bargains: Pattern[] = [];
    const proved = provePrices(
      this.problem,
      this.weights,
      () => this.clock() > deadline,
      (found) => bargains.push(found),
    );
    if (proved.bound > this.proved.bound) this.proved = proved;
    return bargains;
  }

  dispose(): void {
    this.program.dispose();
  }

  private constrainShortTargets(amounts: readonly (readonly [column: number, rows: number])[]): boolean {
    const { deficits } = this.problem;
    const lacking = [...deficits];
    for (const [column, rows] of amounts) for (const target of membersOf(this.matches[column])) lacking[target] -= rows;
    for (const target of this.constrained) lacking[target] = 0;
    const short = [...lacking.keys()]
      .filter((target) => lacking[target] > TOLERANCE)
      .sort((a, b) => lacking[b] - lacking[a])
      .slice(0, Math.max(CONSTRAINTS_A_ROUND, this.constrained.length / 8));
    this.constrain(short);
    return short.length > 0;
  }

  private climbForBargains(used: readonly number[]): Pattern[] {
    const starts = Math.min(used.length, COLUMNS_A_ROUND);
    return Array.from({ length: starts }, (_, at) => {
      const start = used[(this.combinations.length + Math.floor((at * used.length) / starts)) % used.length];
      return this.climber.climb(this.combinations[start], this.weights, MOVES);
    }).flatMap(({ combination, ratio }) => (ratio > 1 + TOLERANCE ? [combination] : []));
  }
}

/** Solves the relaxation as far as the time allows, from the combinations of a complete plan. */
export function relax(
  problem: CoverProblem,
  combinations: readonly Pattern[],
  means: Means,
  likelyBinding: readonly number[] = [],
): Pick<Relaxation, 'proved' | 'solution'> & { solved: boolean } {
  const relaxation = new Relaxation(problem, means);
  try {
    relaxation.add(combinations);
    relaxation.constrain(likelyBinding);
    const solved = relaxation.solve(means.deadline);
    return { solved, proved: relaxation.proved, solution: relaxation.solution };
  } finally {
    relaxation.dispose();
  }
}
