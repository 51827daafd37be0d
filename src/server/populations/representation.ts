// A run against today's population, rules and decisions. Nothing here is stored.
import { type Condition, conditionsOf, type Pattern } from '../../coverage/pattern.js';
import type { Share } from '../../coverage/representation/types.js';
import type { MupStatus } from '../../coverage/statuses/types.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { checkLevel } from '../review/mup-listing.js';
import { reviewKeyUpTo, type ReviewState, reviewStateOf } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { packedRunOf, withPopulation } from '../runs/gaps.js';
import { mupListOf } from '../runs/mups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { type Listing, listingOf } from '../runtime/listing.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { populationFor, type PopulationInForce } from './in-force.js';
import type * as comparing from './representation.thread.js';

const threadFor = offThreadFor<typeof comparing>(new URL('representation.thread.js', import.meta.url));

export interface Represented {
  readonly view: RunView;
  readonly state: ReviewState;
  readonly inForce: PopulationInForce;
}

export type DatasetShare = Share & { readonly datasetId: string };

/** Null without a population that the run's version can use. */
export async function representedOf(scope: Scope, view: RunView, known?: ReviewState): Promise<Represented | null> {
  const inForce = await populationFor(scope, view.version, known?.populationNumber);
  return inForce && { view, inForce, state: known ?? (await reviewStateOf(scope, view.run.datasetId)) };
}

/** Asks a thread, unless the same was asked under the same review and population. */
async function ask<Answer>(
  scope: Scope,
  { view, state, inForce }: Represented,
  question: readonly unknown[],
  answer: (thread: ReturnType<typeof threadFor>, packed: comparing.PackedComparison) => Promise<Answer>,
): Promise<Answer> {
  const packed = withPopulation(await packedRunOf(scope, view, state), inForce);
  return remember(`representation:${packed.key}:${JSON.stringify(question)}`, () =>
    answer(threadFor(view.run), packed),
  );
}

const inDataset = ({ view }: Represented, share: Share): DatasetShare => ({ ...share, datasetId: view.run.datasetId });

const deepestLevelOf = ({ attributes, maxLevel = Infinity }: RunView): number => Math.min(attributes.length, maxLevel);

/** With the level up to which they are all there. */
export function shortfallsOf(scope: Scope, run: Represented): Promise<ReturnType<typeof comparing.shortfalls>> {
  return ask(scope, run, ['shortfalls'], (thread, packed) => thread.shortfalls(packed));
}

/** A shortfall's key is its place among all of them, which no decision changes. */
export async function listShortfalls(
  scope: Scope,
  run: Represented,
  wanted?: readonly MupStatus[],
): Promise<Listing<DatasetShare>> {
  const { shares } = await shortfallsOf(scope, run);
  return listingOf(
    [...shares.keys()].filter((place) => wanted?.includes(shares[place].status) ?? true),
    (place) => place,
    (place) => inDataset(run, shares[place]),
  );
}

export async function listShares(
  scope: Scope,
  run: Represented,
  names: readonly string[],
): Promise<Listing<DatasetShare>> {
  const between = (start: number, end: number): Promise<{ total: number; shares: Share[] }> =>
    ask(scope, run, ['shares', names, start, end], (thread, packed) => thread.sharesBetween(packed, names, start, end));
  return {
    length: (await between(0, 0)).total,
    keyAt: (position) => position,
    slice: async (start, end) => (await between(start, end)).shares.map((share) => inDataset(run, share)),
  };
}

export async function shareInGapsOf(scope: Scope, run: Represented, wanted?: number): Promise<number | null> {
  checkLevel(wanted);
  const { view, state, inForce } = run;
  const level = wanted ?? deepestLevelOf(view);
  return remember(`share-in-gaps:${reviewKeyUpTo(view, state, level)}:${inForce.key}`, async () => {
    const [packed, mups, { codes }] = await Promise.all([
      packedRunOf(scope, view, state),
      mupListOf(scope, view),
      statusesOf(scope, view, state),
    ]);
    return threadFor(view.run).shareInGaps(withPopulation(packed, inForce), mups, codes, level);
  });
}

/** A question about some of a run's patterns. They may name values that only the population has. */
function askedOfPatterns<Answer>(
  answer: (scope: Scope, run: Represented, view: RunView, patterns: readonly Pattern[]) => Promise<Answer[]>,
): (scope: Scope, view: RunView, pattern: Pattern) => Promise<Answer | null> {
  return batchedWithin(async (scope, view: RunView, patterns: readonly Pattern[]): Promise<(Answer | null)[]> => {
    const run = await representedOf(scope, await viewOf(scope, view.run));
    return run ? answer(scope, run, view, patterns) : patterns.map(() => null);
  });
}

export const populationShareOf = askedOfPatterns((scope, run, _view, patterns) =>
  ask(scope, run, ['population-shares', patterns], (thread, packed) => thread.populationShares(packed, patterns)),
);

export const shareOf = askedOfPatterns(async (scope, run, { attributes }, patterns) => {
  const groups: Condition[][] = patterns.map((pattern) => conditionsOf(pattern, attributes));
  const shares = await ask(scope, run, ['shares-of', groups], (thread, packed) => thread.sharesOf(packed, groups));
  return shares.map((share) => share && inDataset(run, share));
});
