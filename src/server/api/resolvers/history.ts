import { conditionsOf, requirePattern } from '../../../coverage/pattern.js';
import { versions } from '../../datasets/lookups.js';
import type { Scope } from '../../db/scope.js';
import { comparisonOf, countChanges, listChanges, statusOfChange, swallowerOf } from '../../history/comparison.js';
import { attributesEverSeen, listHistory, runsLike, stateInVersion } from '../../history/history.js';
import { chosenRun, mupCountOf } from '../../runs/lookups.js';
import { type RunView, viewOf } from '../../runs/view.js';
import { EMPTY_LISTING } from '../../runtime/listing.js';
import type { Resolvers } from '../generated/types.js';
import type { TrendPointModel } from '../models.js';
import { paginate, paginateNumbered } from '../pagination.js';
import { levelsOf, maxCoveredLevelToday } from './runs.js';

async function viewOfChosen(scope: Scope, datasetId: string, like?: string): Promise<RunView | null> {
  const run = await chosenRun(scope, datasetId, like);
  return run && viewOf(scope, run);
}

export const historyResolvers: Resolvers = {
  Query: { runComparison: (_, { before, after }, context) => comparisonOf(context, before, after) },
  Dataset: {
    async mupHistory({ id }, args, context) {
      const like = await viewOfChosen(context, id, args.like);
      return paginate(
        `history:${id}:${JSON.stringify(like?.run.attributes)}`,
        like ? await listHistory(context, like, args.level) : EMPTY_LISTING,
        args,
      );
    },
    async patternHistory({ id }, args, context) {
      const like = await viewOfChosen(context, id, args.like);
      if (!like) return null;
      const attributes = await attributesEverSeen(context, like);
      return { like, conditions: conditionsOf(requirePattern(args.pattern, attributes), attributes) };
    },
    async trend({ id }, args, context) {
      const like = await viewOfChosen(context, id, args.like);
      const runs = like && (await runsLike(context, like));
      const pointAt = async (scope: Scope, datasetId: string, number?: number): Promise<TrendPointModel> => {
        const version = await versions.require(scope, datasetId, number);
        return { version, run: runs?.get(version.id)?.run ?? null };
      };
      return paginateNumbered(context, 'trend', { count: versions.count, require: pointAt }, id, args);
    },
  },
  PatternHistory: {
    pattern: ({ conditions }) => conditions,
    async versions(followed, _, context) {
      const all = await versions.all(context, followed.like.run.datasetId);
      return Promise.all(all.map((version) => stateInVersion(context, followed, version)));
    },
  },
  TrendPoint: {
    rowCount: ({ version }) => version.rowCount,
    mupCount: ({ run }) => run && mupCountOf(run),
    levels: ({ run }, _, context) => (run ? levelsOf(context, run) : []),
    coverageGap: ({ run }) => run?.coverageGap,
    maxCoveredLevel: ({ run }, _, context) => run && maxCoveredLevelToday(context, run),
  },
  RunComparison: {
    before: ({ before }) => before.run,
    after: ({ after }) => after.run,
    counts: (comparison, _, context) => countChanges(context, comparison),
    changes: async (comparison, args, context) =>
      paginate(
        `changes:${comparison.before.id}:${comparison.after.id}`,
        await listChanges(context, comparison, args),
        args,
      ),
  },
  MupChange: {
    pattern: ({ conditions }) => conditions,
    before: ({ comparison: { before }, conditions }, _, context) =>
      stateInVersion(context, { like: before, conditions }, before.version),
    after: ({ comparison: { after }, conditions }, _, context) =>
      stateInVersion(context, { like: after, conditions }, after.version),
    status: (change, _, context) => statusOfChange(context, change),
    swallowedBy: (change, _, context) => swallowerOf(context, change),
  },
};
