import type { PlanData } from '../../library/types.js';
import { countOf, formatCount } from '../../coverage/wording.js';
import { table } from '../output/table.js';
import { wordFor } from '../output/text.js';
import { textOf } from './patterns.js';

export function goalText({ level, minValueCount }: Pick<PlanData, 'level' | 'minValueCount'>): string {
  return level === null ? `value count ${minValueCount}` : `level ${level}`;
}

function boundText({ totalRows, lowerBound, totalCost, costLowerBound }: PlanData, costed: boolean): string {
  if (costed) return `They cost ${formatCount(totalCost)}. No plan can cost less than ${formatCount(costLowerBound)}.`;
  return lowerBound < totalRows
    ? `No plan can do with fewer than ${formatCount(lowerBound)}.`
    : 'No plan can do with fewer.';
}

export function planLines(plan: PlanData): string[] {
  const { items, targets, excludedTargets, totalRows } = plan;
  const costed = plan.totalCost !== totalRows;
  const infeasible = excludedTargets.filter(({ status }) => status === 'INFEASIBLE').length;
  const waived = excludedTargets.length - infeasible;
  const body = [
    '',
    ...table(
      ['Rows', ...(costed ? ['Cost'] : []), 'Gaps', 'Collect'],
      items.map((item) => [item.rows, ...(costed ? [item.cost] : []), item.targets.length, textOf(item.pattern)]),
    ),
    '',
    `Collect ${countOf(totalRows, 'row')} to close ${countOf(targets.length, 'gap')}. ${boundText(plan, costed)}`,
  ];
  return [
    `Plan for ${goalText(plan)} at threshold ${formatCount(plan.threshold)} (${wordFor(plan.method)})`,
    ...(items.length > 0 ? body : ['Nothing to collect: no gap within the goal is open.']),
    ...(excludedTargets.length > 0
      ? [`Left out: ${formatCount(infeasible)} infeasible, ${formatCount(waived)} waived.`]
      : []),
  ];
}
