import type { ComparedRun } from '../../coverage/comparison/changes.js';
import { mergeDomains } from '../../coverage/comparison/union.js';
import { levelRange, patternAt } from '../../coverage/mup-list.js';
import { type PatternState, stateOf } from '../../coverage/pattern-state.js';
import { type Attribute, type Condition, conditionsOf, findPattern } from '../../coverage/pattern.js';
import { thresholdFromRate } from '../../coverage/search/threshold.js';
import { coverageIn } from '../datasets/counts.js';
import { versions } from '../datasets/lookups.js';
import { summariesOf } from '../datasets/version.js';
import type { DatasetVersion } from '../db/generated/client.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { checkLevel } from '../review/mup-listing.js';
import { runById, runsOfDataset } from '../runs/lookups.js';
import { mupListOf } from '../runs/mups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import type { Listing } from '../runtime/listing.js';
import { offThread } from '../runtime/off-thread.js';
import type * as comparing from './history.thread.js';
import { differencesInSettings, incomparableAttributes } from './settings.js';

export const historyThread = offThread<typeof comparing>(new URL('history.thread.js', import.meta.url));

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

/** By version id, each version's latest run that succeeded with the settings of `like`. */
export async function runsLike(scope: Scope, like: RunView): Promise<Map<string, RunView>> {
  const entries = (await runsOfDataset(scope, like.run.datasetId)).filter(({ status }) => status === 'SUCCEEDED');
  const views = await Promise.all(entries.map(async ({ id }) => viewOf(scope, await runById(scope, id))));
  const alike = views.filter((view) => differencesInSettings(like, view).length === 0);
  return new Map(alike.reverse().map((view) => [view.version.id, view]));
}

/** The run's attributes, with every value that they have had. */
export async function attributesEverSeen(scope: Scope, like: RunView): Promise<Attribute[]> {
  return mergeDomains([like.attributes, ...(await versions.all(scope, like.run.datasetId)).map(summariesOf)]);
}

export async function listHistory(scope: Scope, like: RunView, level?: number): Promise<Listing<Followed>> {
  checkLevel(level);
  // Later versions only add values at the end of the merged domains, so a pattern keeps its place among the others.
  const views = [...(await runsLike(scope, like)).values()].sort((a, b) => a.version.number - b.version.number);
  const union = await remember(`history:${views.map(({ id }) => id).join()}`, async () =>
    historyThread.unite(await Promise.all(views.map((view) => codedMupsOf(scope, view)))),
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

const statesInVersion = batchedWithin(
  (
    scope,
    { like, version }: { id: string; like: RunView; version: DatasetVersion },
    patterns: readonly (readonly Condition[])[],
  ) => {
    const incomparable = incomparableAttributes(like, version);
    const { thresholdRate } = like.run;
    const threshold =
      thresholdRate === null ? like.threshold : thresholdFromRate(thresholdRate, Number(version.rowCount));
    const count = async (conditions: readonly Condition[]): Promise<number> => {
      const pattern = findPattern(conditions, summariesOf(version));
      return pattern ? coverageIn(scope, version, pattern) : 0;
    };
    return Promise.all(
      patterns.map(async (conditions): Promise<PatternInVersion> => {
        if (conditions.some(({ attribute }) => incomparable.includes(attribute))) {
          return { version, coverage: null, state: 'NOT_COMPARABLE' };
        }
        const [coverage, ...parents] = await Promise.all(
          [conditions, ...conditions.map((_, at) => conditions.toSpliced(at, 1))].map(count),
        );
        return { version, coverage, state: stateOf(coverage, parents, threshold) };
      }),
    );
  },
);

/** From the version's counts, so it needs no run of its own. */
export function stateInVersion(
  scope: Scope,
  { like, conditions }: Followed,
  version: DatasetVersion,
): Promise<PatternInVersion> {
  return statesInVersion(scope, { id: `${like.id}:${version.id}`, like, version }, conditions);
}
