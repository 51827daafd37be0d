import { makePlan } from '../compute/make-plan.js';
import { planCsv } from '../report/csv/plan-csv.js';
import { basisOf } from './find-mups.js';
import { parsePlanOptions } from './inputs.js';
import { gapFrom, patternFrom } from './patterns.js';
import type { Analysis, Plan, PlanOptions } from './types.js';

/** Plans the rows that close an analysis's open gaps, under its threshold, rules and decisions. */
export async function planRows(analysis: Analysis, options: PlanOptions): Promise<Plan> {
  const { table, review } = basisOf(analysis);
  const { threshold } = analysis;
  const {
    level,
    method = 'FEWEST_ROWS',
    costs,
    timeLimitSeconds = 30,
    onProgress,
    ...goal
  } = parsePlanOptions(options);
  const minValueCount = goal.minValueCount === undefined ? undefined : BigInt(goal.minValueCount);
  const maxLevel = analysis.maxLevel ?? undefined;
  const request = { threshold, maxLevel, level, minValueCount, method, costs, timeLimitSeconds };
  const result = await makePlan(table, review, request, onProgress);
  const { totalRows, lowerBound, totalCost, costLowerBound } = result;
  return {
    threshold,
    method,
    level: level ?? null,
    minValueCount: minValueCount?.toString() ?? null,
    totalRows,
    lowerBound,
    totalCost,
    costLowerBound,
    items: result.items.map(({ conditions, example, rows, cost, targets }) => ({
      pattern: patternFrom(conditions),
      example: patternFrom(example),
      rows,
      cost,
      targets,
    })),
    targets: result.targets.map(({ conditions, coverage }) => gapFrom(conditions, coverage, threshold)),
    excludedTargets: result.excluded.map(({ conditions, coverage, status }) => ({
      ...gapFrom(conditions, coverage, threshold),
      status,
    })),
    toCsv: () => planCsv(analysis.attributes, result),
  };
}
