import type { ComparedRun } from '../../coverage/comparison/changes.js';
import { mergeDomains, type MupUnion } from '../../coverage/comparison/union.js';
import { levelRange, patternAt } from '../../coverage/mup-list.js';
import type { PatternState } from '../../coverage/pattern-state.js';
import { type Attribute, type Condition, conditionsOf } from '../../coverage/pattern.js';
import { thresholdFromRate } from '../../coverage/search/threshold.js';
import { digestOf } from '../../report/signing/digest.js';
import { tableOf } from '../datasets/counts.js';
import { versionById, versions, withdrawnVersionIds } from '../datasets/lookups.js';
import { summariesOf } from '../datasets/version.js';
import type { DatasetVersion } from '../db/generated/client.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { nameableAttributesOf } from '../populations/in-force.js';
import { chosenRun, isExploratory, standingRuns } from '../runs/choice.js';
import { mupCountOf, runById } from '../runs/lookups.js';
import { mupListOf } from '../runs/mups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { EMPTY_LISTING, type Listing } from '../runtime/listing.js';
import { offThreadFor } from '../runtime/off-thread.js';
import type * as comparing from './history.thread.js';
import { differencesInSettings, incomparableAttributes } from './settings.js';

export const historyThread = offThreadFor<typeof comparing>(new URL('history.thread.js', import.meta.url));

/** It bounds the lists that are held at once, and the work that a new version adds. */
const MUPS_PER_BATCH = 2_000_000;

/** A pattern to follow under the settings of one run. */
export interface Followed {
  readonly like: RunView;
  readonly conditions: readonly Condition[];
}

export interface PatternInVersion {
  readonly version: DatasetVersion;
  readonly coverage: number | null;
  readonly state: PatternState | 'NOT_COMPARABLE';
}

export async function codedMupsOf(scope: Scope, view: RunView): Promise<ComparedRun> {
  return { attributes: view.attributes, threshold: view.threshold, mups: await mupListOf(scope, view) };
}

/** The run whose settings the history and trend use. Exploration counts only where it is named. */
export async function modelRunOf(scope: Scope, datasetId: string, id?: string): Promise<RunView | null> {
  const run = await chosenRun(scope, datasetId, id);
  return run && (id !== undefined || !(await isExploratory(scope, run))) ? viewOf(scope, run) : null;
}

/** The numbers of the versions that are not withdrawn, rising. It reads no version that is not. */
export async function standingNumbers(scope: Scope, datasetId: string): Promise<number[]> {
  const [count, ids] = await Promise.all([versions.count(scope, datasetId), withdrawnVersionIds(scope, datasetId)]);
  const withdrawn = new Set(await Promise.all([...ids].map(async (id) => (await versionById(scope, id)).number)));
  return Array.from({ length: count }, (_, at) => at + 1).filter((number) => !withdrawn.has(number));
}

async function versionsInHistory(scope: Scope, datasetId: string): Promise<DatasetVersion[]> {
  const numbers = await standingNumbers(scope, datasetId);
  return Promise.all(numbers.map((number) => versions.require(scope, datasetId, number)));
}

/** By version id, each standing version's latest run that succeeded with the settings of `like`. */
export async function runsLike(scope: Scope, like: RunView): Promise<Map<string, RunView>> {
  const entries = await standingRuns(scope, like.run.datasetId);
  const views = await Promise.all(entries.map(async ({ id }) => viewOf(scope, await runById(scope, id))));
  const alike = views.filter((view) => differencesInSettings(like, view).length === 0);
  return new Map(alike.reverse().map((view) => [view.version.id, view]));
}

/** The run's attributes, with every value that they have had, or that the population has. */
export async function attributesEverSeen(scope: Scope, like: RunView): Promise<Attribute[]> {
  const [all, nameable] = await Promise.all([
    versionsInHistory(scope, like.run.datasetId),
    nameableAttributesOf(scope, like.version),
  ]);
  return mergeDomains([like.attributes, ...all.map(summariesOf), nameable]);
}

