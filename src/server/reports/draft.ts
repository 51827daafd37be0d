import { badInput } from '../../coverage/errors.js';
import type { ValueCost } from '../../coverage/planning/types.js';
import { tableOf } from '../datasets/counts.js';
import { baseNumberOf, versionById, versions } from '../datasets/lookups.js';
import { definitionsOf, sourceOf, summariesOf } from '../datasets/version.js';
import { fromJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { requireSucceeded } from '../jobs/lifecycle.js';
import { findPlan, resultOf } from '../plans/lookups.js';
import type { PlanSummary } from '../../report/plan-summary.js';
import { conditionsOfDecision } from '../review/ledger.js';
import { rulesOf } from '../review/oracles.js';
import { reviewInputOf, reviewKeyOf, type ReviewState, reviewStateOf } from '../review/state.js';
import { mupListOf } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThread } from '../runtime/off-thread.js';
import type {
  ReportContent,
  ReportedDecision,
  ReportedPlan,
  ReportedReview,
  ReportedVersion,
} from '../../report/content.js';
import type * as finding from '../../report/findings.js';
import { verdictOf } from '../../report/verdict.js';

const thread = offThread<typeof finding>(new URL('../../report/findings.js', import.meta.url));

const MAX_LISTED_ITEMS = 1000;

/** A report but for what its place in the series gives it. */
export type ReportDraft = Pick<ReportContent, 'verdict' | 'version' | 'run' | 'review' | 'findings' | 'plan'>;

async function filesOf(scope: Scope, version: DatasetVersion): Promise<ReportedVersion['files']> {
  const { options, columns, form, appended } = sourceOf(version);
  const earlier = appended
    ? await filesOf(scope, await versions.require(scope, version.datasetId, baseNumberOf(version)))
    : [];
  return [
    ...earlier,
    { version: version.number, options: { ...options, missingValues: version.missingValues }, columns, form },
  ];
}

async function describeVersion(scope: Scope, version: DatasetVersion): Promise<ReportedVersion> {
  const { id, number, contentHash, warnings } = version;
  return {
    id,
    number,
    rowCount: Number(version.rowCount),
    contentHash,
    attributes: summariesOf(version),
    definitions: definitionsOf(version),
    files: await filesOf(scope, version),
    warnings,
  };
}

async function describeReview(
  scope: Scope,
  { oracle, ledger, oracleNumber, decisionNumber }: ReviewState,
): Promise<ReportedReview> {
  const decisions = ledger.standingAt(decisionNumber).map(async (decision) => ({
    id: decision.id,
    number: decision.number,
    conditions: conditionsOfDecision(decision),
    verdict: decision.verdict as ReportedDecision['verdict'],
    rationale: decision.rationale,
    version: (await versionById(scope, decision.versionId)).number,
    coverage: Number(decision.coverage),
    author: decision.author,
    createdAt: decision.createdAt.toISOString(),
  }));
  return { oracleNumber, decisionNumber, rules: rulesOf(oracle), decisions: await Promise.all(decisions) };
}

async function describePlan(scope: Scope, id: string, runId: string): Promise<ReportedPlan> {
  const plan = requireSucceeded('PLAN', id, await findPlan(scope, id));
  if (plan.runId !== runId)
    throw badInput(`The plan ${id} was made on run ${plan.runId}. Report on that run, or plan on this one.`);
  const { method, level, minValueCount, oracleNumber, decisionNumber } = plan;
  const { items, targets, excluded } = await resultOf(scope, plan);
  const infeasibleCount = excluded.filter(({ status }) => status === 'INFEASIBLE').length;
  return {
    id,
    method,
    level,
    minValueCount,
    costs: fromJson<ValueCost[]>(plan.costs),
    oracleNumber,
    decisionNumber,
    ...fromJson<PlanSummary>(plan.summary),
    targetCount: targets.length,
    infeasibleCount,
    waivedCount: excluded.length - infeasibleCount,
    itemCount: items.length,
    items: items.slice(0, MAX_LISTED_ITEMS).map(({ conditions, example, rows }) => ({ conditions, example, rows })),
  };
}

/** Under today's decisions and oracle. */
export async function draftReport(scope: Scope, view: RunView, planId?: string): Promise<ReportDraft> {
  const { id, attributes, thresholdRate, maxLevel, algorithm, datasetId, coverageGap } = view.run;
  const run = { id, attributes, threshold: view.threshold, thresholdRate, maxLevel, algorithm };
  const plan = planId === undefined ? null : await describePlan(scope, planId, id);
  const state = await reviewStateOf(scope, datasetId);
  const findings = await remember(`findings:${reviewKeyOf(view, state)}`, async () =>
    thread.findingsOf(
      await tableOf(scope, view.version),
      { threshold: view.threshold, maxLevel: view.maxLevel },
      { mups: await mupListOf(scope, view), coverageGap: Number(coverageGap) },
      reviewInputOf(view, state),
    ),
  );
  if (findings.mupDigest !== view.run.mupDigest)
    throw new Error("A run's stored MUPs were altered. Verify the audit trail.");
  return {
    verdict: verdictOf(run, findings),
    version: await describeVersion(scope, view.version),
    run,
    review: await describeReview(scope, state),
    findings,
    plan,
  };
}
