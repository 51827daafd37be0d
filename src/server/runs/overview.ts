// What a run's first screen says, under one moment's review and population.
import type { Dependency, Highlight } from '../../coverage/findings/highlights.js';
import type { KindCount } from '../../coverage/findings/kinds.js';
import type { ThresholdPoint } from '../../coverage/findings/threshold-sweep.js';
import { thresholdsAround } from '../../coverage/thresholds.js';
import { tableOf } from '../datasets/counts.js';
import type { Scope } from '../db/scope.js';
import { checkLevel } from '../review/mup-listing.js';
import { reviewKeyOf, reviewKeyUpTo, type ReviewState } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { remember } from '../runtime/cache.js';
import { gapThread, kindsOf, packedGapsOf, packedRunOf, searchesAt } from './gaps.js';
import type { DescribedProgress, KeyedRule } from './gaps.thread.js';
import { mupListOf } from './mups.js';
import type { RunView } from './view.js';

/** From the counts alone, so it does not wait for the search. */
export function quickLevelOf(scope: Scope, view: RunView): Promise<number | null> {
  const { threshold, maxLevel } = view;
  return remember(`quick-level:${view.id}`, async () =>
    gapThread(view.run).quickLevel(await tableOf(scope, view.version), view.positions, { threshold, maxLevel }),
  );
}

export function kindCountsOf(scope: Scope, view: RunView, state: ReviewState): Promise<KindCount[]> {
  return remember(`kind-counts:${reviewKeyOf(view, state)}`, async () => {
    const [kinds, { codes }] = await Promise.all([kindsOf(scope, view), statusesOf(scope, view, state)]);
    return gapThread(view.run).tallyKinds(kinds, codes);
  });
}

export async function headlineOf(scope: Scope, view: RunView, state: ReviewState): Promise<string> {
  const gaps = await packedGapsOf(scope, view, state);
  return remember(`headline:${gaps.key}`, () => gapThread(view.run).headline(gaps));
}

export async function highlightsOf(
  scope: Scope,
  view: RunView,
  state: ReviewState,
  first: number,
): Promise<Highlight[]> {
  const gaps = await packedGapsOf(scope, view, state);
  return remember(`highlights:${gaps.key}:${first}`, () => gapThread(view.run).highlights(gaps, first));
}

export function dependenciesOf(scope: Scope, view: RunView, state: ReviewState): Promise<Dependency[]> {
  return remember(`dependencies:${view.id}`, async () =>
    gapThread(view.run).dependencies(...(await Promise.all([packedRunOf(scope, view, state), mupListOf(scope, view)]))),
  );
}

export async function suggestedRulesOf(scope: Scope, view: RunView, state: ReviewState): Promise<KeyedRule[]> {
  const gaps = await packedGapsOf(scope, view, state);
  return remember(`suggested-rules:${gaps.key}`, () => gapThread(view.run).suggestedRules(gaps));
}

export function sweepOf(
  scope: Scope,
  view: RunView,
  state: ReviewState,
  thresholds: readonly number[] = thresholdsAround(view.threshold),
): Promise<ThresholdPoint[]> {
  return remember(`sweep:${reviewKeyOf(view, state)}:${thresholds}`, async () => {
    const [gaps, searched] = await Promise.all([packedGapsOf(scope, view, state), searchesAt(scope, view, thresholds)]);
    return gapThread(view.run).sweep({ ...gaps, searched }, thresholds);
  });
}

export function progressOf(scope: Scope, view: RunView, state: ReviewState, level: number): Promise<DescribedProgress> {
  checkLevel(level);
  return remember(`progress:${reviewKeyUpTo(view, state, level)}`, async () =>
    gapThread(view.run).progress(await packedRunOf(scope, view, state), level),
  );
}
