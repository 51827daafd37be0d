import { type Condition, patternKey } from '../../coverage/pattern.js';
import { fromJson } from '../db/client.js';
import type { Decision } from '../db/generated/client.js';
import { batched } from '../db/scope.js';
import { keep, recall } from '../runtime/cache.js';
import { digestOf } from '../../report/signing/digest.js';

export const conditionsOfDecision = (decision: Decision): Condition[] => fromJson(decision.conditions);

export const patternHashOf = (conditions: readonly Condition[]): string =>
  digestOf('pattern/1', patternKey(conditions));

/** A dataset's decisions up to some moment. */
export class Ledger {
  private readonly byId = new Map<string, Decision>();
  private readonly byPattern = new Map<string, Decision>();
  private readonly successors = new Map<string, Decision>();
  /** For each level, the numbers of the decisions on patterns of that level, rising. */
  private readonly numbersByLevel = new Map<number, number[]>();

  /** Oldest first, so decision N is at N - 1. */
  constructor(readonly decisions: readonly Decision[]) {
    for (const decision of decisions) {
      this.byId.set(decision.id, decision);
      this.byPattern.set(decision.patternHash, decision);
      if (decision.supersedesId) this.successors.set(decision.supersedesId, decision);
      const level = conditionsOfDecision(decision).length;
      if (!this.numbersByLevel.get(level)?.push(decision.number)) this.numbersByLevel.set(level, [decision.number]);
    }
  }

  get lastNumber(): number {
    return this.decisions.length;
  }

  find(id: string | null | undefined): Decision | null {
    return (id && this.byId.get(id)) || null;
  }

  currentOn(conditions: readonly Condition[]): Decision | null {
    return this.byPattern.get(patternHashOf(conditions)) ?? null;
  }

  successorOf({ id }: Decision): Decision | null {
    return this.successors.get(id) ?? null;
  }

  /** The last decision, up to `number`, that can change the status of a pattern of at most this level. 0 for none. */
  lastBearingOn(level: number, number: number): number {
    let last = 0;
    for (const [own, numbers] of this.numbersByLevel) {
      if (own <= level) last = Math.max(last, numbers.findLast((other) => other <= number) ?? 0);
    }
    return last;
  }

  /** The verdicts in force just after decision `number` was recorded, oldest first. */
  standingAt(number: number): Decision[] {
    return this.decisions
      .slice(0, number)
      .filter(
        (decision) => decision.verdict !== 'UNDECIDED' && (this.successorOf(decision)?.number ?? Infinity) > number,
      );
  }
}

const EMPTY = new Ledger([]);

/** Today's ledger. Decisions never change, so only those newer than the cached ledger are read. */
export const ledgerOf = batched(async (db, datasetIds: string[]) => {
  const known = datasetIds.map((id) => recall<Ledger>(`ledger:${id}`) ?? EMPTY);
  const newer = await db.decision.findMany({
    where: { OR: datasetIds.map((datasetId, at) => ({ datasetId, number: { gt: known[at].lastNumber } })) },
    orderBy: { number: 'asc' },
  });
  return datasetIds.map((id, at) => {
    const added = newer.filter(({ datasetId }) => datasetId === id);
    return added.length === 0 ? known[at] : keep(`ledger:${id}`, new Ledger([...known[at].decisions, ...added]));
  });
});