/** Where the last batch of runs starts. More runs at the end never move the start of an earlier batch. */
function startOfLastBatch(views: readonly RunView[]): number {
  let [start, size] = [0, 0];
  views.forEach(({ run }, at) => {
    if (size >= MUPS_PER_BATCH) [start, size] = [at, 0];
    size += mupCountOf(run) ?? 0;
  });
  return start;
}

/** The last batch of runs is added to the union of those before it. */
function unionOf(scope: Scope, views: readonly RunView[]): Promise<MupUnion> {
  return remember(`history:${digestOf('history/1', views.map(({ id }) => id).join())}`, async () => {
    const start = startOfLastBatch(views);
    const known = start > 0 ? await unionOf(scope, views.slice(0, start)) : undefined;
    const reader = scope.fork();
    const added = await Promise.all(views.slice(start).map((view) => codedMupsOf(reader, view)));
    return historyThread(views[0].run).unite(added, known);
  });
}

/** Every pattern that is a MUP of one of the runs. */
export async function listHistory(
  scope: Scope,
  like: RunView,
  runs: readonly RunView[],
  level?: number,
): Promise<Listing<Followed>> {
  if (runs.length === 0) return EMPTY_LISTING;
  // Later versions only add values at the end of the merged domains, so a pattern keeps its place among the others.
  const union = await unionOf(
    scope,
    runs.toSorted((a, b) => a.version.number - b.version.number),
  );
  const { start, end } = levelRange(union.levelCounts, level);
  return {
    length: end - start,
    keyAt(position) {
      const pattern = patternAt(union, start + position);
      const digits = [conditionsOf(pattern, union.attributes).length, ...pattern.map((code) => code + 1)];
      // Each number is led by its length, so that the texts sort as the numbers do.
      return digits
        .map((digit) => digit.toString(36))
        .map((digit) => digit.length + digit)
        .join('');
    },
    slice: (from, to) =>
      Array.from({ length: to - from }, (_, at) => ({
        like,
        conditions: conditionsOf(patternAt(union, start + from + at), union.attributes),
      })),
  };
}

/** Each pattern's states in some versions. They follow from the counts, so a version needs no run of its own. */
async function statesIn(
  scope: Scope,
  like: RunView,
  among: readonly DatasetVersion[],
  patterns: readonly (readonly Condition[])[],
): Promise<PatternInVersion[][]> {
  const { thresholdRate } = like.run;
  const digest = digestOf('patterns/1', JSON.stringify(patterns));
  const byVersion = await Promise.all(
    among.map(async (version) => {
      const threshold =
        thresholdRate === null ? like.threshold : thresholdFromRate(thresholdRate, Number(version.rowCount));
      const states = await remember(`states:${version.id}:${threshold}:${digest}`, async () =>
        historyThread(version).statesOf(await tableOf(scope, version), threshold, patterns),
      );
      return { version, states, incomparable: incomparableAttributes(like, version) };
    }),
  );
  return patterns.map((conditions, at) =>
    byVersion.map(({ version, states, incomparable }) =>
      conditions.some(({ attribute }) => incomparable.includes(attribute))
        ? { version, coverage: null, state: 'NOT_COMPARABLE' }
        : { version, coverage: states[at].coverage, state: states[at].state },
    ),
  );
}

/** A pattern in every standing version. */
export const statesThroughTime = batchedWithin(
  async (scope, like: RunView, patterns: readonly (readonly Condition[])[]) =>
    statesIn(scope, like, await versionsInHistory(scope, like.run.datasetId), patterns),
);

/** A pattern in a run's own version. */
export const stateInRunOf = batchedWithin(async (scope, view: RunView, patterns: readonly (readonly Condition[])[]) =>
  (await statesIn(scope, view, [view.version], patterns)).flat(),
);
