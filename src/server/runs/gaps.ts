// What the core's findings take, gathered from what is stored.
import { checkThresholds, type GapsAt } from '../../coverage/findings/threshold-sweep.js';
import type { RunBasis, RunGaps } from '../../coverage/findings/types.js';
import type { Population } from '../../coverage/representation/types.js';
import { tableOf } from '../datasets/counts.js';
import { unitOf } from '../datasets/version.js';
import type { Scope } from '../db/scope.js';
import { populationFor, type PopulationInForce } from '../populations/in-force.js';
import { packedReviewOf, reviewInputOf, reviewKeyOf, type ReviewState } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import type * as finding from './gaps.thread.js';
import { mupListOf } from './mups.js';
import type { PackedBasis, PackedGaps } from './packed-basis.js';
import type { RunView } from './view.js';

export const gapThread = offThreadFor<typeof finding>(new URL('gaps.thread.js', import.meta.url));

/** What a version counts, in the core's words. */
export const UNITS = { ROWS: 'row', PEOPLE: 'person' } as const;

/** Without the population, for what does not depend on it. */
export async function packedRunOf(scope: Scope, view: RunView, state: ReviewState): Promise<PackedBasis> {
  const [table, review] = await Promise.all([tableOf(scope, view.version), packedReviewOf(view, state)]);
  const { version, threshold, maxLevel } = view;
  const unit = UNITS[unitOf(version)];
  return { key: reviewKeyOf(view, state), versionId: version.id, table, review, threshold, maxLevel, unit };
}

export function withPopulation(
  run: PackedBasis,
  { population, key }: PopulationInForce,
): PackedBasis & { population: Population } {
  return { ...run, key: `${run.key}:${key}`, population, populationKey: key };
}

async function packedBasisOf(scope: Scope, view: RunView, state: ReviewState): Promise<PackedBasis> {
  const [run, inForce] = await Promise.all([
    packedRunOf(scope, view, state),
    populationFor(scope, view.version, state.populationNumber),
  ]);
  return inForce ? withPopulation(run, inForce) : run;
}

/** Each MUP's kind. They follow from the counts, so a run need not store them. */
export function kindsOf(scope: Scope, view: RunView): Promise<Uint8Array> {
  return remember(`kinds:${view.id}`, async () => {
    const [table, mups] = await Promise.all([tableOf(scope, view.version), mupListOf(scope, view)]);
    return gapThread(view.run).classify(table, view.positions, mups);
  });
}

/** The run's gaps at other thresholds, kept through every decision and shared by its report. */
export async function searchesAt(
  scope: Scope,
  view: RunView,
  thresholds: readonly number[],
): Promise<Map<number, GapsAt | null>> {
  checkThresholds(thresholds);
  const searchAt = (threshold: number): Promise<GapsAt | null> =>
    remember(`gaps-at:${view.id}:${threshold}`, async () =>
      gapThread(view.run).searchAt(await tableOf(scope, view.version), view.positions, threshold, view.maxLevel),
    );
  const others = thresholds.filter((threshold) => threshold !== view.threshold);
  return new Map(await Promise.all(others.map(async (threshold) => [threshold, await searchAt(threshold)] as const)));
}

export async function packedGapsOf(scope: Scope, view: RunView, state: ReviewState): Promise<PackedGaps> {
  const [basis, mups, kinds, { codes }] = await Promise.all([
    packedBasisOf(scope, view, state),
    mupListOf(scope, view),
    kindsOf(scope, view),
    statusesOf(scope, view, state),
  ]);
  return { ...basis, mups, kinds, statuses: codes };
}

export async function basisOf(scope: Scope, view: RunView, state: ReviewState): Promise<RunBasis> {
  return { ...(await packedBasisOf(scope, view, state)), review: reviewInputOf(view, state) };
}

export async function gapsOf(scope: Scope, view: RunView, state: ReviewState): Promise<RunGaps> {
  return { ...(await packedGapsOf(scope, view, state)), review: reviewInputOf(view, state) };
}
