import type { Program, Solver, WholeSearch, WholeSolution } from './solver.js';

/** Seconds since any fixed moment. */
export type Clock = () => number;

/** What one step of planning may use. */
export interface Means {
  readonly solver: Solver;
  readonly clock: Clock;
  /** When to settle for the best so far. Infinity where `greedy`. */
  readonly deadline: number;
  /** Only the quick methods, with a fixed allowance of work, so that the plan is the same on any machine. */
  readonly greedy: boolean;
  /** The most combinations that an integer program may list. */
  readonly maxListed: number;
  /** For work without which there is no plan, with the share of it done. Fails once the time limit cannot be kept. */
  readonly persist: (share: number) => void;
}

/** Past these sizes HiGHS overruns its time limit. */
const MAX_ENTRIES = 1_000_000;
const MAX_ENTRIES_A_SECOND = 50_000;
/** Past this, the solver's tolerances hide whole rows. */
export const MAX_INTEGER_COST = 1e8;

export const secondsLeft = ({ clock, deadline }: Means): number => deadline - clock();

export const timeIsUp = (means: Means): boolean => secondsLeft(means) <= 0;

/** Whether more than the quick methods may be tried. */
export const canSearch = (means: Means): boolean => !means.greedy && !timeIsUp(means);

/** The same means until a share of the time now left is used up, or `mostSeconds` have passed. */
export function shareOf(means: Means, share: number, mostSeconds = Infinity): Means {
  if (means.greedy) return means;
  const now = means.clock();
  return { ...means, deadline: now + Math.min(share * (means.deadline - now), mostSeconds) };
}

export const entriesWithin = (means: Means): number => Math.min(MAX_ENTRIES, MAX_ENTRIES_A_SECOND * secondsLeft(means));

/** Undefined where the program is too large for the time left. */
export function solveWhole(
  program: Program,
  search: Omit<WholeSearch, 'seconds' | 'onTick'>,
  means: Means,
): WholeSolution | undefined {
  const entries = program.limits.reduce((sum, { variables }) => sum + variables.length, 0);
  if (means.greedy || entries === 0 || entries > entriesWithin(means)) return undefined;
  return means.solver.solveWhole(program, { ...search, seconds: secondsLeft(means), onTick: means.clock });
}
