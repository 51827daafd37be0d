import type { Pattern } from '../../coverage/pattern.js';
import { MUP_STATUSES, type ReviewInput, type Rule } from '../../coverage/statuses/types.js';
import { lowestOpenLevel, type StatusTally } from '../../coverage/status-tally.js';
import { tableOf } from '../datasets/counts.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { mupAt, mupListOf, type RunPattern } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThread } from '../runtime/off-thread.js';
import { reviewInputOf, reviewKeyOf, type ReviewState, reviewStateOf } from './state.js';
import type * as judging from './statuses.thread.js';

export const statusThread = offThread<typeof judging>(new URL('statuses.thread.js', import.meta.url));

/** A question about some of a run's patterns under today's review, asked once for all that a request has. */
function askedOfReview<Answer>(
  name: string,
  ask: (key: string, input: ReviewInput, patterns: readonly Pattern[]) => Promise<Answer[]>,
): (scope: Scope, view: RunView, pattern: Pattern) => Promise<Answer> {
  return batchedWithin(async (scope, view: RunView, patterns: readonly Pattern[]) => {
    const state = await reviewStateOf(scope, view.run.datasetId);
    const key = reviewKeyOf(view, state);
    return remember(`${name}:${key}:${patterns.join(';')}`, () => ask(key, reviewInputOf(view, state), patterns));
  });
}

export const judgementOf = askedOfReview('judgement', statusThread.judge);

/** Positions among the rules of today's oracle. */
export const rulesAgainst = askedOfReview('rules', statusThread.rulesAgainst);

export function statusesOf(scope: Scope, view: RunView, state: ReviewState): Promise<judging.Statuses> {
  return remember(`statuses:${reviewKeyOf(view, state)}`, async () =>
    statusThread.statusesOf(reviewInputOf(view, state), await mupListOf(scope, view)),
  );
}

export async function tallyOf(scope: Scope, view: RunView, state: ReviewState): Promise<StatusTally> {
  if (state.oracleNumber > 0 || state.decisionNumber > 0) return (await statusesOf(scope, view, state)).tally;
  // With nothing reviewed yet, the list need not be loaded.
  return view.run.levelCounts.map((count) => MUP_STATUSES.map((status) => (status === 'UNREVIEWED' ? count : 0)));
}

export function maxCoveredLevelOf(scope: Scope, view: RunView, state: ReviewState): Promise<number> {
  return remember(`covered-level:${reviewKeyOf(view, state)}`, async () => {
    const [tally, table] = await Promise.all([tallyOf(scope, view, state), tableOf(scope, view.version)]);
    return statusThread.maxCoveredLevel({
      review: reviewInputOf(view, state),
      table,
      threshold: view.threshold,
      maxLevel: view.maxLevel,
      lowestOpenMupLevel: lowestOpenLevel(tally),
    });
  });
}

/** The MUPs that some unsaved rules would make infeasible: how many, and the first few. */
export async function infeasibleUnder(
  scope: Scope,
  view: RunView,
  rules: readonly Rule[],
  limit: number,
): Promise<{ count: number; first: RunPattern[] }> {
  const mups = await mupListOf(scope, view);
  const input = { versionAttributes: view.versionAttributes, runAttributes: view.positions, rules, decisions: [] };
  const { codes } = await statusThread.statusesOf(input, mups);
  const found = await statusThread.select(mups, { statuses: [MUP_STATUSES.indexOf('INFEASIBLE')] }, codes);
  return { count: found.length, first: [...found.subarray(0, limit)].map((index) => mupAt(view, mups, index)) };
}
