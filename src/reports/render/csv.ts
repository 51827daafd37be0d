import type { Scope } from '../../db/scope.js';
import { mupCsv } from '../../review/mup-csv.js';
import { reviewStateOf } from '../../review/state.js';
import { statusesOf } from '../../review/statuses.js';
import { runById } from '../../runs/lookups.js';
import { viewOf } from '../../runs/view.js';
import type { ReportContent } from '../content.js';
import { digestOfStatuses } from '../findings.js';

/** The whole list that the report's digests bind, with the statuses of its moment. */
export async function reportCsv(
  scope: Scope,
  { run, review, findings }: ReportContent,
): Promise<AsyncIterable<string>> {
  const view = await viewOf(scope, await runById(scope, run.id));
  const state = await reviewStateOf(scope, view.run.datasetId, review);
  const { codes } = await statusesOf(scope, view, state);
  if (view.run.mupDigest !== findings.mupDigest || digestOfStatuses(codes) !== findings.statusDigest) {
    throw new Error('The stored run or review no longer matches a report. Verify the audit trail.');
  }
  return mupCsv(scope, view, state);
}
