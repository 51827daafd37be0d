import { badInput, limitExceeded } from '../../coverage/errors.js';
import type { ValueCost } from '../../coverage/planning/types.js';
import { thresholdsAround } from '../../coverage/thresholds.js';
import { formatCount } from '../../coverage/wording.js';
import {
  type AuthorsWords,
  type ReportContent,
  type ReportedDecision,
  type ReportedFile,
  type ReportedPlan,
  type ReportedReview,
  type ReportedStandard,
  type ReportedVersion,
  unitOf,
} from '../../report/content.js';
import type { PlanSummary } from '../../report/plan-summary.js';
import { shownPlanOf } from '../../report/plan.js';
import { freezeTables, type ReportedPopulation } from '../../report/population.js';
import { verdictOf } from '../../report/verdict.js';
import { allInReach, baseNumberOf, datasetById, requireStanding, versionById, versions } from '../datasets/lookups.js';
import { definitionsOf, sourceOf, summariesOf } from '../datasets/version.js';
import { fromJson } from '../db/client.js';
import type { DatasetVersion } from '../db/generated/client.js';
import type { Scope } from '../db/scope.js';
import { requireSucceeded } from '../jobs/lifecycle.js';
import { planFindingsOf } from '../plans/findings.js';
import { findPlan, resultOf } from '../plans/lookups.js';
import { populationFor } from '../populations/in-force.js';
import { sourcesOfPopulation } from '../populations/lookups.js';
import { conditionsOfDecision } from '../review/ledger.js';
import { rulesOf } from '../review/oracles.js';
import { reviewKeyOf, type ReviewState, reviewStateOf } from '../review/state.js';
import { gapsOf, searchesAt } from '../runs/gaps.js';
import { requireSucceededRun } from '../runs/lookups.js';
import { type RunView, viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { followsStandard, standards } from '../standards/lookups.js';
import { describeChanges } from './changes.js';
import { documentOf, type ReportRecord, reports } from './lookups.js';
import { reportThread } from './thread.js';

const MAX_TEXT_LENGTH = 10_000;

export interface ReportRequest {
  readonly run: string;
  readonly plan?: string;
  readonly note?: string;
  readonly purpose?: string;
  readonly thresholdReason?: string;
  readonly enrolmentAttributes?: readonly string[];
}

/** A report but for what the moment of signing gives it. */
export type ReportDraft = Omit<ReportContent, 'id' | 'author' | 'createdAt' | 'audit'>;

function wordsOf({ note, purpose, thresholdReason }: ReportRequest): AuthorsWords {
  for (const [name, text = ''] of Object.entries({ note, purpose, thresholdReason })) {
    if (text.length > MAX_TEXT_LENGTH)
      throw limitExceeded(`${name} is longer than ${formatCount(MAX_TEXT_LENGTH)} characters. Shorten it.`);
  }
  return { note: note ?? null, purpose: purpose?.trim() || null, thresholdReason: thresholdReason?.trim() || null };
}

async function filesOf(scope: Scope, version: DatasetVersion): Promise<ReportedFile[]> {
  const { options, columns, form, appended, fileName: name, lines, unusedColumns } = sourceOf(version);
  const earlier = appended
    ? await filesOf(scope, await versions.require(scope, version.datasetId, baseNumberOf(version)))
    : [];
  const { number, missingValues } = version;
  return [
    ...earlier,
    { version: number, options: { ...options, missingValues }, columns, form, name, lines, unusedColumns },
  ];
}

async function describeVersion(scope: Scope, version: DatasetVersion): Promise<ReportedVersion> {
  const { id, number, contentHash, warnings } = version;
  return {
    id,
    number,
    rowCount: Number(version.rowCount),
    unit: sourceOf(version).unit ?? 'ROWS',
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
  if (plan.runId !== runId) {
    throw badInput(`The plan ${id} was made on run ${plan.runId}. Report on that run, or plan on this one.`);
  }
  const goal = { ...plan, costs: fromJson<ValueCost[]>(plan.costs) };
  return {
    ...shownPlanOf(goal, await resultOf(scope, plan), await planFindingsOf(scope, plan)),
    id,
    oracleNumber: plan.oracleNumber,
    decisionNumber: plan.decisionNumber,
    resultDigest: fromJson<PlanSummary>(plan.summary).resultDigest,
  };
}

async function describeStandard(scope: Scope, view: RunView): Promise<ReportedStandard | null> {
  const standard = await standards.find(scope, view.run.datasetId);
  if (!standard) return null;
  const { number, rationale, author, createdAt } = standard;
  return { number, rationale, author, createdAt: createdAt.toISOString(), followed: followsStandard(view, standard) };
}

async function describePopulation(scope: Scope, view: RunView): Promise<ReportedPopulation | null> {
  const inForce = await populationFor(scope, view.version);
  if (!inForce) return null;
  const { record, population, warnings, tables } = inForce;
  return {
    source: record.source,
    floor: population.floor,
    tables: freezeTables(population, tables),
    warnings,
    record: { number: record.number, author: record.author, createdAt: record.createdAt.toISOString() },
  };
}

/** Without the figures of a population whose dataset has been erased since, or is hidden from the key. */
async function quotableOf(scope: Scope, report: ReportRecord): Promise<ReportContent> {
  const { content } = (await documentOf(scope, report)).signed;
  const borrowed = await sourcesOfPopulation(scope, report.datasetId, content.population?.record?.number);
  return (await allInReach(scope, borrowed)) ? content : { ...content, representation: null };
}

/** Under today's decisions, rules, standard and population. */
export async function draftReport(
  scope: Scope,
  request: ReportRequest,
): Promise<{ draft: ReportDraft; view: RunView }> {
  const words = wordsOf(request);
  const view = await viewOf(scope, await requireSucceededRun(scope, request.run));
  await requireStanding(scope, view.version);
  const { id, attributes, thresholdRate, maxLevel, algorithm, datasetId, coverageGap, mupDigest } = view.run;
  const run = { id, attributes, threshold: view.threshold, thresholdRate, maxLevel, algorithm };
  const plan = request.plan === undefined ? null : await describePlan(scope, request.plan, id);
  const population = await describePopulation(scope, view);
  const { enrolmentAttributes } = request;
  if (enrolmentAttributes?.length && !population) {
    throw badInput(
      'The enrolment table compares the data with a population, and this version has none. Set one first.',
    );
  }
  const state = { ...(await reviewStateOf(scope, datasetId)), populationNumber: population?.record?.number ?? 0 };
  const examined = await remember(
    `examined:${reviewKeyOf(view, state)}:${state.populationNumber}:${JSON.stringify(enrolmentAttributes)}`,
    async () => {
      const [gaps, searched] = await Promise.all([
        gapsOf(scope, view, state),
        searchesAt(scope, view, thresholdsAround(view.threshold)),
      ]);
      return reportThread(view.run).examine({ ...gaps, searched }, Number(coverageGap), enrolmentAttributes);
    },
  );
  if (examined.findings.mupDigest !== mupDigest)
    throw new Error("A run's stored MUPs were altered. Verify the audit trail.");

  const version = await describeVersion(scope, view.version);
  const review = await describeReview(scope, state);
  const last = await reports.find(scope, datasetId);
  const earlier = last && (await quotableOf(scope, last));
  const draft = {
    dataset: (await datasetById(scope, datasetId)).name,
    number: (last?.number ?? 0) + 1,
    previousHash: last?.hash ?? null,
    ...words,
    ...examined,
    verdict: verdictOf(run, examined.findings, unitOf(version)),
    version,
    run,
    review,
    plan,
    population,
    standard: await describeStandard(scope, view),
    changes:
      earlier &&
      (await describeChanges(scope, earlier, { view, version, review, level: examined.figures.progress.level })),
  };
  return { draft, view };
}
