import { randomUUID } from 'node:crypto';
import { conflict } from '../../coverage/errors.js';
import type { ReportContent } from '../../report/content.js';
import { canonicalJson, digestOfJson } from '../../report/signing/digest.js';
import { seal } from '../../report/signing/envelope.js';
import { lockChainHead, recordEvents } from '../audit/chain.js';
import { loadKeyring } from '../audit/keyring.js';
import { erasedMeanwhile, holdVersions, lockDataset } from '../datasets/lookups.js';
import type { Transaction } from '../db/client.js';
import type { Scope } from '../db/scope.js';
import { RepeatableRequest } from '../receipts/repeatable-request.js';
import { requireSucceededRun } from '../runs/lookups.js';
import { draftReport, type ReportDraft, type ReportRequest } from './draft.js';
import type { ReportRecord } from './lookups.js';
import { borrowedByReport } from './sources.js';
import { reportThread } from './thread.js';

const MAX_DRAFTS = 20;

/** Thrown so that its transaction leaves no receipt, which would use up the Idempotency-Key of a refused request. */
class StaleDraft extends Error {
  constructor(readonly reason: 'overtaken' | 'outdated') {
    super(`The draft is ${reason}.`);
  }
}

export interface ReportPreview {
  readonly fingerprint: string;
  readonly html: string;
  readonly markdown: string;
}

const fingerprintOf = (draft: ReportDraft): string => digestOfJson('report-draft/1', draft);

/** All of a dataset that a report depends on. None of it is ever taken away, so its counts name a moment. */
async function momentNow(tx: Transaction, datasetId: string): Promise<string> {
  const counted = {
    decisions: true,
    oracles: true,
    standards: true,
    populations: true,
    renames: true,
    withdrawals: true,
  };
  return JSON.stringify(
    await tx.dataset.findUnique({ where: { id: datasetId }, select: { _count: { select: counted } } }),
  );
}

async function saveReport(
  tx: Transaction,
  author: string,
  datasetId: string,
  draft: ReportDraft,
): Promise<ReportRecord> {
  const audit = await lockChainHead(tx);
  const [id, createdAt] = [randomUUID(), new Date()];
  const content: ReportContent = { ...draft, id, author, createdAt: createdAt.toISOString(), audit };
  const signed = seal('lacuna-report', content, loadKeyring().privateKey);
  const { number, previousHash, note, run, plan, findings } = draft;
  const report = await tx.report.create({
    data: {
      id,
      datasetId,
      number,
      previousHash,
      author,
      note,
      runId: run.id,
      planId: plan?.id,
      maxCoveredLevel: findings.maxCoveredLevel,
      hash: signed.hash,
      document: canonicalJson(signed),
      createdAt,
    },
    omit: { document: true },
  });
  await recordEvents(tx, 'REPORT_PUBLISHED', { author, datasetName: draft.dataset }, report);
  return report;
}

/** The pages that publishing now would give. Nothing is saved or signed. */
export async function previewReport(scope: Scope, author: string, request: ReportRequest): Promise<ReportPreview> {
  const { draft, view } = await draftReport(scope, request);
  const page = { content: { ...draft, author, createdAt: new Date().toISOString() } };
  const thread = reportThread(view.run);
  return {
    fingerprint: fingerprintOf(draft),
    html: await thread.pageHtml(page),
    markdown: await thread.pageMarkdown(page),
  };
}

/** The report holds exactly the decisions, rules, standard and population that come before it in the audit trail. */
export async function publishReport(
  scope: Scope,
  author: string,
  request: ReportRequest & { fingerprint?: string },
): Promise<ReportRecord> {
  const saved = RepeatableRequest.savedBefore<ReportRecord>(scope.db);
  if (saved) return saved;
  const { datasetId } = await requireSucceededRun(scope, request.run);
  for (let drafts = 0; drafts < MAX_DRAFTS;) {
    const moment = await momentNow(scope.db, datasetId);
    const { draft } = await draftReport(scope.fork(), request);
    if (request.fingerprint !== undefined && request.fingerprint !== fingerprintOf(draft)) {
      throw conflict(
        'The report is no longer the one that was previewed: its text, the review or the population has changed, or another was published. Preview it again.',
      );
    }
    const borrowed = await borrowedByReport(scope.fork(), datasetId, draft);
    try {
      return await scope.db.$transaction(async (tx) => {
        await lockDataset(tx, datasetId);
        if (!(await holdVersions(tx, borrowed))) throw erasedMeanwhile();
        if ((await tx.report.count({ where: { datasetId } })) >= draft.number) throw new StaleDraft('overtaken');
        if ((await momentNow(tx, datasetId)) !== moment) throw new StaleDraft('outdated');
        return saveReport(tx, author, datasetId, draft);
      });
    } catch (error) {
      if (!(error instanceof StaleDraft)) throw error;
      // Of several that publish at once, one always gets through, so waiting for them comes to an end.
      if (error.reason === 'outdated') drafts++;
    }
  }
  throw conflict(
    'Decisions or rules kept changing while the report was being made. Try again when the review is quiet.',
  );
}
