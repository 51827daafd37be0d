import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import type { AnalysisSummary, Mup, PlanData } from '../../library/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import { countMups, type Findings } from '../findings.js';
import type { ListFlags, OutputFlags } from '../flags/table.js';
import { printDocument, printJsonWithList, printLines, printPages } from '../output/print.js';
import { table, tableLayout } from '../output/table.js';
import { wordFor } from '../output/text.js';
import { limitOf, moreLines, textOf } from './patterns.js';
import { planLines } from './plan.js';

const HEADINGS = ['Level', 'Rows', 'Short by', 'Status', 'Pattern'];

export function settingsLines({ title, summary }: Findings): string[] {
  const { rowCount, attributes, threshold, thresholdRate, maxLevel } = summary;
  const settings = [
    countOf(rowCount, 'row'),
    `threshold ${formatCount(threshold)}${thresholdRate === null ? '' : ` (a rate of ${thresholdRate})`}`,
    ...(maxLevel === null ? [] : [`searched up to level ${maxLevel}`]),
  ];
  return [`${title}: ${settings.join(', ')}`, `Attributes: ${attributes.join(', ')}`];
}

function verdictOf({ maxCoveredLevel: level, rowCount, threshold }: AnalysisSummary): string {
  const enough = countOf(threshold, 'row');
  if (level < 0) return `The whole table, with ${countOf(rowCount, 'row')}, has fewer than ${enough}.`;
  if (level === 0) return `Some single value has fewer than ${enough}, and is neither waived nor ruled out.`;
  const groups = level === 1 ? 'single value' : `group of up to ${level} attributes`;
  return `Every ${groups} has at least ${enough}, or is waived or ruled out.`;
}

function summaryLines(summary: AnalysisSummary): string[] {
  const { mupCount, levels, statuses, coverageGap, maxCoveredLevel } = summary;
  const shown = statuses.UNREVIEWED === mupCount ? [] : MUP_STATUSES;
  const byLevel = table(
    ['Level', 'MUPs', ...shown.map((status) => status[0] + wordFor(status).slice(1))],
    levels.map((count) => [count.level, count.mupCount, ...shown.map((status) => count.statuses[status])]),
  );
  const percent = Number((coverageGap * 100).toPrecision(3));
  return [
    ...(mupCount > 0 ? [...byLevel, ''] : []),
    `${countOf(mupCount, 'MUP')}, ${formatCount(statuses.UNREVIEWED + statuses.MATERIAL)} open. ${percent}% of all patterns are uncovered.`,
    `Maximum covered level: ${maxCoveredLevel}. ${verdictOf(summary)}`,
  ];
}

function describe({ pattern, rules, rationale }: Mup): string {
  const reason = rules.length > 0 ? `rule${rules.length > 1 ? 's' : ''} ${rules.join(', ')}` : rationale;
  return textOf(pattern) + (reason === null ? '' : `  [${reason}]`);
}

async function* mupLines(findings: Findings, flags: ListFlags): AsyncGenerator<string[]> {
  const { attributes, threshold, mupCount } = findings.summary;
  const total = countMups(findings.summary, flags);
  const limit = limitOf(flags);
  if (limit === 0 || mupCount === 0) return;
  if (total === 0) return yield ['No MUP has that level and status.', ''];
  const layOut = tableLayout(HEADINGS, [[attributes.length, threshold, threshold, 'unreviewed', '']]);
  yield [layOut(HEADINGS)];
  for await (const page of findings.mupPages(flags, limit)) {
    yield page.map((mup) => layOut([mup.level, mup.coverage, mup.deficit, wordFor(mup.status), describe(mup)]));
  }
  yield [...moreLines(total, limit), ''];
}

/** The summary follows the list, so that it is what stays on the screen. */
export async function printFindings(
  findings: Findings,
  flags: ListFlags & OutputFlags,
  plan?: PlanData,
): Promise<void> {
  if (flags.csv) return printDocument((await import('./mups-csv.js')).mupsCsv(findings, flags));
  if (flags.json) {
    return printJsonWithList({ ...findings.summary, plan }, 'mups', findings.mupPages(flags, limitOf(flags)));
  }
  await printLines([...settingsLines(findings), '']);
  await printPages(mupLines(findings, flags));
  await printLines([...summaryLines(findings.summary), ...(plan ? ['', ...planLines(plan)] : [])]);
}
