import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { badInput, limitExceeded } from '../../coverage/errors.js';
import type { Rule } from '../../coverage/statuses/types.js';
import { tableOf } from '../datasets/counts.js';
import { lockDataset, requireDataset, versions } from '../datasets/lookups.js';
import { attributesOf } from '../datasets/version.js';
import { fromJson, toJson } from '../db/client.js';
import type { Dataset, DatasetVersion, Oracle } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { batchedWithin, type Scope } from '../db/scope.js';
import { nameableAttributesOf, populationFor } from '../populations/in-force.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import { nextNumber } from './records.js';
import type * as ruling from './rules.thread.js';

const thread = offThreadFor<typeof ruling>(new URL('rules.thread.js', import.meta.url));

const MAX_RULES = 10_000;

export const oracles = numbered('oracle version', 'oracles', (db, where) => db.oracle.findMany({ where }));

/** An oracle version's rules, or rules that are only being previewed. */
export interface RuleSet {
  readonly id: string;
  readonly datasetId: string;
  readonly rules: readonly Rule[];
}

export const rulesOf = (oracle: Oracle | null): Rule[] => (oracle ? fromJson(oracle.rules) : []);

function checkRuleCount({ length }: readonly Rule[]): void {
  if (length > MAX_RULES) throw limitExceeded(`An oracle takes at most ${MAX_RULES} rules. Merge some.`);
}

/** Checks what a user typed against the latest version, and gives it as it is stored. */
export async function checkedRules(scope: Scope, datasetId: string, rules: readonly Rule[]): Promise<Rule[]> {
  checkRuleCount(rules);
  const version = await versions.require(scope, datasetId);
  return thread(version).checkRules(rules, await nameableAttributesOf(scope, version), attributesOf(version));
}

/** Saves the rules that `next` makes of the latest version, in turn with the dataset's other writers. */
function saveOracle(
  scope: Scope,
  author: string,
  { id: datasetId, name }: Dataset,
  next: (last: Oracle | null) => Promise<{ number: number; rules: readonly Rule[] } | Oracle>,
): Promise<Oracle> {
  return scope.db.$transaction(async (tx) => {
    await lockDataset(tx, datasetId);
    const wanted = await next(await tx.oracle.findFirst({ where: { datasetId }, orderBy: { number: 'desc' } }));
    if ('id' in wanted) return wanted;
    const { number, rules } = wanted;
    const oracle = await tx.oracle.create({
      data: { id: randomUUID(), datasetId, number, rules: toJson(rules), author, createdAt: new Date() },
    });
    await recordEvents(tx, 'ORACLE_UPDATED', { author, datasetName: name }, oracle);
    return oracle;
  });
}

export async function updateOracle(
  scope: Scope,
  author: string,
  input: { dataset: string; rules: readonly Rule[]; supersedes?: number },
): Promise<Oracle> {
  const dataset = await requireDataset(scope, input.dataset);
  const rules = await checkedRules(scope, dataset.id, input.rules);
  return saveOracle(scope, author, dataset, async (last) => ({
    number: nextNumber('oracle', last?.number ?? 0, input.supersedes),
    rules,
  }));
}

/** Rules that are there already stay as they are, even where the latest version lacks what they name. */
export async function addRules(
  scope: Scope,
  author: string,
  input: { dataset: string; rules: readonly Rule[] },
): Promise<Oracle> {
  if (input.rules.length === 0) throw badInput('rules is empty. Give at least one.');
  const dataset = await requireDataset(scope, input.dataset);
  const added = await checkedRules(scope, dataset.id, input.rules);
  const attributes = await nameableAttributesOf(scope, await versions.require(scope, dataset.id));
  return saveOracle(scope, author, dataset, async (last) => {
    const rules = await thread({ datasetId: dataset.id }).withRules(rulesOf(last), added, attributes);
    checkRuleCount(rules);
    return last && rules.length === rulesOf(last).length ? last : { number: (last?.number ?? 0) + 1, rules };
  });
}

export const violatingRowsIn = batchedWithin((scope, version: DatasetVersion, rules: readonly Rule[]) =>
  remember(`violating:${version.id}:${JSON.stringify(rules)}`, async () =>
    thread(version).countViolations(await tableOf(scope, version), rules),
  ),
);

export async function violationsIn(
  scope: Scope,
  version: DatasetVersion,
  rule: Rule,
  limit: number,
): Promise<ruling.Violation[]> {
  return thread(version).listViolations(await tableOf(scope, version), rule, limit);
}

export function idleRulesIn(scope: Scope, version: DatasetVersion, ruleSet: RuleSet): Promise<number[]> {
  const key = `idle-rules:${version.id}:${ruleSet.id}`;
  return scope.once(idleRulesIn, key, async () =>
    remember(`${key}:${(await populationFor(scope, version))?.key}`, async () =>
      thread(version).idleRules(ruleSet.rules, await nameableAttributesOf(scope, version)),
    ),
  );
}
