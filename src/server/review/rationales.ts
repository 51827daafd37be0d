import type { Verdict } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { ledgerOf } from './ledger.js';

export interface Rationale {
  readonly text: string;
  readonly verdict: Verdict;
  decisionCount: number;
}

/** The distinct rationales of the standing decisions, the most recently used first. */
export async function rationalesOf(scope: Scope, datasetId: string, wanted?: Verdict): Promise<Rationale[]> {
  const ledger = await ledgerOf(scope, datasetId);
  return remember(`rationales:${datasetId}:${ledger.lastNumber}:${wanted}`, async () => {
    const found = new Map<string, Rationale>();
    for (const { rationale: text, verdict } of ledger.standingAt(ledger.lastNumber).reverse()) {
      if (wanted !== undefined && verdict !== wanted) continue;
      const known = found.get(text) ?? { text, verdict, decisionCount: 0 };
      found.set(text, known);
      known.decisionCount++;
    }
    return [...found.values()];
  });
}
