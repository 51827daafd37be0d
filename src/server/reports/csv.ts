import type { Scope } from '../db/scope.js';
import { mupCsv } from '../review/mup-csv.js';
import { reviewKeyOf, reviewStateOf } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { runById } from '../runs/lookups.js';
import { mupListOf } from '../runs/mups.js';
import { viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThread } from '../runtime/off-thread.js';
import type { ReportContent } from '../../report/content.js';
import type * as finding from '../../report/findings.js';

const thread = offThread<typeof finding>(new URL('../../report/findings.js', import.meta.url));

/** The whole list that the report's digests bind, with the statuses of its moment. */
export async function reportCsv(
  scope: Scope,
  { run, review, findings }: ReportContent,
): Promise<AsyncIterable<string>> {
  const view = await viewOf(scope, await runById(scope, run.id));
  const state = await reviewStateOf(scope, view.run.datasetId, review);
  const { codes } = await statusesOf(scope, view, state);
  const { mupDigest, statusDigest } = await remember(`digests:${reviewKeyOf(view, state)}`, async () =>
    thread.digestsOf(await mupListOf(scope, view), codes),
  );
  if (mupDigest !== findings.mupDigest || statusDigest !== findings.statusDigest) {
    throw new Error('The stored run or review no longer matches a report. Verify the audit trail.');
  }
  return mupCsv(scope, view, state);
}
