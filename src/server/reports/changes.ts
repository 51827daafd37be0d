import { type Changes, changesSince, type GapChanges, gapsToFollow } from '../../report/changes.js';
import { type ReportContent, unitOf } from '../../report/content.js';
import { tableOf } from '../datasets/counts.js';
import type { Scope } from '../db/scope.js';
import { type Comparison, countChanges, countOrigins, listChanges } from '../history/comparison.js';
import { differencesInSettings } from '../history/settings.js';
import { reviewStateOf } from '../review/state.js';
import { basisOf } from '../runs/gaps.js';
import { runById } from '../runs/lookups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { momentOf } from './lookups.js';
import { reportThread } from './thread.js';

const MAX_LISTED_LOST = 50;

const NO_CHANGES: GapChanges = { closedCount: 0, lostCount: 0, lost: [], cameIntoViewCount: 0, otherNewCount: 0 };

async function compareGaps(scope: Scope, comparison: Comparison): Promise<GapChanges> {
  const { before, after } = comparison;
  if (before.id === after.id) return NO_CHANGES;
  const [kinds, origins, listing] = await Promise.all([
    countChanges(scope, comparison),
    countOrigins(scope, comparison),
    listChanges(scope, comparison, { origin: ['LOST_COVERAGE'] }),
  ]);
  const total = (...wanted: string[]): number =>
    origins.reduce((sum, { origin, count }) => sum + (wanted.includes(origin) ? count : 0), 0);
  const lost = await listing.slice(0, Math.min(listing.length, MAX_LISTED_LOST));
  const [then, now] = await Promise.all(
    [before, after].map(async ({ run, version }) => reportThread(run).coverages(await tableOf(scope, version), lost)),
  );
  return {
    closedCount: kinds.find(({ kind }) => kind === 'CLOSED')?.count ?? 0,
    lostCount: total('LOST_COVERAGE'),
    lost: lost.map(({ conditions }, at) => ({ conditions, before: then[at], coverage: now[at] })),
    cameIntoViewCount: total('CAME_INTO_VIEW'),
    otherNewCount: total('THRESHOLD_ROSE', 'NEW_VALUE'),
  };
}

/** `level` is that of the new report's measure of progress. */
export async function describeChanges(
  scope: Scope,
  earlier: ReportContent,
  later: Pick<ReportContent, 'version' | 'review'> & { view: RunView; level: number },
): Promise<Changes> {
  const { view: after, level } = later;
  const thread = reportThread(after.run);
  const isSameUnit = unitOf(earlier.version) === unitOf(later.version);
  const followed = isSameUnit ? gapsToFollow(earlier, later) : [];
  const coverages = await thread.coverages(await tableOf(scope, after.version), followed);
  const materialGaps = followed.map((gap, at) => ({ ...gap, coverage: coverages[at] }));

  const before = await viewOf(scope, await runById(scope, earlier.run.id));
  if (!isSameUnit || differencesInSettings(before, after).length > 0) {
    return changesSince(earlier, later, { materialGaps, gaps: null, progressBefore: null });
  }
  const state = await reviewStateOf(scope, before.run.datasetId, momentOf(earlier));
  const progressBefore = await thread.progressAt(await basisOf(scope, before, state), level);
  return changesSince(earlier, later, {
    materialGaps,
    gaps: await compareGaps(scope, { before, after }),
    progressBefore,
  });
}
