import { sharedCopy } from '../../compute/shared-array.js';
import type { ReviewInput } from '../../coverage/statuses/types.js';
import type { Oracle } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import type { RunView } from '../runs/view.js';
import { cacheEra, keep, recall, remember } from '../runtime/cache.js';
import { conditionsOfDecision, type Ledger, ledgerOf } from './ledger.js';
import { oracles, rulesOf } from './oracles.js';
import type { NumberedDecision, PackedReview } from './packed-review.js';

/** Two numbers name a moment of a dataset's review, since both decisions and oracle versions are only ever added. */
export interface ReviewMoment {
  readonly oracleNumber: number;
  readonly decisionNumber: number;
  /** The population of that moment. Left out for none. */
  readonly populationNumber?: number | null;
}

export interface ReviewState extends ReviewMoment {
  /** Undefined for today's, which is looked up only where it is needed. */
  readonly populationNumber?: number;
  readonly oracle: Oracle | null;
  /** May hold decisions after the moment. */
  readonly ledger: Ledger;
}

/** The review at a moment, by default now. */
export async function reviewStateOf(scope: Scope, datasetId: string, moment?: ReviewMoment): Promise<ReviewState> {
  const [oracle, ledger] = await Promise.all([
    oracles.find(scope, datasetId, moment?.oracleNumber),
    ledgerOf(scope, datasetId),
  ]);
  return {
    oracle,
    ledger,
    oracleNumber: oracle?.number ?? 0,
    decisionNumber: moment?.decisionNumber ?? ledger.lastNumber,
    populationNumber: moment && (moment.populationNumber ?? 0),
  };
}

/** Names all that the statuses of a run's patterns depend on. */
export function reviewKeyOf(view: RunView, { oracleNumber, decisionNumber }: ReviewMoment): string {
  return `${view.id}:${oracleNumber}:${decisionNumber}`;
}

/** As `reviewKeyOf`, for the patterns up to a level. Decisions on narrower patterns leave it as it is. */
export function reviewKeyUpTo(view: RunView, state: ReviewState, level: number): string {
  const decisionNumber = state.ledger.lastBearingOn(level, state.decisionNumber);
  return `${reviewKeyOf(view, { ...state, decisionNumber })}:${level}`;
}

function standingDecisionsOf({ ledger, decisionNumber }: ReviewState): NumberedDecision[] {
  return ledger.standingAt(decisionNumber).map((decision) => ({
    id: decision.id,
    number: decision.number,
    conditions: conditionsOfDecision(decision),
    verdict: decision.verdict as NumberedDecision['verdict'],
  }));
}

export function reviewInputOf(view: RunView, state: ReviewState): ReviewInput {
  return {
    versionAttributes: view.versionAttributes,
    runAttributes: view.positions,
    rules: rulesOf(state.oracle),
    decisions: standingDecisionsOf(state),
  };
}

/** For a pool thread. The rules and decisions are packed once, however many runs and tasks need them. */
export async function packedReviewOf(view: RunView, state: ReviewState): Promise<PackedReview> {
  const key = `${view.run.datasetId}:${state.oracleNumber}:${state.decisionNumber}`;
  const json = await remember(`packed-review:${key}`, async () => {
    const text = JSON.stringify({ rules: rulesOf(state.oracle), decisions: standingDecisionsOf(state) });
    return sharedCopy<Uint8Array>(Uint8Array, Buffer.from(text));
  });
  return { key, json, versionAttributes: view.versionAttributes, runAttributes: view.positions };
}

/** A figure as it was just after one decision. */
export interface AsOf<Value> {
  readonly decisionNumber: number;
  readonly value: Value;
}

/**
 * A figure of a run under a review. `compute` is given the last that was worked out under the same rules, if there is
 * one, so that it need only look at the decisions since.
 */
export async function carriedForward<Value>(
  name: string,
  view: RunView,
  { oracleNumber, decisionNumber }: ReviewMoment,
  compute: (earlier?: AsOf<Value>) => Promise<Value>,
): Promise<Value> {
  const key = `${name}:${view.id}:${oracleNumber}`;
  const known = recall<AsOf<Value>>(key);
  if (known?.decisionNumber === decisionNumber) return known.value;
  const earlier = known && known.decisionNumber < decisionNumber ? known : undefined;
  const era = cacheEra();
  const value = await remember(`${key}:${decisionNumber}`, () => compute(earlier));
  const isNewest = (recall<AsOf<Value>>(key)?.decisionNumber ?? -1) < decisionNumber;
  if (isNewest && era === cacheEra()) keep(key, { decisionNumber, value });
  return value;
}
