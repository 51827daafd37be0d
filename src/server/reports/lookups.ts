import type { Report } from '../db/generated/client.js';
import { numbered } from '../db/numbered.js';
import { existing, oneBy, type Scope } from '../db/scope.js';
import type { ReportContent, SignedReport } from '../../report/content.js';
import type { ReviewMoment } from '../review/state.js';

/** Without its document, which is large and read only when asked for. */
export type ReportRecord = Omit<Report, 'document'>;

export const reports = numbered('report', 'reports', (db, where) =>
  db.report.findMany({ where, omit: { document: true } }),
);

export const findReport = oneBy(
  (report: ReportRecord) => report.id,
  (db, ids) => db.report.findMany({ where: { id: { in: ids } }, omit: { document: true } }),
);

const findDocument = oneBy(
  (report: { id: string; text: string; signed: SignedReport }) => report.id,
  async (db, ids) => {
    const rows = await db.report.findMany({ where: { id: { in: ids } }, select: { id: true, document: true } });
    return rows.map(({ id, document }) => ({ id, text: document, signed: JSON.parse(document) }));
  },
);

export function documentOf(scope: Scope, { id }: ReportRecord): Promise<{ text: string; signed: SignedReport }> {
  return existing(findDocument(scope, id));
}

/** The decisions, rules and population that a report froze. */
export function momentOf({ review: { oracleNumber, decisionNumber }, population }: ReportContent): ReviewMoment {
  return { oracleNumber, decisionNumber, populationNumber: population?.record?.number };
}
