import type { Pattern } from '../pattern.js';
import { balancedPlan } from './balanced-plan.js';
import { cheapBounds } from './cheap-bound.js';
import { greedyPlan } from './greedy.js';
import { listCombinations } from './list-combinations.js';
import { canSearch, entriesWithin, MAX_INTEGER_COST, type Means, shareOf, solveWhole, timeIsUp } from './means.js';
import { Menu } from './menu.js';
import { narrowBound } from './narrow-bound.js';
import {
  type Batch,
  costOfPlan,
  type CoverProblem,
  mergeBatches,
  type Optimum,
  rowsOfPlan,
  withoutImpliedTargets,
} from './problem.js';
import { type Prices, relax, Relaxation } from './relaxation.js';
import { MOVABLE_ROWS, RowSwaps } from './row-swaps.js';
import { remainderAfter, trimPlan } from './surplus.js';

/** A balanced plan has about this many batches, or more if that is too few for the neediest target. */
const BATCHES_A_PLAN = 1000;
const BATCHES_A_TARGET = 4;
/** Rows times targets. Between this and too many rows to swap, swaps get as far in less time. */
const QUICKLY_BALANCED = 5e6;
/** Swaps take time in step with the rows that they started from, so they start afresh once this share is left. */
const SHRUNK = 0.6;
/** Enough for a small problem, whose plan is then never worse than the greedy one, however short the limit. */
const LEAST_GREEDY_SECONDS = 0.25;
/** Up to this many targets, the relaxation is often solved in a second or two. */
const OFTEN_SOLVED = 5000;
/** Swaps without a cheaper plan before something else is tried. */
const PATIENCE = 20_000;

class Optimiser {
  plan: readonly Batch[];
  cost: number;
  /** Kept between rounds, with what it has learnt, until another step finds a cheaper plan. */
  private swaps: RowSwaps | undefined;

  constructor(
    private readonly problem: CoverProblem,
    plan: readonly Batch[],
    public bound: number,
    private readonly means: Means,
  ) {
    this.plan = trimPlan(problem, plan);
    this.cost = costOfPlan(this.plan, problem.space);
  }

  run(): void {
    if (this.finished) return;
    const relaxation = new Relaxation(this.problem, this.means);
    let solved: boolean;
    try {
      // Small programs are solved at once, and their solutions have few items. Large ones need a better start.
      solved = this.relax(relaxation, this.problem.targets.length <= OFTEN_SOLVED ? 0.12 : 0.03);
      if (!solved && !this.finished) solved = this.startLarge(relaxation);
    } finally {
      relaxation.dispose();
    }
    for (let patience = PATIENCE; !this.finished; patience *= 4) {
      this.swapRows(solved ? 0.3 : 1, solved ? patience : Infinity);
      if (this.finished) return;
      const listed = this.listPromising(relaxation.proved);
      if (listed || patience === PATIENCE)
        this.solveWhole(listed ?? relaxation.combinations, listed !== undefined, patience === PATIENCE ? 0.2 : 0.6);
    }
  }

  /** Gets near the optimum without the relaxation, and then tries that again. Returns whether it was solved. */
  private startLarge(relaxation: Relaxation): boolean {
    const rows = rowsOfPlan(this.plan);
    if (rows > MOVABLE_ROWS || rows * this.problem.targets.length < QUICKLY_BALANCED) this.balance();
    this.swapRows(0.25, PATIENCE);
    if (this.finished) return false;
    const narrowing = shareOf(this.means, 0.4);
    if (this.swaps) this.raiseBound(narrowBound(this.problem, this.plan, this.swaps.struggles, narrowing));
    return !timeIsUp(narrowing) && this.relax(relaxation, 0.5);
  }

  /** Takes the bound and the rounded solution of the relaxation. Returns whether it was solved in its share of time. */
  private relax(relaxation: Relaxation, share: number): boolean {
    if (this.finished) return false;
    relaxation.add(this.plan.map(({ combination }) => combination));
    const solved = relaxation.solve(shareOf(this.means, share).deadline);
    if (!solved && !this.finished) relaxation.prove(shareOf(this.means, share / 3).deadline);
    this.raiseBound(relaxation.proved.bound);
    if (relaxation.solution && !this.finished) this.offerRounded(relaxation.solution);
    return solved;
  }

  private get finished(): boolean {
    return this.problem.space.meets(this.cost, this.bound) || timeIsUp(this.means);
  }

  private timer(share: number): () => boolean {
    const means = shareOf(this.means, share);
    return () => timeIsUp(means);
  }

  /** Takes a complete plan if it is cheaper. */
  private offer(plan: readonly Batch[]): void {
    const trimmed = trimPlan(this.problem, mergeBatches(plan));
    const cost = costOfPlan(trimmed, this.problem.space);
    if (!this.problem.space.meets(this.cost, cost)) [this.plan, this.cost, this.swaps] = [trimmed, cost, undefined];
  }

