import { badInput } from '../../coverage/errors.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { marginOfError, rarestEventSeen } from '../../coverage/thresholds.js';
import { countOf, formatCount, unitsOf } from '../../coverage/wording.js';
import type { PlanData } from '../../library/plan-types.js';
import type { MupFilter } from '../../library/types.js';
import { unitOf } from '../../report/content.js';
import type { Findings, Overview } from '../findings.js';
import type { DetailFlags, ListFlags } from '../flags/findings-flags.js';
import type { OutputFlags } from '../flags/table.js';
import { printDocument, printJsonWithList, printLines, printPages } from '../output/print.js';
import { table } from '../output/table.js';
import { headingFor } from '../output/text.js';
import { asksForDetails, detailLines, detailsOf } from './details.js';
import { nextSteps, notableGaps } from './first-screen.js';
import { tableByKind, tableByLevel } from './mup-table.js';
import { kindsLine, overviewLines } from './overview.js';
import { limitOf, moreLines } from './patterns.js';
import { planLines } from './plan.js';

export type FindingsFlags = ListFlags & DetailFlags & OutputFlags & { readonly html?: string };

function filterOf({ kind, level, status, order, json, csv }: FindingsFlags): MupFilter {
  return { kind, level, status, orderBy: order ?? (process.stdout.isTTY && !json && !csv ? 'PRIORITY' : 'LEVEL') };
}

function verdictOf(summary: Findings['summary']): string {
  const { maxCoveredLevel: level, rowCount, threshold } = summary;
  const [all, enough] = [rowCount, threshold].map((count) => unitsOf(count, unitOf(summary)));
  if (level < 0) return `The whole table, with ${all}, has fewer than ${enough}.`;
  if (level === 0) return `Some single value has fewer than ${enough}, and is neither waived nor ruled out.`;
  const groups = level === 1 ? 'single value' : `group of up to ${level} attributes`;
  return `Every ${groups} has at least ${enough}, or is waived or ruled out.`;
}

function summaryLines({ summary }: Findings, overview: Overview): string[] {
  const { mupCount, levels, statuses, coverageGap, maxCoveredLevel } = summary;
  const shown = statuses.UNREVIEWED === mupCount ? [] : MUP_STATUSES;
  const byLevel = table(
    ['Level', 'MUPs', ...shown.map(headingFor)],
    levels.map((count) => [count.level, count.mupCount, ...shown.map((status) => count.statuses[status])]),
  );
  const rounded = Number((coverageGap * 100).toPrecision(3));
  const percent = rounded === 100 && coverageGap < 1 ? 'Over 99.9' : rounded;
  return [
    ...(mupCount > 0 ? [...byLevel, '', kindsLine(overview)] : []),
    `${countOf(mupCount, 'MUP')}, ${formatCount(statuses.UNREVIEWED + statuses.MATERIAL)} open. ${percent}% of all patterns are uncovered.`,
    `Maximum covered level: ${maxCoveredLevel}. ${verdictOf(summary)}`,
  ];
}

async function* mupLines(findings: Findings, flags: FindingsFlags): AsyncGenerator<string[]> {
  const [filter, limit] = [filterOf(flags), limitOf(flags)];
  if (limit === 0 || findings.summary.mupCount === 0) return;
  const total = await findings.countMups(filter);
  if (total === 0) return yield ['No MUP is of that kind, level and status.', ''];
  const { heading, lineOf } = (filter.orderBy === 'PRIORITY' || filter.kind ? tableByKind : tableByLevel)(findings);
  yield [heading];
  for await (const page of findings.mupPages(filter, limit)) yield page.map(lineOf);
  yield [...moreLines(total, limit), ''];
}

/** Refuses, before any work is done, what the output would pass over. */
export function checkFindingsFlags(flags: FindingsFlags): void {
  if (flags.csv && asksForDetails(flags))
    throw badInput('--csv prints only the gaps. For what is under "Looking closer", use --json or neither.');
}

/**
 * Text leads with the highlights. A terminal then gets one screen, and whatever reads a pipe gets the whole list, unless
 * the flags ask for a list or for something else.
 */
export async function printFindings(findings: Findings, flags: FindingsFlags, plan?: PlanData): Promise<void> {
  const { summary } = findings;
  if (flags.csv) return printDocument((await import('./mups-csv.js')).mupsCsv(findings, filterOf(flags), flags.limit));
  const overview = await findings.overview(flags.highlights);
  const details = await detailsOf(findings, flags);
  if (flags.json) {
    const { unit, exploratory, ...released } = summary;
    const thresholdAdvice = {
      marginOfError: marginOfError(summary.threshold),
      rareEventRate: rarestEventSeen(summary.threshold),
    };
    const head = { ...released, plan, unit, exploratory, thresholdAdvice, ...overview, ...details };
    return printJsonWithList(head, 'mups', findings.mupPages(filterOf(flags), limitOf(flags)));
  }

  const lead = overviewLines(findings, overview);
  const planned = plan ? ['', ...planLines(plan)] : [];
  const asksForList = (flags.kind ?? flags.level ?? flags.status ?? flags.order ?? flags.limit) !== undefined;
  if (asksForList || !(process.stdout.isTTY || asksForDetails(flags) || flags.html)) {
    await printLines([...lead, '']);
    await printPages(mupLines(findings, flags));
    return printLines([...summaryLines(findings, overview), ...detailLines(findings, details), ...planned]);
  }
  // The highlights already name the largest shortfalls.
  const asked = [
    ...detailLines(findings, { ...details, representation: flags.shortfalls ? details.representation : undefined }),
    ...planned,
  ];
  if (asked.length > 0 || flags.html) return printLines([...lead, ...asked]);
  const steps = nextSteps(findings, overview);
  await printLines([...lead, ...(await notableGaps(findings, [...lead, ...steps])), ...steps]);
}
