import { badInput } from '../../coverage/errors.js';
import type { Plan } from '../../library/plan-types.js';
import type { Analysis } from '../../library/types.js';
import { importOptionsOf } from '../flags/import-options.js';
import type { ReportFlags } from '../flags/report-flags.js';
import { note, printDocument } from '../output/print.js';
import { saveFile } from '../output/save.js';
import { flagFor } from '../output/text.js';
import { checkFindingsFlags, type FindingsFlags, printFindings } from '../views/mups.js';
import { type FileFlags, readCounts, readReview, search } from './files.js';
import { findingsOf } from './findings.js';
import { type AnalyzePlanFlags, planAskedFor } from './plan.js';

type AnalyzeFlags = FileFlags & FindingsFlags & ReportFlags & AnalyzePlanFlags;

function checkPageFlags(flags: AnalyzeFlags): void {
  const given = (['purpose', 'thresholdReason', 'note', 'enrolment'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (given && flags.html === undefined) throw badInput(`${flagFor(given)} is for the page. Give --html too.`);
  if (flags.html === '-' && (flags.json || flags.csv))
    throw badInput('Only one result can be printed. Give --html a file.');
}

async function pageOf(analysis: Analysis, flags: ReportFlags, plan?: Plan): Promise<string> {
  const { purpose, thresholdReason, note, enrolment: enrolmentAttributes } = flags;
  const { reportHtml } = await import('../../library/report.js');
  return reportHtml(analysis, { purpose, thresholdReason, note, enrolmentAttributes, plan });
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
  if (flags.html === '-') return printDocument([await pageOf(analysis, flags, plan)]);
  if (flags.html !== undefined) await saveFile(flags.html, await pageOf(analysis, flags, plan));
  await (plan && flags.csv
    ? printDocument([plan.toCsv()])
    : printFindings(findingsOf(files.join(' '), counts, analysis), flags, plan));
  if (flags.html !== undefined && !flags.json && !flags.csv) note(`Saved the report, unsigned, as ${flags.html}.`);
}
