import type { SignedReport } from '../../report/content.js';
import type { Scope } from '../db/scope.js';
import { mupCsv } from '../review/mup-csv.js';
import { reviewKeyOf, reviewStateOf } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { runById } from '../runs/lookups.js';
import { mupListOf } from '../runs/mups.js';
import { viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { momentOf } from './lookups.js';
import { reportThread } from './thread.js';

/** The whole list that the report's digests bind, with the statuses of its moment and the columns of its format. */
export async function reportCsv(
  scope: Scope,
  { content, formatVersion }: SignedReport,
): Promise<AsyncIterable<string>> {
  const { run, findings } = content;
  const view = await viewOf(scope, await runById(scope, run.id));
  const state = await reviewStateOf(scope, view.run.datasetId, momentOf(content));
  const { codes } = await statusesOf(scope, view, state);
  const { mupDigest, statusDigest } = await remember(`digests:${reviewKeyOf(view, state)}`, async () =>
    reportThread(view.run).digestsOf(await mupListOf(scope, view), codes),
  );
  if (mupDigest !== findings.mupDigest || statusDigest !== findings.statusDigest) {
    throw new Error('The stored run or review no longer matches a report. Verify the audit trail.');
  }
  return mupCsv(scope, view, state, { released: formatVersion === 1 });
}
