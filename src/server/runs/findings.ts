import type { Evidence } from '../../coverage/findings/kinds.js';
import { parentsOf, type PatternState, stateOf } from '../../coverage/pattern-state.js';
import { type Condition, conditionsOf, type Pattern, requirePattern } from '../../coverage/pattern.js';
import { coverageIn, tableOf } from '../datasets/counts.js';
import { summariesOf } from '../datasets/version.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { nameableAttributesOf, populationFor } from '../populations/in-force.js';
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

/** False where it names a value that only the population has. */
function isInVersion({ version, positions }: RunView, pattern: Pattern): boolean {
  return pattern.every((code, at) => code < summariesOf(version)[positions[at]].values.length);
}

export async function counted(scope: Scope, view: RunView, pattern: Pattern): Promise<RunPattern> {
  const coverage = isInVersion(view, pattern) ? await coverageIn(scope, view.version, overVersion(view, pattern)) : 0;
  return { view, pattern, coverage };
}

/** For what users type. A pattern with a value that only the population has comes in a view that has it too. */
export async function findingOf(scope: Scope, view: RunView, conditions: readonly Condition[]): Promise<RunPattern> {
  const versionAttributes = await nameableAttributesOf(scope, view.version);
  const attributes = view.positions.map((position) => versionAttributes[position]);
  const pattern = requirePattern(conditions, attributes);
  if (isInVersion(view, pattern)) return counted(scope, view, pattern);
  const id = `${view.id}:${(await populationFor(scope, view.version))?.key}`;
  return counted(scope, { ...view, id, versionAttributes, attributes }, pattern);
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

const evidenceIn = batchedWithin((scope, view: RunView, patterns: readonly Pattern[]): Promise<Evidence[]> =>
  remember(`evidence:${view.id}:${patterns.join(';')}`, async () =>
    gapThread(view.run).evidenceOf(view.run.id, await tableOf(scope, view.version), view.positions, patterns),
  ),
);

/** A pattern's expected rows and p-value, and the kind that it has if it is a MUP. */
export async function evidenceOf(scope: Scope, view: RunView, pattern: Pattern): Promise<Evidence> {
  return isInVersion(view, pattern) ? evidenceIn(scope, view, pattern) : { kind: 'RARE', expected: null, pValue: null };
}
