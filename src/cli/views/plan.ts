import { REMEDIES } from '../../coverage/planning/findings.js';
import { formatCount } from '../../coverage/wording.js';
import type { PlanData, TargetGap } from '../../library/plan-types.js';
import { table } from '../output/table.js';
import { flagFor, wordFor } from '../output/text.js';
import { printWarnings } from './file.js';
import { textOf } from './patterns.js';

/** Of each list of gaps that stay open. JSON has them all. */
const GAPS_SHOWN = 10;

export function printPlanWarnings({ warnings }: Pick<PlanData, 'warnings'>): void {
  const withFlags = (warning: string): string =>
    Object.entries(REMEDIES).reduce(
      (text, [option, remedy]) => text.replace(remedy, `Plan again with ${flagFor(option)}.`),
      warning,
    );
  printWarnings(warnings.map(withFlags));
}

function gapLines(title: string, gaps: readonly TargetGap[], inPool = false): string[] {
  if (gaps.length === 0) return [];
  const rows = gaps
    .slice(0, GAPS_SHOWN)
    .map(({ coverage, deficit, poolRows = 0, pattern }) => [
      coverage,
      deficit,
      ...(inPool ? [poolRows] : []),
      textOf(pattern),
    ]);
  const more = gaps.length > GAPS_SHOWN ? [`and ${formatCount(gaps.length - GAPS_SHOWN)} more`] : [];
  return ['', title, ...table(['Has', 'Lacks', ...(inPool ? ['In pool'] : []), 'Group'], rows), ...more];
}

export function leftOpenLines({ materialGapsLeftOpen, targets }: PlanData): string[] {
  const blockedBy = (wanted: string): TargetGap[] => targets.filter(({ obstacle }) => obstacle === wanted);
  return [
    ...gapLines('Material gaps that stay open:', materialGapsLeftOpen),
    ...gapLines('Gaps that the pool cannot close:', blockedBy('POOL'), true),
    ...gapLines('Groups in which the population has no full combination:', blockedBy('POPULATION')),
  ];
}

function itemLines({ items, totalCost, totalRows, fromPool }: PlanData): string[] {
  if (items.length === 0) return [];
  const costed = totalCost !== totalRows;
  const rated = items.some(({ rarityText }) => rarityText !== '');
  const rows = items.map((item) => [
    item.rows,
    ...(costed ? [item.cost] : []),
    item.targets.length,
    ...(rated ? [item.rarityText] : []),
    `${textOf(item.pattern)}${item.waived ? ' (waived)' : ''}`,
  ]);
  const headings = [
    'Rows',
    ...(costed ? ['Cost'] : []),
    'Gaps',
    ...(rated ? ['How common'] : []),
    fromPool ? 'Choose' : 'Collect',
  ];
  return ['', ...table(headings, rows), ''];
}

function curveLines({ budgetCurve, budget }: PlanData): string[] {
  if (budgetCurve.length < 2) return [];
  const rows = budgetCurve.map((point) => [
    point.budget,
    point.targetsClosed,
    point.budget === budget ? 'this plan' : '',
  ]);
  return ['', ...table(['Budget', 'Gaps closed', ''], rows)];
}

export function planLines(plan: PlanData): string[] {
  const { excludedTargets } = plan;
  const infeasible = excludedTargets.filter(({ status }) => status === 'INFEASIBLE').length;
  const waived = excludedTargets.length - infeasible;
  const threshold = plan.representative ? '' : ` at threshold ${formatCount(plan.threshold)}`;
  return [
    `Plan for ${plan.goal}${plan.goal.includes(',') && threshold ? ',' : ''}${threshold} (${wordFor(plan.method)})`,
    ...itemLines(plan),
    plan.sentences.join(' '),
    ...(excludedTargets.length > 0
      ? [`Left out: ${formatCount(infeasible)} infeasible, ${formatCount(waived)} waived.`]
      : []),
    ...curveLines(plan),
    ...leftOpenLines(plan),
  ];
}
