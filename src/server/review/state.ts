import type { ReviewInput, StandingDecision } from '../../coverage/statuses/types.js';
import type { Oracle } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import type { RunView } from '../runs/view.js';
import { conditionsOfDecision, type Ledger, ledgerOf } from './ledger.js';
import { oracles, rulesOf } from './oracles.js';

/** Two numbers name a moment of a dataset's review, since both decisions and oracle versions are only ever added. */
export interface ReviewMoment {
  readonly oracleNumber: number;
  readonly decisionNumber: number;
}

export interface ReviewState extends ReviewMoment {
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
  };
}

/** Names all that the statuses of a run's patterns depend on. */
export function reviewKeyOf(view: RunView, { oracleNumber, decisionNumber }: ReviewMoment): string {
  return `${view.id}:${oracleNumber}:${decisionNumber}`;
}

export function reviewInputOf(view: RunView, { oracle, ledger, decisionNumber }: ReviewState): ReviewInput {
  return {
    versionAttributes: view.versionAttributes,
    runAttributes: view.positions,
    rules: rulesOf(oracle),
    decisions: ledger.standingAt(decisionNumber).map((decision) => ({
      id: decision.id,
      conditions: conditionsOfDecision(decision),
      verdict: decision.verdict as StandingDecision['verdict'],
    })),
  };
}
