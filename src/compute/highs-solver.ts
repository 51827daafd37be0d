import highsPackage, { type Highs, type Model, type SparseMatrix } from 'highs';
import type {
  Column,
  Constraint,
  LinearProgram,
  Program,
  Solver,
  WholeSearch,
  WholeSolution,
} from '../coverage/planning/solver.js';

const DUAL_SIMPLEX = 1;
const PRIMAL_SIMPLEX = 4;

/** A matrix of ones, from the positions of the ones in each of its columns ("csc") or rows ("csr"). */
function onesAt(format: 'csc' | 'csr', lines: readonly (readonly number[])[], across: number): SparseMatrix {
  const starts = new Int32Array(lines.length + 1);
  lines.forEach((line, at) => (starts[at + 1] = starts[at] + line.length));
  const indices = new Int32Array(starts[lines.length]);
  lines.forEach((line, at) => indices.set(line, starts[at]));
  const [numCols, numRows] = format === 'csc' ? [lines.length, across] : [across, lines.length];
  return { format, numCols, numRows, starts, indices, values: new Float64Array(indices.length).fill(1) };
}

class HighsProgram implements LinearProgram {
  private readonly model: Model;
  private addedConstraints = false;

  constructor(private readonly highs: Highs) {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: 'off' });
  }

  addColumns(columns: readonly Column[]): void {
    if (columns.length === 0) return;
    this.model.addCols({
      cost: Float64Array.from(columns, ({ cost }) => cost),
      lower: new Float64Array(columns.length),
      upper: new Float64Array(columns.length).fill(this.highs.infinity),
      matrix: onesAt(
        'csc',
        columns.map(({ constraints }) => constraints),
        this.model.getDimensions().numRows,
      ),
    });
  }

  addConstraints(constraints: readonly Constraint[]): void {
    if (constraints.length === 0) return;
    this.addedConstraints = true;
    this.model.addRows({
      lower: Float64Array.from(constraints, ({ least }) => least),
      upper: new Float64Array(constraints.length).fill(this.highs.infinity),
      matrix: onesAt(
        'csr',
        constraints.map(({ columns }) => columns),
        this.model.getDimensions().numCols,
      ),
    });
  }

  solve(seconds: number): ReturnType<LinearProgram['solve']> {
    // The last basis stays primal feasible when columns are added, and dual feasible when constraints are.
    this.model.options.set({ simplex_strategy: this.addedConstraints ? DUAL_SIMPLEX : PRIMAL_SIMPLEX });
    this.addedConstraints = false;
    return this.solveReal(seconds);
  }

  load({ variables, limits }: Program): void {
    const { infinity } = this.highs;
    const none = variables.map(() => []);
    this.model.addCols({
      cost: Float64Array.from(variables, ({ cost }) => cost),
      lower: new Float64Array(variables.length),
      upper: Float64Array.from(variables, ({ most }) => Math.min(most, infinity)),
      matrix: onesAt('csc', none, 0),
    });
    const lines = limits.map((limit) => limit.variables);
    const matrix = onesAt('csr', lines, variables.length);
    limits.forEach(({ factors }, at) => factors && matrix.values.set(factors, matrix.starts[at]));
    this.model.addRows({
      lower: Float64Array.from(limits, ({ least }) => least ?? -infinity),
      upper: Float64Array.from(limits, ({ most }) => most ?? infinity),
      matrix,
    });
  }

  solveReal(seconds: number): ReturnType<LinearProgram['solve']> {
    this.limitTime(seconds);
    if (this.model.run().modelStatus !== this.highs.constants.modelStatus.optimal) return undefined;
    const { colValue, rowDual } = this.model.getSolution();
    return { amounts: colValue, prices: rowDual };
  }

  solveWhole({ start, gap, goodEnough, maxNodes, seconds, onTick }: WholeSearch): WholeSolution {
    const { model } = this;
    const { callbackType, modelStatus, solutionStatus, variableType } = this.highs.constants;
    const integer = Array.from(start, () => variableType.integer);
    model.changeColsIntegrality({ kind: 'range', from: 0, to: start.length - 1 }, integer);
    model.setSolution({ colValue: Float64Array.from(start) });
    model.options.set({ mip_rel_gap: 0, mip_abs_gap: gap });
    if (goodEnough !== undefined) model.options.set({ objective_target: goodEnough });
    if (maxNodes !== undefined) model.options.set({ mip_max_nodes: maxNodes });
    // Neither heeds the time limit, and the start makes the second needless.
    model.options.set({ mip_detect_symmetry: false, mip_heuristic_run_feasibility_jump: false });
    this.limitTime(seconds);
    const ended = model.run({ [callbackType.mipInterrupt]: () => void onTick() }).modelStatus;
    const sound: number[] = [modelStatus.optimal, modelStatus.objectiveTarget, modelStatus.timeLimit];
    const solved = model.info.get('primal_solution_status') === solutionStatus.feasible;
    const bound = Number(model.info.get('mip_dual_bound'));
    return {
      amounts: Array.from(solved ? model.getSolution().colValue : start, (amount) => Math.max(0, Math.round(amount))),
      bound: sound.includes(ended) && Number.isFinite(bound) ? bound : -Infinity,
    };
  }

  dispose(): void {
    this.model.dispose();
  }

  private limitTime(seconds: number): void {
    this.model.zeroAllClocks();
    this.model.options.set({ time_limit: Math.max(seconds, 1e-3) });
  }
}

// The package declares its types as CommonJS, where the default export would be one level down.
const loadHighs = highsPackage as unknown as typeof highsPackage.default;

let loading: Promise<Highs> | undefined;

/** HiGHS, compiled to WebAssembly. It is loaded once, and prints nothing. */
export async function highsSolver(): Promise<Solver> {
  const highs = await (loading ??= loadHighs({ print: () => undefined, printErr: () => undefined }));
  function solving<Solution>(program: Program, solve: (model: HighsProgram) => Solution): Solution {
    const model = new HighsProgram(highs);
    try {
      model.load(program);
      return solve(model);
    } finally {
      model.dispose();
    }
  }
  return {
    linearProgram: () => new HighsProgram(highs),
    solveReal: (program, seconds) => solving(program, (model) => model.solveReal(seconds)),
    solveWhole: (program, search) => solving(program, (model) => model.solveWhole(search)),
  };
}
