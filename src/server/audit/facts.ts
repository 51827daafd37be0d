// What each event records of its subject. Verifying computes these again from the stored records and compares, so
// what an action records of a row that a release stored can never change. A new column is recorded only where it is set.
import type {
  ApiKey,
  DatasetVersion,
  Decision,
  Impact,
  Job,
  JobKind,
  Oracle,
  Plan,
  Population,
  Rename,
  Report,
  Run,
  Standard,
  Withdrawal,
} from '../db/generated/client.js';
import { digestOfJson } from '../../report/signing/digest.js';

const pick = <Row, Field extends keyof Row>(row: Row, ...fields: Field[]): Pick<Row, Field> =>
  Object.fromEntries(fields.map((field) => [field, row[field]])) as Pick<Row, Field>;

const madeAt = (row: { createdAt: Date }): { createdAt: string } => ({ createdAt: row.createdAt.toISOString() });

const jobStarted = (job: Job): { author: string; jobSequence: number; createdAt: string } => ({
  author: job.author,
  jobSequence: job.sequence,
  ...madeAt(job),
});

const jobEnded = (job: Job): Pick<Job, 'error' | 'errorCode'> & { finishedAt: string | null } => ({
  ...pick(job, 'error', 'errorCode'),
  finishedAt: job.finishedAt?.toISOString() ?? null,
});

type WithJob<Row> = Row & { job: Job };

/** A pool is another dataset, which a reader of this one may not be meant to know of. */
function planOptionsFact(options: unknown): object {
  const { poolVersionId, ...rest } = options as { poolVersionId?: string };
  return { ...rest, ...(poolVersionId && { poolDigest: digestOfJson('plan-pool/1', poolVersionId) }) };
}

/** An erasure leaves no record but its event. `voucher` is a signed checkpoint that binds the events that it emptied. */
export interface Erasure {
  readonly id: string;
  readonly name: string;
  readonly reason: string;
  readonly eventCount: number;
  readonly voucher: object;
}

export const FACTS = {
  DATASET_RENAMED: (rename: Rename) => ({
    ...pick(rename, 'datasetId', 'number', 'oldName', 'newName', 'author'),
    ...madeAt(rename),
  }),
  DATASET_ERASED: (erasure: Erasure) => pick(erasure, 'name', 'reason', 'eventCount', 'voucher'),
  VERSION_IMPORTED: (version: DatasetVersion) => ({
    ...pick(version, 'datasetId', 'number', 'contentHash', 'author'),
    ...madeAt(version),
    rowCount: Number(version.rowCount),
    descriptionDigest: digestOfJson(
      'version-description/1',
      pick(version, 'attributes', 'definitions', 'missingValues', 'label', 'source', 'warnings'),
    ),
    ...(version.baseNumber !== null && pick(version, 'baseNumber')),
  }),
  VERSION_WITHDRAWN: (withdrawal: Withdrawal) => ({
    ...pick(withdrawal, 'datasetId', 'versionId', 'number', 'reason', 'author'),
    ...madeAt(withdrawal),
  }),
  STANDARD_SET: (standard: Standard) => ({
    ...pick(standard, 'datasetId', 'number', 'attributes', 'thresholdRate', 'maxLevel', 'rationale', 'author'),
    ...madeAt(standard),
    threshold: standard.threshold === null ? null : Number(standard.threshold),
  }),
  POPULATION_SET: (population: Population) => ({
    ...pick(population, 'datasetId', 'number', 'source', 'floor', 'author'),
    ...madeAt(population),
    tablesDigest: digestOfJson('population-tables/1', population.tables),
  }),
  RUN_STARTED: (run: WithJob<Run>) => ({
    ...pick(run, 'datasetId', 'versionId', 'attributes', 'thresholdRate', 'maxLevel', 'algorithm'),
    ...jobStarted(run.job),
    threshold: Number(run.threshold),
  }),
  RUN_SUCCEEDED: (run: WithJob<Run>) => ({
    ...pick(run, 'levelCounts', 'coverageGap', 'searchMilliseconds', 'mupDigest'),
    ...jobEnded(run.job),
  }),
  RUN_FAILED: jobEnded,
  RUN_CANCELLED: jobEnded,
  DECISION_RECORDED: (decision: Decision) => ({
    ...pick(
      decision,
      'datasetId',
      'number',
      'conditions',
      'patternHash',
      'verdict',
      'rationale',
      'versionId',
      'supersedesId',
      'author',
    ),
    ...madeAt(decision),
    coverage: Number(decision.coverage),
  }),
  ORACLE_UPDATED: (oracle: Oracle) => ({
    ...pick(oracle, 'datasetId', 'number', 'rules', 'author'),
    ...madeAt(oracle),
  }),
  PLAN_STARTED: (plan: WithJob<Plan>) => ({
    ...pick(
      plan,
      'datasetId',
      'runId',
      'method',
      'level',
      'minValueCount',
      'costs',
      'timeLimitSeconds',
      'oracleNumber',
      'decisionNumber',
    ),
    ...jobStarted(plan.job),
    ...(plan.options !== null && { options: planOptionsFact(plan.options) }),
  }),
  PLAN_SUCCEEDED: (plan: WithJob<Plan>) => ({ ...pick(plan, 'summary'), ...jobEnded(plan.job) }),
  PLAN_FAILED: jobEnded,
  PLAN_CANCELLED: jobEnded,
  IMPACT_STARTED: (impact: WithJob<Impact>) => ({
    ...pick(impact, 'versionId', 'request'),
    ...jobStarted(impact.job),
  }),
  IMPACT_SUCCEEDED: (impact: WithJob<Impact>) => ({
    resultDigest: digestOfJson('impact/1', impact.result),
    ...jobEnded(impact.job),
  }),
  IMPACT_FAILED: jobEnded,
  IMPACT_CANCELLED: jobEnded,
  REPORT_PUBLISHED: (report: Omit<Report, 'document'>) => ({
    ...pick(
      report,
      'datasetId',
      'number',
      'runId',
      'planId',
      'maxCoveredLevel',
      'note',
      'hash',
      'previousHash',
      'author',
    ),
    ...madeAt(report),
  }),
  KEY_CREATED: (key: ApiKey) => ({
    ...pick(key, 'name', 'role', 'configured'),
    ...madeAt(key),
    // Every viewer reads the trail, and a digest would let them test guesses at a key that a person chose.
    secretDigest: key.configured ? null : digestOfJson('key/1', key.secretHash),
    ...(key.datasetIds.length > 0 && pick(key, 'datasetIds')),
    ...(key.expiresAt && { expiresAt: key.expiresAt.toISOString() }),
  }),
  KEY_REVOKED: (key: ApiKey) => ({ name: key.name, revokedAt: key.revokedAt?.toISOString() ?? null }),
} satisfies Record<string, (record: never) => object> & Record<`${JobKind}_${'FAILED' | 'CANCELLED'}`, unknown>;

export type AuditAction = keyof typeof FACTS;
export type SubjectOf<Action extends AuditAction> = Parameters<(typeof FACTS)[Action]>[0];
export type DetailsOf<Action extends AuditAction> = ReturnType<(typeof FACTS)[Action]>;

export function factsOf<Action extends AuditAction>(action: Action, subject: SubjectOf<Action>): object {
  return (FACTS[action] as (record: SubjectOf<Action>) => object)(subject);
}
