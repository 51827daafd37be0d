import type { Pattern } from '../pattern.js';
import { balancedPlan } from './balanced-plan.js';
import { CombinationSearch } from './combination-search.js';
import { type Batch, type Clock, costOfPlan, type CoverProblem, mergeBatches, remainderOf } from './problem.js';
import { type Prices, Relaxation } from './relaxation.js';
import { RowSwaps } from './row-swaps.js';
import type { Solver } from './solver.js';
import { surplusOf, trimPlan } from './surplus.js';

export interface Optimum {
  readonly plan: readonly Batch[];
  readonly costBound: number;
  readonly rowBound: number;
}

export interface Means {
  readonly solver: Solver;
  readonly clock: Clock;
  readonly deadline: number;
  readonly maxListed?: number;
}

const MAX_LISTED = 20_000;
/** A balanced plan has about this many batches, or more if that is too few for the neediest target. */
const BATCHES_A_PLAN = 1000;
const BATCHES_A_TARGET = 4;
/** Swaps without a cheaper plan before something else is tried. */
const PATIENCE = 20_000;
/** Past these sizes HiGHS overruns its time limit, or its tolerances hide whole rows. */
const MAX_ENTRIES = 1_000_000;
const MAX_ENTRIES_A_SECOND = 200_000;
const MAX_INTEGER_COST = 1e8;

