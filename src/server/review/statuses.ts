import type { Pattern } from '../../coverage/pattern.js';
import { lowestOpenLevel, type StatusTally } from '../../coverage/status-tally.js';
import { MUP_STATUSES, type Rule } from '../../coverage/statuses/types.js';
import { tableOf } from '../datasets/counts.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { mupCountOf } from '../runs/lookups.js';
import { MUPS_PER_BLOCK } from '../runs/mup-blocks.js';
import { mupAt, mupListOf, type RunPattern } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { conditionsOfDecision } from './ledger.js';
import type { PackedReview } from './packed-review.js';
import { carriedForward, packedReviewOf, reviewKeyOf, type ReviewState, reviewStateOf } from './state.js';
import type { ReviewChange } from './status-update.js';
import type * as judging from './statuses.thread.js';

export const statusThread = offThreadFor<typeof judging>(new URL('statuses.thread.js', import.meta.url));

/** Each change takes a pass over the list. Beyond this many, judging every MUP afresh is quicker. */
const MOST_CHANGES = 64;

/** A question about some of a run's patterns under today's review, asked once for all that a request has. */
function askedOfReview<Answer>(
  name: string,
  ask: (view: RunView, packed: PackedReview, patterns: readonly Pattern[]) => Promise<Answer[]>,
): (scope: Scope, view: RunView, pattern: Pattern) => Promise<Answer> {
  return batchedWithin(async (scope, view: RunView, patterns: readonly Pattern[]) => {
    const state = await reviewStateOf(scope, view.run.datasetId);
    return remember(`${name}:${reviewKeyOf(view, state)}:${patterns.join(';')}`, async () =>
      ask(view, await packedReviewOf(view, state), patterns),
    );
  });
}

export const judgementOf = askedOfReview('judgement', ({ run }, ...args) => statusThread(run).judge(...args));

/** Positions among the rules of today's oracle. */
export const rulesAgainst = askedOfReview('rules', ({ run }, ...args) => statusThread(run).rulesAgainst(...args));

function changesSince(number: number, { ledger, decisionNumber }: ReviewState): ReviewChange[] {
  return ledger.decisions.slice(number, decisionNumber).map((decision) => ({
    conditions: conditionsOfDecision(decision),
    wasWaived: ledger.find(decision.supersedesId)?.verdict === 'IMMATERIAL',
    isWaived: decision.verdict === 'IMMATERIAL',
  }));
}

/** Of the whole list, or of its first `limit` MUPs. */
export function statusesOf(
  scope: Scope,
  view: RunView,
  state: ReviewState,
  limit = Infinity,
): Promise<judging.Statuses> {
  const length = Math.min(limit, mupCountOf(view.run) ?? 0);
  return carriedForward<judging.Statuses>(`statuses:${length}`, view, state, async (earlier) => {
    const [packed, mups] = await Promise.all([packedReviewOf(view, state), mupListOf(scope, view, limit)]);
    const thread = statusThread(view.run);
    if (!earlier || state.decisionNumber - earlier.decisionNumber > MOST_CHANGES)
      return thread.statusesOf(packed, mups);
    const changes = changesSince(earlier.decisionNumber, state);
    return (await thread.statusesAfter(packed, mups, earlier.value.codes, changes)) ?? earlier.value;
  });
}

export async function tallyOf(scope: Scope, view: RunView, state: ReviewState, limit?: number): Promise<StatusTally> {
  if (state.oracleNumber > 0 || state.decisionNumber > 0) return (await statusesOf(scope, view, state, limit)).tally;
  // With nothing reviewed yet, the list need not be loaded.
  return view.run.levelCounts.map((count) => MUP_STATUSES.map((status) => (status === 'UNREVIEWED' ? count : 0)));
}

/** The list is by level, so it is read only as far as its first open MUP. */
async function lowestOpenMupLevelOf(scope: Scope, view: RunView, state: ReviewState): Promise<number | undefined> {
  for (let limit = MUPS_PER_BLOCK; ; limit *= 8) {
    const level = lowestOpenLevel(await tallyOf(scope, view, state, limit));
    if (level !== undefined || limit >= (mupCountOf(view.run) ?? 0)) return level;
  }
}

export async function maxCoveredLevelOf(scope: Scope, view: RunView, state: ReviewState): Promise<number> {
  const { ledger, decisionNumber } = state;
  const { level } = await carriedForward<judging.CoveredLevel>('covered-level', view, state, async (earlier) => {
    if (earlier && ledger.lastBearingOn(earlier.value.level + 1, decisionNumber) <= earlier.decisionNumber) {
      return earlier.value;
    }
    const [packed, table, lowestOpenMupLevel] = await Promise.all([
      packedReviewOf(view, state),
      tableOf(scope, view.version),
      lowestOpenMupLevelOf(scope, view, state),
    ]);
    const run = { table, threshold: view.threshold, maxLevel: view.maxLevel, lowestOpenMupLevel };
    return statusThread(view.run).coveredLevelOf(packed, run, decisionNumber, earlier?.value);
  });
  return level;
}

/** The MUPs that some unsaved rules would make infeasible: how many, and the first few. */
export async function infeasibleUnder(
  scope: Scope,
  view: RunView,
  rules: readonly Rule[],
  limit: number,
): Promise<{ count: number; first: RunPattern[] }> {
  const thread = statusThread(view.run);
  const mups = await mupListOf(scope, view);
  const input = { versionAttributes: view.versionAttributes, runAttributes: view.positions, rules, decisions: [] };
  const { codes } = await thread.statusesUnder(input, mups);
  const found = await thread.select(mups, { statuses: [MUP_STATUSES.indexOf('INFEASIBLE')] }, codes);
  return { count: found.length, first: [...found.subarray(0, limit)].map((index) => mupAt(view, mups, index)) };
}
