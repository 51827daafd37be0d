import type { KeyObject } from 'node:crypto';
import { type AuditAction, factsOf, type SubjectOf } from '../facts.js';
import type { Attribute } from '../../../coverage/pattern.js';
import { decodeTable } from '../../datasets/count-blocks.js';
import { datasetById, namesOf, renamesOf } from '../../datasets/lookups.js';
import { attributesOf, labelledAttributesOf, labelOf } from '../../datasets/version.js';
import type { AuditEvent, DatasetVersion, Job, JobStatus, Population, Rename } from '../../db/generated/client.js';
import { oneBy, type Scope } from '../../db/scope.js';
import { isOutage } from '../../db/outage.js';
import { findImpact } from '../../impact/lookups.js';
import { contentHashOf } from '../../../ingest/content-hash.js';
import { findPlan, type PlanRecord } from '../../plans/lookups.js';
import { decodePlan } from '../../plans/plan-block.js';
import { whyWithheld } from '../../plans/sources.js';
import { blocksAreIntact } from '../../populations/lookups.js';
import { summaryOfPlan } from '../../../report/plan-summary.js';
import { documentOf, findReport, type ReportRecord } from '../../reports/lookups.js';
import { findRun, type RunRecord } from '../../runs/lookups.js';
import { digestOfMups } from '../../../report/signing/mup-digest.js';
import { readMupList } from '../../runs/mups.js';
import { viewOf } from '../../runs/view.js';
import { canonicalJson } from '../../../report/signing/digest.js';
import { VerificationFailure } from '../../../report/signing/envelope.js';
import { verifyReport } from '../../../report/verify.js';

interface Evidence {
  readonly scope: Scope;
  readonly event: AuditEvent;
  readonly trusted: readonly KeyObject[];
}

interface RecordCheck<Row> {
  readonly find: (scope: Scope, id: string) => Promise<Row | null>;
  /** The status that the record's job must have. */
  readonly status?: JobStatus;
  /** Checks what the facts only hold a digest of. It reads the database itself, never a cache. */
  readonly contents?: (row: Row, evidence: Evidence) => Promise<void>;
}

export function insist(holds: boolean, problem: string): asserts holds {
  if (!holds) throw new VerificationFailure(problem);
}

const byId = <Row extends { id: string }>(
  query: (db: Scope['db'], where: { id: { in: string[] } }) => Promise<Row[]>,
): RecordCheck<Row> => ({
  find: oneBy(
    (row: Row) => row.id,
    (db, ids) => query(db, { id: { in: ids } }),
  ),
});

async function checkCounts(version: DatasetVersion, { scope }: Evidence): Promise<void> {
  const hashOf = async (labelled: boolean, attributes: Attribute[]): Promise<string> => {
    const blocks = await scope.db.countBlock.findMany({
      where: { versionId: version.id, labelled },
      orderBy: { position: 'asc' },
    });
    return contentHashOf(
      decodeTable(
        attributes,
        blocks.map(({ data }) => data),
      ),
    );
  };
  insist((await hashOf(false, attributesOf(version))) === version.contentHash, 'its stored counts were altered');
  const label = labelOf(version);
  if (label)
    insist(
      (await hashOf(true, labelledAttributesOf(version, label))) === label.contentHash,
      'its stored labels were altered',
    );
}

async function checkWeights(population: Population, { scope }: Evidence): Promise<void> {
  insist(await blocksAreIntact(scope, population), 'its stored weights were altered');
}

async function checkMups(run: RunRecord, { scope }: Evidence): Promise<void> {
  const mups = await readMupList(scope.fork(), await viewOf(scope, run));
  insist(digestOfMups(mups) === run.mupDigest, 'its stored MUPs were altered');
}

async function checkPlan(plan: PlanRecord, { scope }: Evidence): Promise<void> {
  // Its block went with the dataset that it drew on. A version that went any other way fails its own event.
  if (await whyWithheld(scope, plan)) return;
  const { data } = await scope.db.planBlock.findUniqueOrThrow({ where: { planId: plan.id } });
  insist(
    canonicalJson(summaryOfPlan(decodePlan(data))) === canonicalJson(plan.summary),
    'its stored items were altered',
  );
}

async function checkDocument(report: ReportRecord, { scope, event, trusted }: Evidence): Promise<void> {
  const { hash, content } = verifyReport((await documentOf(scope.fork(), report)).text, trusted);
  insist(hash === report.hash, 'its stored document is another one');
  insist(content.audit.hash === event.previousHash, 'the events before it are not those that it was signed over');
}

