/** A variable of a covering program: its cost, and the constraints to which each unit of it adds 1. */
export interface Column {
  readonly cost: number;
  readonly constraints: readonly number[];
}

/** A constraint: the sum of these columns is at least `least`. */
export interface Constraint {
  readonly least: number;
  readonly columns: readonly number[];
}

/** A covering program in real numbers that can grow between solves. Both kinds of part are numbered as added. */
export interface LinearProgram {
  addColumns(columns: readonly Column[]): void;
  addConstraints(constraints: readonly Constraint[]): void;
  /** Each column's amount and each constraint's dual price. Undefined if the optimum was not reached in time. */
  solve(seconds: number): { amounts: Float64Array; prices: Float64Array } | undefined;
  dispose(): void;
}

/** An amount from 0 to `most`, each unit of which adds `cost` to what is minimised. */
export interface Variable {
  readonly cost: number;
  readonly most: number;
}

/** Keeps a sum of variables, each times its factor, between two limits. Without factors, each is 1. */
export interface Limit {
  readonly least?: number;
  readonly most?: number;
  readonly variables: readonly number[];
  readonly factors?: readonly number[];
}

export interface Program {
  readonly variables: readonly Variable[];
  readonly limits: readonly Limit[];
}

export interface WholeSearch {
  /** A solution to start from. */
  readonly start: ArrayLike<number>;
  /** The solver may stop once its solution is within this of its own bound, or costs at most `goodEnough`. */
  readonly gap: number;
  readonly goodEnough?: number;
  readonly maxNodes?: number;
  readonly seconds: number;
  readonly onTick: () => void;
}

export interface WholeSolution {
  /** The best that was found, or else the start. */
  readonly amounts: readonly number[];
  /** No solution in whole numbers costs less. */
  readonly bound: number;
}

/** What planning needs of a solver. */
export interface Solver {
  linearProgram(): LinearProgram;
  /** Each variable's amount and each limit's dual price. Undefined if the optimum was not reached in time. */
  solveReal(program: Program, seconds: number): ReturnType<LinearProgram['solve']>;
  solveWhole(program: Program, search: WholeSearch): WholeSolution;
}
