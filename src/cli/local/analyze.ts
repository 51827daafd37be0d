import { badInput } from '../../coverage/errors.js';
import type { Analysis, Counts, Plan } from '../../library/types.js';
import { importOptionsOf } from '../flags/import-options.js';
import type { ReportFlags } from '../flags/report-flags.js';
import { note, printDocument } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { flagFor } from '../output/text.js';
import { checkFindingsFlags, type FindingsFlags, printFindings } from '../views/mups.js';
import { type FileFlags, readCounts, readReview, search } from './files.js';
import { findingsOf } from './findings.js';
import { planOptionsOf } from '../flags/plan-options.js';
import type { PlanFlags } from '../flags/table.js';
import { withProgress } from '../output/progress.js';

type AnalyzePlanFlags = PlanFlags & { readonly planLevel?: number; readonly planMinValueCount?: bigint };

async function planAskedFor(
  flags: AnalyzePlanFlags,
): Promise<((counts: Counts, analysis: Analysis) => Promise<Plan>) | undefined> {
  const { planLevel: level, planMinValueCount: minValueCount } = flags;
  if ((level ?? minValueCount ?? flags.method ?? flags.costs ?? flags.timeLimit) === undefined) return undefined;
  if ((level ?? minValueCount) === undefined)
    throw badInput('A plan needs a goal. Give --plan-level or --plan-min-value-count.');
  const options = await planOptionsOf({ level, minValueCount }, flags);
  const { planRows } = await import('../../library/plan-rows.js');
  return (_, analysis) => withProgress('Planning', (onProgress) => planRows(analysis, { ...options, onProgress }));
}

type AnalyzeFlags = FileFlags & FindingsFlags & ReportFlags & AnalyzePlanFlags;

function checkPageFlags(flags: AnalyzeFlags): void {
  const given = (['purpose', 'thresholdReason', 'note', 'enrolment'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (given && flags.html === undefined) throw badInput(`${flagFor(given)} is for the page. Give --html too.`);
  if (flags.html === '-' && (flags.json || flags.csv))
    throw badInput('Only one result can be printed. Give --html a file.');
}

async function pageOf(analysis: Analysis, flags: ReportFlags): Promise<string> {
  const { purpose, thresholdReason, note, enrolment: enrolmentAttributes } = flags;
  const { reportHtml } = await import('../../library/report.js');
  return reportHtml(analysis, { purpose, thresholdReason, note, enrolmentAttributes });
}

export async function analyze(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  checkFindingsFlags(flags);
  checkPageFlags(flags);
  // The small files come first, so that a slip in one is not found only after a long read.
  const options = await importOptionsOf(flags, { keepUnnamed: true });
  const review = await readReview(flags);
  const planner = await planAskedFor(flags);

  const counts = await readCounts(files, options);
  const analysis = await search(counts, flags, review);
  const plan = await planner?.(counts, analysis);
  if (flags.html === '-') return printDocument([await pageOf(analysis, flags)]);
  if (flags.html !== undefined) await saveFile(flags.html, await pageOf(analysis, flags));
  await (plan && flags.csv
    ? printDocument([plan.toCsv()])
    : printFindings(findingsOf(files.join(' '), counts, analysis), flags, plan));
  if (flags.html !== undefined && !flags.json && !flags.csv) note(`Saved the report, unsigned, as ${flags.html}.`);
}