  /** Rounds a solver's amounts down and plans what then lacks, so that no plan rests on its tolerances. */
  private offerRounded(solution: readonly Batch[]): void {
    const whole = mergeBatches(solution.map((batch) => ({ ...batch, rows: Math.floor(batch.rows + 1e-5) })));
    this.offer([...whole, ...balancedPlan(remainderAfter(this.problem, whole), 1, this.timer(0.5))]);
  }

  private raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, this.problem.space.roundUp(bound));
  }

  private balance(): void {
    const neediest = this.problem.deficits.reduce((most, deficit) => Math.max(most, deficit));
    const batchRows = Math.ceil(Math.min(rowsOfPlan(this.plan) / BATCHES_A_PLAN, neediest / BATCHES_A_TARGET));
    this.offer(balancedPlan(this.problem, batchRows, this.timer(0.5)));
  }

  private swapRows(share: number, patience: number): void {
    if (this.finished || !RowSwaps.canImprove(this.problem)) return;
    const isOver = this.timer(share);
    let swaps = this.swaps ?? new RowSwaps(this.problem, this.plan);
    let { plan, cost } = this;
    let startingCost = cost;
    while (!this.problem.space.meets(cost, this.bound)) {
      const cheaper = swaps.findCheaper(cost, (steps) => steps > patience || isOver());
      if (!cheaper) break;
      [plan, cost] = [cheaper, costOfPlan(cheaper, this.problem.space)];
      if (cost < SHRUNK * startingCost && !isOver()) [swaps, startingCost] = [new RowSwaps(this.problem, plan), cost];
    }
    if (plan !== this.plan) this.offer(plan);
    this.swaps = swaps;
  }

  /**
   * Every combination that a cheaper plan could use, or undefined if they are too many. A plan costs the bound plus
   * at least what each of its rows costs beyond its worth at the proved prices, which rules most combinations out.
   */
  private listPromising({ prices, bound }: Prices): Pattern[] | undefined {
    const floor = bound - (this.cost - this.problem.space.costStep) - 1e-6 - 1e-12 * this.cost;
    return listCombinations(this.problem, shareOf(this.means, 0.2), prices, floor);
  }

  /** The solver's bound holds for all plans only if `exhaustive`: no cheaper plan could use another combination. */
  private solveWhole(combinations: readonly Pattern[], exhaustive: boolean, share: number): void {
    if (this.cost > MAX_INTEGER_COST) return;
    const { costStep } = this.problem.space;
    const means = shareOf(this.means, share);
    const offers = [...this.plan, ...combinations.map((combination) => ({ combination }))];
    const menu = Menu.within(this.problem, offers, entriesWithin(means), means);
    if (!menu) return;
    const search = { start: menu.amountsOf(this.plan), gap: 0.99 * costStep, goodEnough: this.bound + costStep / 2 };
    const solution = solveWhole(menu.coverProgram(), search, means);
    if (!solution) return;
    this.offerRounded(menu.batchesOf(solution.amounts));
    if (exhaustive) this.raiseBound(Math.min(solution.bound - 1e-6, this.cost));
  }
}

/** Prices at which no valid row is worth more than one row. */
export function rowPricesOf(problem: CoverProblem, means: Means, plan = greedyPlan(problem, { work: 0 })): Prices {
  const combinations = plan.map(({ combination }) => combination);
  return relax({ ...problem, space: problem.space.withoutCosts() }, combinations, means).proved;
}

/** Completes a plan from any valid rows, and improves it and its bounds until they meet or the time is up. */
export function fewestRows(whole: CoverProblem, means: Means, begun: readonly Batch[] = []): Optimum {
  const bounds = cheapBounds(whole);
  const searchEnd = Math.max(shareOf(means, 0.03).deadline, means.clock() + LEAST_GREEDY_SECONDS);
  const rest = greedyPlan(remainderAfter(whole, begun), {
    hurried: () => means.clock() >= searchEnd,
    onProgress: means.persist,
  });
  const plan = mergeBatches([...begun, ...rest]);
  const start = { plan, ...bounds };
  if (means.greedy && begun.length === 0) return start;
  if (plan.length === 0 || !canSearch(means)) return { ...start, plan: trimPlan(whole, plan) };

  const problem = withoutImpliedTargets(whole);
  const { space } = problem;
  // Where costs differ, the bound on rows needs a relaxation of its own.
  const rowPrices = space.costed.length > 0 ? rowPricesOf(problem, shareOf(means, 0.1), plan) : undefined;
  const optimiser = new Optimiser(problem, plan, start.costBound, means);
  optimiser.run();
  const rowBound = space
    .withoutCosts()
    .roundUp(rowPrices ? rowPrices.bound : Math.round(optimiser.bound / space.baseCost));
  return { plan: optimiser.plan, costBound: optimiser.bound, rowBound: Math.max(start.rowBound, rowBound) };
}
