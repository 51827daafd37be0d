import { badInput } from '../../../coverage/errors.js';
import { MUP_STATUSES, type MupStatus } from '../../../coverage/statuses/types.js';
import { versionById } from '../../datasets/lookups.js';
import type { Scope } from '../../db/scope.js';
import { heatMapOf } from '../../review/heat-map.js';
import { filterOf, listMups, pageByPriority } from '../../review/mup-listing.js';
import { type ReviewState, reviewStateOf } from '../../review/state.js';
import { maxCoveredLevelOf, tallyOf } from '../../review/statuses.js';
import { latestRunOf } from '../../runs/choice.js';
import { findingOf } from '../../runs/findings.js';
import { findRun, hasSucceeded, mupCountOf, type RunRecord, runsOfDataset, runsOfVersion } from '../../runs/lookups.js';
import type { RunPattern } from '../../runs/mups.js';
import { startRun } from '../../runs/start.js';
import { type RunView, viewOf } from '../../runs/view.js';
import type { Resolvers, RunMupsArgs } from '../generated/types.js';
import type { LevelCountModel } from '../models.js';
import { checkPageSize, type Connection, connectionOf, keyOfCursor, paginate } from '../pagination.js';
import { jobFields, JobResolvers } from './jobs.js';

const runs = new JobResolvers('RUN', findRun);

/** Of one level, or of all. */
async function statusCounts(
  scope: Scope,
  run: RunRecord,
  level?: number,
): Promise<{ status: MupStatus; mupCount: number }[]> {
  const tally = await tallyOf(scope, ...(await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)])));
  const levels = level === undefined ? tally : [tally[level]];
  return MUP_STATUSES.map((status, code) => ({
    status,
    mupCount: levels.reduce((sum, counts) => sum + counts[code], 0),
  }));
}

export function levelsOf(scope: Scope, run: RunRecord): LevelCountModel[] {
  return run.levelCounts
    .map((mupCount, level) => ({ level, mupCount, statuses: () => statusCounts(scope, run, level) }))
    .filter(({ mupCount }) => mupCount > 0 && hasSucceeded(run));
}

/** A figure under today's review. Null until the run has succeeded. */
export async function ifSucceeded<Figure>(
  scope: Scope,
  run: RunRecord | null,
  figureOf: (scope: Scope, view: RunView, state: ReviewState) => Promise<Figure>,
): Promise<Figure | null> {
  if (!run || !hasSucceeded(run)) return null;
  return figureOf(scope, ...(await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)])));
}

async function pageOfMups(scope: Scope, run: RunRecord, args: RunMupsArgs): Promise<Connection<RunPattern>> {
  const { orderBy, first, skip } = args;
  const view = await viewOf(scope, run);
  const filter = filterOf(view, args);
  const list = `mups:${run.id}:${orderBy}`;
  if (orderBy !== 'PRIORITY') return paginate(list, await listMups(scope, view, filter, orderBy), args);
  checkPageSize(first);
  if (skip < 0) throw badInput(`skip must be at least 0, not ${skip}.`);
  const after = args.after === undefined ? undefined : Number(keyOfCursor(list, args.after, 'number'));
  const { total, start, keys, mups } = await pageByPriority(scope, view, filter, { after, skip, first });
  return connectionOf(list, keys, () => mups, {
    totalCount: total,
    hasNextPage: start + keys.length < total,
    hasPreviousPage: start > 0,
  });
}

export const runResolvers: Resolvers = {
  Query: { run: (_, args, context) => runs.wait(context, args) },
  Mutation: {
    runStart: async (_, { input }, context) => ({ run: await runs.start(context, input, startRun) }),
    runCancel: async (_, { input }, context) => ({ run: await runs.cancel(context, input.id) }),
  },
  Subscription: { runUpdated: runs.subscription },
  Dataset: { runs: ({ id }, args, context) => runs.page(context, id, runsOfDataset, args) },
  DatasetVersion: {
    runs: ({ id }, args, context) => runs.page(context, id, runsOfVersion, args),
    latestRun: (version, _, context) => latestRunOf(context, version),
  },
  Run: {
    ...jobFields,
    version: ({ versionId }, _, context) => versionById(context, versionId),
    mupCount: mupCountOf,
    levels: (run, _, context) => levelsOf(context, run),
    statuses: (run, _, context) => (hasSucceeded(run) ? statusCounts(context, run) : []),
    mups: (run, args, context) => pageOfMups(context, run, args),
    maxCoveredLevel: (run, _, context) => ifSucceeded(context, run, maxCoveredLevelOf),
    finding: async (run, { pattern }, context) => findingOf(context, await viewOf(context, run), pattern),
    heatMap: async (run, { rows, columns }, context) => heatMapOf(context, await viewOf(context, run), rows, columns),
  },
};
