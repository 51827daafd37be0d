import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { conflict, limitExceeded } from '../../coverage/errors.js';
import type { Rule } from '../../coverage/statuses/types.js';
import { tableOf } from '../datasets/counts.js';
import { lockDataset, requireDataset, versions } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import { fromJson, toJson } from '../db/client.js';
import type { DatasetVersion, Oracle } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { remember } from '../runtime/cache.js';
import { offThread } from '../runtime/off-thread.js';
import type * as ruling from './rules.thread.js';

const thread = offThread<typeof ruling>(new URL('rules.thread.js', import.meta.url));

const MAX_RULES = 10_000;

export const oracles = numbered('oracle version', 'oracles', (db, where) => db.oracle.findMany({ where }));

/** An oracle version's rules, or rules that are only being previewed. */
export interface RuleSet {
  readonly id: string;
  readonly datasetId: string;
  readonly rules: readonly Rule[];
}

export const rulesOf = (oracle: Oracle | null): Rule[] => (oracle ? fromJson(oracle.rules) : []);

/** Checks what a user typed against the latest version, and gives it as it is stored. */
export async function checkedRules(scope: Scope, datasetId: string, rules: readonly Rule[]): Promise<Rule[]> {
  if (rules.length > MAX_RULES) throw limitExceeded(`An oracle takes at most ${MAX_RULES} rules. Merge some.`);
  return thread.checkRules(rules, attributesOf(await versions.require(scope, datasetId)));
}

export async function updateOracle(
  scope: Scope,
  author: string,
  input: { dataset: string; rules: readonly Rule[]; supersedes?: number },
): Promise<Oracle> {
  const { id: datasetId, name } = await requireDataset(scope, input.dataset);
  const rules = await checkedRules(scope, datasetId, input.rules);
  return scope.db.$transaction(async (tx) => {
    await lockDataset(tx, datasetId);
    const last = await tx.oracle.count({ where: { datasetId } });
    if (input.supersedes !== undefined && input.supersedes !== last) {
      throw conflict(`The oracle is now at version ${last}, not ${input.supersedes}. Read its rules, and try again.`);
    }
    const oracle = await tx.oracle.create({
      data: { id: randomUUID(), datasetId, number: last + 1, rules: toJson(rules), author, createdAt: new Date() },
    });
    await recordEvents(tx, 'ORACLE_UPDATED', { author, datasetName: name }, oracle);
    return oracle;
  });
}

export const violatingRowsIn = batchedWithin((scope, version: DatasetVersion, rules: readonly Rule[]) =>
  remember(`violating:${version.id}:${JSON.stringify(rules)}`, async () =>
    thread.countViolations(await tableOf(scope, version), rules),
  ),
);

export async function violationsIn(
  scope: Scope,
  version: DatasetVersion,
  rule: Rule,
  limit: number,
): Promise<ruling.Violation[]> {
  return thread.listViolations(await tableOf(scope, version), rule, limit);
}

export function idleRulesIn(version: DatasetVersion, ruleSet: RuleSet): Promise<number[]> {
  return remember(`idle-rules:${version.id}:${ruleSet.id}`, () =>
    thread.idleRules(ruleSet.rules, attributesOf(version)),
  );
}
