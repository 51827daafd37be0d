import { badInput } from '../../coverage/errors.js';
import type { PlanOptions } from '../../library/types.js';
import { importOptionsOf } from '../flags/import-options.js';
import { planOptionsOf } from '../flags/plan-options.js';
import type { ListFlags, OutputFlags, PlanFlags } from '../flags/table.js';
import { printDocument } from '../output/print.js';
import { withProgress } from '../output/progress.js';
import { printFindings } from '../views/mups.js';
import { type FileFlags, findingsOf, readCounts, readReview, search } from './files.js';

interface AnalyzeFlags extends FileFlags, ListFlags, OutputFlags, PlanFlags {
  readonly planLevel?: number;
  readonly planMinValueCount?: bigint;
}

async function planAskedFor(flags: AnalyzeFlags): Promise<PlanOptions | undefined> {
  const { planLevel: level, planMinValueCount: minValueCount } = flags;
  if ((level ?? minValueCount) !== undefined) return planOptionsOf({ level, minValueCount }, flags);
  if ((flags.method ?? flags.costs ?? flags.timeLimit) === undefined) return undefined;
  throw badInput('A plan needs a goal. Give --plan-level or --plan-min-value-count.');
}

export async function analyze(file: string, flags: AnalyzeFlags): Promise<void> {
  // The small files come first, so that a slip in one is not found only after a long read.
  const options = await importOptionsOf(flags, { keepUnnamed: true });
  const review = await readReview(flags);
  const planOptions = await planAskedFor(flags);

  const counts = await readCounts(file, options);
  const analysis = await search(counts, flags, review);
  const findings = findingsOf(file, counts, analysis);
  if (!planOptions) return printFindings(findings, flags);

  const { planRows } = await import('../../library/plan-rows.js');
  const plan = await withProgress('Planning', (onProgress) => planRows(analysis, { ...planOptions, onProgress }));
  await (flags.csv ? printDocument([plan.toCsv()]) : printFindings(findings, flags, plan));
}
