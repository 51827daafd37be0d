import { randomUUID } from 'node:crypto';
import { recordEvents } from '../audit/chain.js';
import { badInput, conflict, LacunaError, limitExceeded } from '../../coverage/errors.js';
import { type Condition, conditionsOf, findPattern, patternText, requirePattern } from '../../coverage/pattern.js';
import { coverageIn } from '../datasets/counts.js';
import { lockDataset, requireDataset, versions } from '../datasets/lookups.js';
import { summariesOf } from '../datasets/version.js';
import { toJson } from '../db/client.js';
import type { Decision, Verdict } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { nameableAttributesOf } from '../populations/in-force.js';
import { conditionsOfDecision, ledgerOf, patternHashOf } from './ledger.js';
import { checkReason } from './records.js';

const MAX_BATCH = 1000;

export interface DecisionRequest {
  readonly pattern: readonly Condition[];
  readonly verdict: Verdict;
  readonly rationale: string;
  readonly version?: number;
  readonly supersedes?: string;
}

/** A request with its pattern checked and counted. */
interface Draft extends DecisionRequest {
  readonly patternHash: string;
  readonly versionId: string;
  readonly coverage: number;
}

async function draftOf(scope: Scope, datasetId: string, request: DecisionRequest): Promise<Draft> {
  checkReason('rationale', request.rationale);
  const version = await versions.require(scope, datasetId, request.version);
  const attributes = await nameableAttributesOf(scope, version);
  if (request.verdict === 'UNDECIDED' && !findPattern(request.pattern, attributes)) {
    // A decision can be withdrawn even once its attribute or value is gone, on the version that it was made on.
    const earlier = (await ledgerOf(scope, datasetId)).currentOn(request.pattern);
    if (earlier) {
      const { patternHash, versionId, coverage } = earlier;
      return { ...request, pattern: conditionsOfDecision(earlier), patternHash, versionId, coverage: Number(coverage) };
    }
  }
  const pattern = requirePattern(request.pattern, attributes);
  const conditions = conditionsOf(pattern, attributes);
  const coverage = findPattern(conditions, summariesOf(version)) ? await coverageIn(scope, version, pattern) : 0;
  return { ...request, pattern: conditions, patternHash: patternHashOf(conditions), versionId: version.id, coverage };
}

/** Nobody replaces another's verdict without showing that they saw it. */
function checkSuccession(draft: Draft, current: Decision | undefined, author: string): void {
  const group = JSON.stringify(patternText(draft.pattern));
  const standing = current !== undefined && current.verdict !== 'UNDECIDED';
  const unseen =
    draft.supersedes === undefined ? standing && current.author !== author : draft.supersedes !== current?.id;
  if (unseen && !current) throw conflict(`There is no decision on ${group} to supersede. Leave supersedes out.`);
  if (unseen && current) {
    throw conflict(
      `The current decision on ${group} is ${current.verdict}, by ${current.author}. Read it, and to replace it pass supersedes: "${current.id}".`,
    );
  }
  if (draft.verdict === 'UNDECIDED' && !standing)
    throw badInput(`There is no standing decision on ${group} to withdraw.`);
}

function naming(at: number): (error: unknown) => never {
  return (error) => {
    throw error instanceof LacunaError ? new LacunaError(error.code, `Decision ${at + 1}: ${error.message}`) : error;
  };
}

/** Records all of the decisions or none. */
export async function recordDecisions(
  scope: Scope,
  author: string,
  datasetName: string,
  requests: readonly DecisionRequest[],
): Promise<Decision[]> {
  if (requests.length === 0) throw badInput('decisions is empty. Give at least one.');
  if (requests.length > MAX_BATCH) throw limitExceeded(`A batch takes at most ${MAX_BATCH} decisions. Split it.`);
  const { id: datasetId } = await requireDataset(scope, datasetName);
  const drafts = await Promise.all(
    requests.map((request, at) =>
      draftOf(scope, datasetId, request).catch(requests.length > 1 ? naming(at) : undefined),
    ),
  );
  const hashes = drafts.map(({ patternHash }) => patternHash);
  const repeated = drafts.find(({ patternHash }, at) => hashes.indexOf(patternHash) !== at);
  if (repeated) throw badInput(`The batch decides ${JSON.stringify(patternText(repeated.pattern))} twice. Keep one.`);

  return scope.db.$transaction(async (tx) => {
    await lockDataset(tx, datasetId);
    const earlier = await tx.decision.findMany({
      where: { datasetId, patternHash: { in: hashes } },
      orderBy: { number: 'asc' },
    });
    const current = new Map(earlier.map((decision) => [decision.patternHash, decision]));
    for (const draft of drafts) checkSuccession(draft, current.get(draft.patternHash), author);
    const last = (await tx.decision.aggregate({ where: { datasetId }, _max: { number: true } }))._max.number ?? 0;
    const createdAt = new Date();
    const saved = await tx.decision.createManyAndReturn({
      data: drafts.map(({ pattern, patternHash, verdict, rationale, versionId, coverage }, at) => ({
        id: randomUUID(),
        datasetId,
        number: last + 1 + at,
        conditions: toJson(pattern),
        patternHash,
        verdict,
        rationale,
        versionId,
        coverage,
        supersedesId: current.get(patternHash)?.id,
        author,
        createdAt,
      })),
    });
    saved.sort((a, b) => a.number - b.number);
    await recordEvents(tx, 'DECISION_RECORDED', { author, datasetName }, ...saved);
    return saved;
  });
}