class Optimiser {
  plan: readonly Batch[];
  cost: number;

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
    const relaxation = new Relaxation(this.problem, this.means.solver, this.means.clock);
    let solved: boolean;
    try {
      // Small programs are solved at once, and their solutions have few items. Large ones need a better start.
      solved = this.relax(relaxation, 0.1);
      if (!solved && !this.finished) {
        this.balance();
        this.swapRows(0.2, PATIENCE);
        solved = this.relax(relaxation, 0.5);
      }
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

  /** Takes the bound and the rounded solution of the relaxation. Returns whether it was solved in its share of time. */
  private relax(relaxation: Relaxation, share: number): boolean {
    if (this.finished) return false;
    relaxation.add(this.plan.map(({ combination }) => combination));
    const solved = relaxation.solve(this.after(share));
    if (!solved) relaxation.prove(this.after(share / 3));
    this.raiseBound(relaxation.proved.bound);
    if (relaxation.solution && !this.finished) this.offerRounded(relaxation.solution);
    return solved;
  }

  private get finished(): boolean {
    return this.problem.space.meets(this.cost, this.bound) || this.means.clock() >= this.means.deadline;
  }

  /** The moment at which a share of the time now left is used up. */
  private after(share: number): number {
    const now = this.means.clock();
    return now + share * (this.means.deadline - now);
  }

  private timer(share: number): () => boolean {
    const end = this.after(share);
    return () => this.means.clock() >= end;
  }

  /** Takes a complete plan if it is cheaper. */
  private offer(plan: readonly Batch[]): void {
    const trimmed = trimPlan(this.problem, mergeBatches(plan));
    const cost = costOfPlan(trimmed, this.problem.space);
    if (!this.problem.space.meets(this.cost, cost)) [this.plan, this.cost] = [trimmed, cost];
  }

  /** Rounds a solver's amounts down and plans what then lacks, so that no plan rests on its tolerances. */
  private offerRounded(solution: readonly Batch[]): void {
    const whole = mergeBatches(solution.map((batch) => ({ ...batch, rows: Math.floor(batch.rows + 1e-5) })));
    const rest = remainderOf(
      this.problem,
      surplusOf(this.problem, whole).surplus.map((rows) => -rows),
    );
    this.offer([...whole, ...balancedPlan(rest, 1, this.timer(0.5))]);
  }

  private raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, this.problem.space.roundUp(bound));
  }

  private balance(): void {
    const rows = this.plan.reduce((sum, batch) => sum + batch.rows, 0);
    const neediest = this.problem.deficits.reduce((most, deficit) => Math.max(most, deficit));
    const batchRows = Math.ceil(Math.min(rows / BATCHES_A_PLAN, neediest / BATCHES_A_TARGET));
    this.offer(balancedPlan(this.problem, batchRows, this.timer(0.5)));
  }

  private swapRows(share: number, patience: number): void {
    if (this.finished) return;
    const timeIsUp = this.timer(share);
    const swaps = new RowSwaps(this.problem, this.plan);
    let { plan, cost } = this;
    while (!this.problem.space.meets(cost, this.bound)) {
      const cheaper = swaps.findCheaper(cost, (steps) => steps > patience || timeIsUp());
      if (!cheaper) break;
      [plan, cost] = [cheaper, costOfPlan(cheaper, this.problem.space)];
    }
    if (plan !== this.plan) this.offer(plan);
  }

  /**
   * Every combination that a cheaper plan could use, or undefined if they are too many. A plan costs the bound plus
   * at least what each of its rows costs beyond its worth at the proved prices, which rules most combinations out.
   */
  private listPromising({ prices, bound }: Prices): Pattern[] | undefined {
    const { space, targets } = this.problem;
    const { maxListed = MAX_LISTED } = this.means;
    const floor = bound - (this.cost - space.costStep) - 1e-6 - 1e-12 * this.cost;
    const timeIsUp = this.timer(0.2);
    const listed: Pattern[] = [];
    const limit = new CombinationSearch(space, targets, prices).explore({
      price: 1,
      floor,
      visit: (pattern) => {
        listed.push(space.complete(pattern));
        return floor;
      },
      exhausted: () => listed.length > maxListed || timeIsUp(),
    });
    return limit > floor || listed.length > maxListed ? undefined : listed;
  }

  /** The solver's bound holds for all plans only if `exhaustive`: no cheaper plan could use another combination. */
  private solveWhole(combinations: readonly Pattern[], exhaustive: boolean, share: number): void {
    const { space, deficits } = this.problem;
    const batches = [...this.plan, ...combinations.map((combination) => ({ combination, rows: 0 }))];
    const { served } = surplusOf(this.problem, batches);
    const seconds = this.after(share) - this.means.clock();
    const entries = served.reduce((sum, { length }) => sum + length, 0);
    if (this.cost > MAX_INTEGER_COST || entries > Math.min(MAX_ENTRIES, MAX_ENTRIES_A_SECOND * seconds)) return;
    const { amounts, bound } = this.means.solver.solveWhole({
      columns: batches.map(({ combination }, at) => ({ cost: space.costOf(combination), constraints: served[at] })),
      least: deficits,
      start: batches.map(({ rows }) => rows),
      gap: 0.99 * space.costStep,
      goodEnough: this.bound + space.costStep / 2,
      seconds,
      onTick: this.means.clock,
    });
    this.offerRounded(batches.map(({ combination }, at) => ({ combination, rows: amounts[at] })));
    if (exhaustive) this.raiseBound(Math.min(bound - 1e-6, this.cost));
  }
}

/** Where costs differ, the bound on rows needs a relaxation of its own. It gets a tenth of the time. */
function rowBoundOf(problem: CoverProblem, start: Optimum, { solver, clock, deadline }: Means): number {
  const space = problem.space.withoutCosts();
  const relaxation = new Relaxation({ ...problem, space }, solver, clock);
  try {
    relaxation.add(start.plan.map(({ combination }) => combination));
    relaxation.solve(0.9 * clock() + 0.1 * deadline);
    return Math.max(start.rowBound, space.roundUp(relaxation.proved.bound));
  } finally {
    relaxation.dispose();
  }
}

/** Improves a complete plan and its bounds until they meet or the time is up. */
export function fewestRows(problem: CoverProblem, start: Optimum, means: Means): Optimum {
  const rowBound = problem.space.costed.length > 0 ? rowBoundOf(problem, start, means) : undefined;
  const optimiser = new Optimiser(problem, start.plan, start.costBound, means);
  optimiser.run();
  const { plan, bound } = optimiser;
  return { plan, costBound: bound, rowBound: rowBound ?? Math.round(bound / problem.space.baseCost) };
}
