import { requirePattern } from '../../../coverage/pattern.js';
import { MUP_STATUSES, type MupStatus } from '../../../coverage/statuses/types.js';
import { versionById } from '../../datasets/lookups.js';
import type { Scope } from '../../db/scope.js';
import { heatMapOf } from '../../review/heat-map.js';
import { listMups } from '../../review/mup-listing.js';
import { reviewStateOf } from '../../review/state.js';
import { maxCoveredLevelOf, tallyOf } from '../../review/statuses.js';
import { counted } from '../../runs/findings.js';
import {
  findRun,
  hasSucceeded,
  latestSucceeded,
  mupCountOf,
  type RunRecord,
  runsOfDataset,
  runsOfVersion,
} from '../../runs/lookups.js';
import { startRun } from '../../runs/start.js';
import { viewOf } from '../../runs/view.js';
import type { Resolvers } from '../generated/types.js';
import type { LevelCountModel } from '../models.js';
import { paginate } from '../pagination.js';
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

export async function maxCoveredLevelToday(scope: Scope, run: RunRecord): Promise<number | null> {
  if (!hasSucceeded(run)) return null;
  return maxCoveredLevelOf(scope, ...(await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)])));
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
    latestRun: ({ id }, _, context) => latestSucceeded(context, runsOfVersion(context, id)),
  },
  Run: {
    ...jobFields,
    version: ({ versionId }, _, context) => versionById(context, versionId),
    mupCount: mupCountOf,
    levels: (run, _, context) => levelsOf(context, run),
    statuses: (run, _, context) => (hasSucceeded(run) ? statusCounts(context, run) : []),
    mups: async (run, args, context) =>
      paginate(`mups:${run.id}:${args.orderBy}`, await listMups(context, await viewOf(context, run), args), args),
    maxCoveredLevel: (run, _, context) => maxCoveredLevelToday(context, run),
    async finding(run, { pattern }, context) {
      const view = await viewOf(context, run);
      return counted(context, view, requirePattern(pattern, view.attributes));
    },
    heatMap: async (run, { rows, columns }, context) => heatMapOf(context, await viewOf(context, run), rows, columns),
  },
};