async function checkPresentName({ datasetId }: Rename, { scope }: Evidence): Promise<void> {
  const { name } = await datasetById(scope, datasetId);
  insist((await renamesOf(scope, datasetId)).at(-1)?.newName === name, 'its dataset was renamed');
}

const job = byId((db, where) => db.job.findMany({ where }));
const key = byId((db, where) => db.apiKey.findMany({ where }));

/** An erasure has no record, and is checked by its voucher. */
type Recorded = Exclude<AuditAction, 'DATASET_ERASED'>;

const CHECKS: { [Action in Recorded]: RecordCheck<SubjectOf<Action>> } = {
  DATASET_RENAMED: { ...byId((db, where) => db.rename.findMany({ where })), contents: checkPresentName },
  VERSION_IMPORTED: { ...byId((db, where) => db.datasetVersion.findMany({ where })), contents: checkCounts },
  VERSION_WITHDRAWN: byId((db, where) => db.withdrawal.findMany({ where })),
  STANDARD_SET: byId((db, where) => db.standard.findMany({ where })),
  POPULATION_SET: { ...byId((db, where) => db.population.findMany({ where })), contents: checkWeights },
  RUN_STARTED: { find: findRun },
  RUN_SUCCEEDED: { find: findRun, status: 'SUCCEEDED', contents: checkMups },
  RUN_FAILED: { ...job, status: 'FAILED' },
  RUN_CANCELLED: { ...job, status: 'CANCELLED' },
  DECISION_RECORDED: byId((db, where) => db.decision.findMany({ where })),
  ORACLE_UPDATED: byId((db, where) => db.oracle.findMany({ where })),
  PLAN_STARTED: { find: findPlan },
  PLAN_SUCCEEDED: { find: findPlan, status: 'SUCCEEDED', contents: checkPlan },
  PLAN_FAILED: { ...job, status: 'FAILED' },
  PLAN_CANCELLED: { ...job, status: 'CANCELLED' },
  IMPACT_STARTED: { find: findImpact },
  IMPACT_SUCCEEDED: { find: findImpact, status: 'SUCCEEDED' },
  IMPACT_FAILED: { ...job, status: 'FAILED' },
  IMPACT_CANCELLED: { ...job, status: 'CANCELLED' },
  REPORT_PUBLISHED: { find: findReport, contents: checkDocument },
  KEY_CREATED: key,
  KEY_REVOKED: key,
};

type AnyRecord = { datasetId?: string; job?: Job } & Partial<Job>;

const checkFor = ({ action }: AuditEvent): RecordCheck<AnyRecord> | undefined =>
  Object.hasOwn(CHECKS, action) ? (CHECKS[action as Recorded] as RecordCheck<AnyRecord>) : undefined;

/** Asks for the records of many events at once, so that checking them one by one finds them loaded. */
export async function preloadRecords(scope: Scope, events: readonly AuditEvent[]): Promise<void> {
  // One kind at a time, since they share the snapshot's one connection.
  for (const action of new Set(events.map((event) => event.action))) {
    const alike = events.filter((event) => event.action === action);
    await Promise.all(alike.map(async (event) => checkFor(event)?.find(scope, event.subjectId)));
  }
}

async function compareRecord(evidence: Evidence): Promise<void> {
  const { scope, event } = evidence;
  const check = checkFor(event);
  insist(check !== undefined, 'its action is unknown. It was altered, or needs a newer Lacuna');
  const record = await check.find(scope, event.subjectId);
  insist(record !== null, 'its record was removed');
  const facts = factsOf(event.action as AuditAction, record as never);
  insist(canonicalJson(facts) === canonicalJson(event.details), 'its record was altered');
  const { status, datasetName } = record.job ?? record;
  insist(check.status === undefined || check.status === status, `its job's status was changed to ${status}`);
  const names = record.datasetId && (await namesOf(scope, await datasetById(scope, record.datasetId)));
  insist(
    (datasetName === undefined || datasetName === event.datasetName) &&
      (!names || names.some((name) => name === event.datasetName)),
    'its dataset was renamed',
  );
  await check.contents?.(record, evidence);
}

/** Fails unless the record that an event is about is still what the event says. */
export async function checkRecord(evidence: Evidence): Promise<void> {
  try {
    await compareRecord(evidence);
  } catch (error) {
    if (error instanceof VerificationFailure || isOutage(error)) throw error;
    throw new VerificationFailure('part of its record is missing or cannot be read');
  }
}
