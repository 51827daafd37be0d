import { progressOf } from '../../coverage/comparison/progress.js';
import type { CountTable } from '../../coverage/count-table.js';
import type { SweepBasis } from '../../coverage/findings/threshold-sweep.js';
import type { RunBasis, RunGaps } from '../../coverage/findings/types.js';
import type { Condition } from '../../coverage/pattern.js';
import { coverageCounter } from '../../coverage/statuses/coverage-counter.js';
import { type Assessment, assessmentOf, reportedProgress, type ReportedProgress } from '../../report/assessment.js';
import type { Findings } from '../../report/content.js';
import { findingsOf } from '../../report/findings.js';

export { digestsOf } from '../../report/findings.js';
export { pageHtml } from '../../report/render/html.js';
export { pageMarkdown } from '../../report/render/markdown.js';

export function examine(
  gaps: RunGaps & SweepBasis,
  coverageGap: number,
  enrolment?: readonly string[],
): Assessment & { findings: Findings } {
  const findings = findingsOf(gaps.table, gaps, { ...gaps, coverageGap }, gaps.review);
  return { findings, ...assessmentOf(gaps, { enrolment }) };
}

export const progressAt = (basis: RunBasis, level: number): ReportedProgress =>
  reportedProgress(progressOf(basis, level));

export function coverages(
  table: CountTable,
  groups: readonly { readonly conditions: readonly Condition[] }[],
): number[] {
  const coverageOf = coverageCounter(table, groups.length);
  return groups.map(({ conditions }) => coverageOf(conditions));
}
