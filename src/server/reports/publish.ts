import { randomUUID } from 'node:crypto';
import { lockChainHead, recordEvents } from '../audit/chain.js';
import { conflict, limitExceeded } from '../../coverage/errors.js';
import { lockDataset, requireStanding } from '../datasets/lookups.js';
import type { Transaction } from '../db/client.js';
import type { Scope } from '../db/scope.js';
import { requireSucceededRun, type RunRecord } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { canonicalJson } from '../../report/signing/digest.js';
import { seal } from '../../report/signing/envelope.js';
import { loadKeyring } from '../audit/keyring.js';
import type { ReportContent } from '../../report/content.js';
import { draftReport, type ReportDraft } from './draft.js';
import type { ReportRecord } from './lookups.js';

const MAX_NOTE_LENGTH = 10_000;
const MAX_DRAFTS = 20;

/** Null where a decision or rule has come in since the draft was made. */
async function saveReport(
  tx: Transaction,
  author: string,
  run: RunRecord,
  draft: ReportDraft,
  note: string | null,
): Promise<ReportRecord | null> {
  const { datasetId } = run;
  const where = { datasetId };
  await lockDataset(tx, datasetId);
  const { name } = await tx.dataset.findUniqueOrThrow({ where: { id: datasetId } });
  if ((await tx.decision.count({ where })) !== draft.review.decisionNumber) return null;
  if ((await tx.oracle.count({ where })) !== draft.review.oracleNumber) return null;
  const previous = await tx.report.findFirst({
    where,
    orderBy: { number: 'desc' },
    select: { number: true, hash: true },
  });
  const audit = await lockChainHead(tx);
  const createdAt = new Date();
  const place = {
    id: randomUUID(),
    number: (previous?.number ?? 0) + 1,
    previousHash: previous?.hash ?? null,
    author,
    note,
  };
  const content: ReportContent = {
    ...draft,
    ...place,
    dataset: name,
    createdAt: createdAt.toISOString(),
    audit,
  };
  const signed = seal('lacuna-report', content, loadKeyring().privateKey);
  const report = await tx.report.create({
    data: {
      ...place,
      datasetId,
      runId: run.id,
      planId: draft.plan?.id,
      maxCoveredLevel: draft.findings.maxCoveredLevel,
      hash: signed.hash,
      document: canonicalJson(signed),
      createdAt,
    },
    omit: { document: true },
  });
  await recordEvents(tx, 'REPORT_PUBLISHED', { author, datasetName: name }, report);
  return report;
}

/** The report holds exactly the decisions and rules that come before it in the audit trail. */
export async function publishReport(
  scope: Scope,
  author: string,
  input: { run: string; plan?: string; note?: string },
): Promise<ReportRecord> {
  if ((input.note?.length ?? 0) > MAX_NOTE_LENGTH)
    throw limitExceeded(`note is longer than ${MAX_NOTE_LENGTH} characters. Shorten it.`);
  const view = await viewOf(scope, await requireSucceededRun(scope, input.run));
  await requireStanding(scope, view.version);
  for (let drafts = 0; drafts < MAX_DRAFTS; drafts++) {
    const draft = await draftReport(scope.fork(), view, input.plan);
    const report = await scope.db.$transaction((tx) => saveReport(tx, author, view.run, draft, input.note ?? null));
    if (report) return report;
  }
  throw conflict(
    'Decisions or rules kept changing while the report was being made. Try again when the review is quiet.',
  );
}
