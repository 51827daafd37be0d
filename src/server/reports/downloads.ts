import { bundleOf } from '../../report/bundle/write.js';
import type { SignedReport } from '../../report/content.js';
import { loadKeyring } from '../audit/keyring.js';
import { makeCheckpoint } from '../audit/verification/checkpoint.js';
import type { Scope } from '../db/scope.js';
import { reportCsv } from './csv.js';
import { documentOf, type ReportRecord } from './lookups.js';
import { reportThread } from './thread.js';

type Download = (scope: Scope, report: ReportRecord) => Promise<string | AsyncIterable<string | Uint8Array>>;

const signedOf = async (scope: Scope, report: ReportRecord): Promise<SignedReport> =>
  (await documentOf(scope, report)).signed;

const FORMATS = {
  json: async (scope, report) => (await documentOf(scope, report)).text,
  html: async (scope, report) => reportThread(report).pageHtml(await signedOf(scope, report)),
  md: async (scope, report) => reportThread(report).pageMarkdown(await signedOf(scope, report)),
  csv: async (scope, report) => reportCsv(scope, await signedOf(scope, report)),
} satisfies Record<string, Download>;

/** A key that is limited to some datasets may not learn how long the trail is, so its checkpoint is the report's own. */
const zip: Download = async (scope, record) => {
  const report = await signedOf(scope, record);
  const [json, html, markdown, csv, checkpoint] = await Promise.all([
    FORMATS.json(scope, record),
    FORMATS.html(scope, record),
    FORMATS.md(scope, record),
    FORMATS.csv(scope, record),
    makeCheckpoint(scope.db, scope.isLimited ? report.content.audit : undefined),
  ]);
  return bundleOf({ report, json, html, markdown, csv, checkpoint }, loadKeyring().privateKey);
};

/** By the ending of the file's name. All that can fail is done before the first byte. */
export const REPORT_DOWNLOADS: Record<string, Download> = { ...FORMATS, zip };
