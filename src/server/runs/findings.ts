import type { Evidence } from '../../coverage/findings/kinds.js';
import { parentsOf, type PatternState, stateOf } from '../../coverage/pattern-state.js';
import { type Condition, conditionsOf, type Pattern } from '../../coverage/pattern.js';
import { coverageIn, tableOf } from '../datasets/counts.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { gapThread } from './gaps.js';
import type { RunPattern } from './mups.js';
import { overVersion, type RunView } from './view.js';

export function patternCoverageOf({ view, pattern, coverage }: RunPattern): {
  conditions: Condition[];
  coverage: number;
} {
  return { conditions: conditionsOf(pattern, view.attributes), coverage };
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

export const isMup = async (scope: Scope, found: RunPattern): Promise<boolean> =>
  (await stateInRun(scope, found)) === 'MUP';

/** A pattern's expected rows and p-value, and the kind that it has if it is a MUP. */
export const evidenceOf = batchedWithin((scope, view: RunView, patterns: readonly Pattern[]): Promise<Evidence[]> =>
  remember(`evidence:${view.id}:${patterns.join(';')}`, async () =>
    gapThread(view.run).evidenceOf(view.id, await tableOf(scope, view.version), view.positions, patterns),
  ),
);
