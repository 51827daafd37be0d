import type { PlanFindings } from '../coverage/planning/findings.js';
import type { PlanResult } from '../coverage/planning/types.js';
import type { ShownPlan } from './content.js';

const MAX_LISTED_ITEMS = 1000;

type Goal = Pick<ShownPlan, 'method' | 'level' | 'minValueCount' | 'costs'>;

export function shownPlanOf(
  { method, level, minValueCount, costs }: Goal,
  result: PlanResult,
  findings: PlanFindings,
): ShownPlan {
  const { totalRows, lowerBound, totalCost, costLowerBound, items, targets, excluded } = result;
  const infeasibleCount = excluded.filter(({ status }) => status === 'INFEASIBLE').length;
  return {
    method,
    level,
    minValueCount,
    costs,
    totalRows,
    lowerBound,
    totalCost,
    costLowerBound,
    targetCount: targets.length,
    infeasibleCount,
    waivedCount: excluded.length - infeasibleCount,
    itemCount: items.length,
    items: items
      .slice(0, MAX_LISTED_ITEMS)
      .map(({ conditions, example, rows, rarity }) => ({ conditions, example, rows, rarity })),
    findings: { ...findings, beyondPool: findings.beyondPool.slice(0, MAX_LISTED_ITEMS) },
    beyondPoolCount: findings.beyondPool.length,
  };
}
