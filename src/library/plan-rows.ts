import { makePlan } from '../compute/make-plan.js';
import { badInput } from '../coverage/errors.js';
import { findingsOfPlan, type PlanFindings, rarityText } from '../coverage/planning/findings.js';
import { requireAlike } from '../coverage/planning/pool.js';
import type { PoolPlan } from '../coverage/planning/row-chooser.js';
import { DEFAULT_TIME_LIMIT_SECONDS, type PlanResult, type ValueCost } from '../coverage/planning/types.js';
import { recodedAttributes } from '../ingest/values/recoding.js';
import { planCsv } from '../report/csv/plan-csv.js';
import { dataOf } from './count.js';
import { leadWith } from './field-order.js';
import { basisOf, countsOf } from './find-mups.js';
import { patternFrom } from './patterns.js';
import { targetGapFrom } from './plan-gaps.js';
import { parsePlanOptions } from './plan-inputs.js';
import type { Plan, PlanOptions } from './plan-types.js';
import type { Analysis, Counts } from './types.js';

interface PlanDetails extends PoolPlan {
  readonly result: PlanResult;
  readonly findings: PlanFindings;
  readonly costs: readonly ValueCost[];
  readonly pool?: Counts;
}

const RELEASED_FIELDS =
  `threshold method level minValueCount totalRows lowerBound totalCost costLowerBound items targets
  excludedTargets`.split(/\s+/);

const detailsByPlan = new WeakMap<Plan, PlanDetails>();

export function detailsOf(plan: Plan): PlanDetails {
  const details = detailsByPlan.get(plan);
  if (!details) throw badInput('Give the very object that planRows resolved to.');
  return details;
}

/**
 * Plans the rows that close an analysis's open gaps, under its threshold, rules and decisions.
 *
 * @example
 * const plan = await planRows(analysis, { level: 2, budget: 200, avoidWaived: true });
 * console.log(plan.sentences.join(' '));
 */
export async function planRows(analysis: Analysis, options: PlanOptions): Promise<Plan> {
  const { table, review, population, unit = 'row' } = basisOf(analysis);
  const { threshold } = analysis;
  const {
    method = 'FEWEST_ROWS',
    timeLimitSeconds = DEFAULT_TIME_LIMIT_SECONDS,
    pool,
    onProgress,
    ...asked
  } = parsePlanOptions(options);
  if (pool) {
    const recoded = recodedAttributes(dataOf(countsOf(analysis)).definitions, dataOf(pool).definitions);
    requireAlike(recoded, unit, pool.unit === 'PEOPLE' ? 'person' : 'row');
  }
  const request = {
    ...asked,
    minValueCount: asked.minValueCount === undefined ? undefined : BigInt(asked.minValueCount),
    threshold,
    thresholdRate: analysis.thresholdRate ?? undefined,
    maxLevel: analysis.maxLevel ?? undefined,
    method,
    timeLimitSeconds,
  };
  const result = await makePlan(
    table,
    review,
    { ...request, pool: pool && dataOf(pool).table, population },
    onProgress,
  );
  const goal = { ...request, hasCosts: Boolean(request.costs?.length), hasPool: pool !== undefined };
  const findings = findingsOfPlan(result, goal, threshold, unit);
  const { materialLeftOpen, beyondPool, ...figures } = findings;
  const { totalRows, lowerBound, totalCost, costLowerBound } = result;
  const plan = leadWith<Plan>(RELEASED_FIELDS, {
    method,
    level: request.level ?? null,
    minValueCount: request.minValueCount?.toString() ?? null,
    materialOnly: request.materialOnly ?? false,
    avoidWaived: request.avoidWaived ?? false,
    budget: request.budget ?? null,
    fromPool: goal.hasPool,
    representative: request.representative ?? false,
    holdRate: request.holdRate ?? false,
    totalRows,
    lowerBound,
    totalCost,
    costLowerBound,
    ...figures,
    threshold: findings.threshold ?? threshold,
    items: result.items.map(({ conditions, example, rows, cost, targets, rarity = null, waived = false }) => ({
      pattern: patternFrom(conditions),
      example: patternFrom(example),
      rows,
      cost,
      targets,
      rarity,
      rarityText: rarityText({ rarity }),
      waived,
    })),
    targets: result.targets.map(targetGapFrom),
    excludedTargets: result.excluded.map((target) => ({ ...targetGapFrom(target), status: target.status })),
    materialGapsLeftOpen: materialLeftOpen.map(targetGapFrom),
    toCsv: () => planCsv(analysis.attributes, result),
  });
  const { costs = [] } = request;
  detailsByPlan.set(plan, {
    result,
    findings,
    costs,
    pool,
    items: result.items,
    attributes: table.attributes,
    rules: review.rules,
  });
  return plan;
}
