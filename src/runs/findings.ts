import { badInput, limitExceeded } from '../coverage/errors.js';
import { parentsOf, type PatternState, stateOf } from '../coverage/pattern-state.js';
import { ANY, type Pattern, requireAttribute } from '../coverage/pattern.js';
import { coverageIn } from '../datasets/counts.js';
import type { Scope } from '../db/scope.js';
import type { RunPattern } from './mups.js';
import { overVersion, type RunView } from './view.js';

const MAX_CELLS = 10_000;

export interface HeatMapCell extends RunPattern {
  readonly row: string;
  readonly column: string;
}

export async function counted(scope: Scope, view: RunView, pattern: Pattern): Promise<RunPattern> {
  return { view, pattern, coverage: await coverageIn(scope, view.version, overVersion(view, pattern)) };
}

export function countedParents(scope: Scope, { view, pattern }: RunPattern): Promise<RunPattern[]> {
  return Promise.all(parentsOf(pattern).map((parent) => counted(scope, view, parent)));
}

export async function stateInRun(scope: Scope, found: RunPattern): Promise<PatternState> {
  const parents = await countedParents(scope, found);
  return stateOf(
    found.coverage,
    parents.map(({ coverage }) => coverage),
    found.view.threshold,
  );
}

export function heatMapOf(scope: Scope, view: RunView, rows: string, columns: string): Promise<HeatMapCell[]> {
  const [down, across] = [rows, columns].map((name) => requireAttribute(name, view.attributes));
  if (down === across) throw badInput('rows and columns name the same attribute. Choose two.');
  const cells = view.attributes[down].values.length * view.attributes[across].values.length;
  if (cells > MAX_CELLS) {
    throw limitExceeded(
      `These attributes make ${cells} cells, and a heat map has at most ${MAX_CELLS}. Choose ones with fewer values.`,
    );
  }
  const root = view.attributes.map(() => ANY);
  return Promise.all(
    view.attributes[down].values.flatMap((row, rowCode) =>
      view.attributes[across].values.map(async (column, columnCode) => ({
        ...(await counted(scope, view, root.with(down, rowCode).with(across, columnCode))),
        row,
        column,
      })),
    ),
  );
}
