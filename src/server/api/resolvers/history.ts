import { limitExceeded } from '../../../coverage/errors.js';
import { levelRange } from '../../../coverage/mup-list.js';
import { conditionsOf, requirePattern } from '../../../coverage/pattern.js';
import { formatCount } from '../../../coverage/wording.js';
import { versions } from '../../datasets/lookups.js';
import {
  compareProgress,
  comparisonOf,
  countChanges,
  countOrigins,
  listChanges,
  statusOfChange,
  swallowerOf,
} from '../../history/comparison.js';
import {
  attributesEverSeen,
  listHistory,
  modelRunOf,
  runsLike,
  standingNumbers,
  stateInRunOf,
  statesThroughTime,
} from '../../history/history.js';
import { checkLevel } from '../../review/mup-listing.js';
import { maxCoveredLevelOf } from '../../review/statuses.js';
import { mupCountOf } from '../../runs/lookups.js';
import { progressOf } from '../../runs/overview.js';
import { EMPTY_LISTING, listingOf } from '../../runtime/listing.js';
import { describeLimit, settings } from '../../runtime/settings.js';
import type { Resolvers } from '../generated/types.js';
import type { TrendPointModel } from '../models.js';
import { checkPageSize, paginate } from '../pagination.js';
import { timesSelected } from '../selection.js';
import { ifSucceeded, levelsOf } from './runs.js';

/** Refuses a page of histories that is sure to pass the limit on an answer, before any of it is worked out. */
function checkHistorySize(patterns: number, itemsEach: number): void {
  const most = Math.floor(settings().maxResultItems / itemsEach);
  if (patterns <= most) return;
  throw limitExceeded(
    `With every version, the answer has more list items than the limit of ${describeLimit('maxResultItems')}. Lower "first" to ${formatCount(most)} or less.`,
  );
}

export const historyResolvers: Resolvers = {
  Query: { runComparison: (_, { before, after }, context) => comparisonOf(context, before, after) },
  Dataset: {
    async mupHistory({ id }, args, context, info) {
      checkPageSize(args.first);
      checkLevel(args.level);
      const like = await modelRunOf(context, id, args.like);
      const list = `history:${id}:${JSON.stringify(like?.run.attributes)}`;
      if (!like) return paginate(list, EMPTY_LISTING, args);
      const [alike, numbers] = await Promise.all([runsLike(context, like), standingNumbers(context, id)]);
      const runs = [...alike.values()];
      const lists = timesSelected(info, 'nodes', 'versions') + timesSelected(info, 'edges', 'node', 'versions');
      const itemsEach = 1 + lists * numbers.length;
      // A first page is at least as long as that of any one run.
      for (const { run } of args.after === undefined ? runs : []) {
        const { start, end } = levelRange(run.levelCounts, args.level);
        checkHistorySize(Math.min(args.first, end - start), itemsEach);
      }
      const page = paginate(list, await listHistory(context, like, runs, args.level), args);
      checkHistorySize((await page.nodes()).length, itemsEach);
      return page;
    },
    async patternHistory({ id }, args, context) {
      const like = await modelRunOf(context, id, args.like);
      if (!like) return null;
      const attributes = await attributesEverSeen(context, like);
      return { like, conditions: conditionsOf(requirePattern(args.pattern, attributes), attributes) };
    },
    async trend({ id }, args, context) {
      const [like, numbers] = await Promise.all([modelRunOf(context, id, args.like), standingNumbers(context, id)]);
      const runs = like && (await runsLike(context, like));
      const pointAt = async (number: number): Promise<TrendPointModel> => {
        const version = await versions.require(context, id, number);
        return { version, run: runs?.get(version.id)?.run ?? null };
      };
      const sign = args.newestFirst ? -1 : 1;
      const listing = listingOf(sign < 0 ? numbers.toReversed() : numbers, (number) => sign * number, pointAt);
      return paginate(`trend:${id}:${args.newestFirst}`, listing, args);
    },
  },
  PatternHistory: {
    pattern: ({ conditions }) => conditions,
    versions: ({ like, conditions }, _, context) => statesThroughTime(context, like, conditions),
  },
  TrendPoint: {
    rowCount: ({ version }) => version.rowCount,
    mupCount: ({ run }) => run && mupCountOf(run),
    levels: ({ run }, _, context) => (run ? levelsOf(context, run) : []),
    coverageGap: ({ run }) => run?.coverageGap,
    maxCoveredLevel: ({ run }, _, context) => ifSucceeded(context, run, maxCoveredLevelOf),
    coverageProgress: ({ run }, { level }, context) =>
      ifSucceeded(context, run, (...args) => progressOf(...args, level)),
  },
  RunComparison: {
    before: ({ before }) => before.run,
    after: ({ after }) => after.run,
    coverageProgress: (comparison, _, context) => compareProgress(context, comparison),
    origins: (comparison, _, context) => countOrigins(context, comparison),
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
    before: ({ comparison: { before }, conditions }, _, context) => stateInRunOf(context, before, conditions),
    after: ({ comparison: { after }, conditions }, _, context) => stateInRunOf(context, after, conditions),
    status: (change, _, context) => statusOfChange(context, change),
    swallowedBy: (change, _, context) => swallowerOf(context, change),
  },
};
