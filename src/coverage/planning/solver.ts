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

export interface IntegerProgram {
  readonly columns: readonly Column[];
  readonly least: readonly number[];
  /** A solution to start from. */
  readonly start: readonly number[];
  /** The solver may stop once its solution is within this of its own bound, or costs at most `goodEnough`. */
  readonly gap: number;
  readonly goodEnough: number;
  readonly seconds: number;
  readonly onTick: () => void;
}

/** What planning needs of a solver. */
export interface Solver {
  linearProgram(): LinearProgram;
  /** The best amounts found, and a cost that no solution in whole numbers is below. */
  solveWhole(program: IntegerProgram): { amounts: ArrayLike<number>; bound: number };
}
