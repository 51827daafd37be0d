import { type CountTable, projectTable, rowCountOf } from '../count-table.js';
import { ANY, conditionsOf, levelOf, type Pattern } from '../pattern.js';
import type { Representation } from '../representation/representation.js';
import { thresholdFromRate } from '../search/threshold.js';
import { Review } from '../statuses/review.js';
import { type ReviewInput, runAttributesOf } from '../statuses/types.js';
import { checkTargetCount, conditionsReader, decidedPatterns, type Shortage, shortOfThreshold } from './targets.js';
import type { ExcludedTarget, PlanRequest, PlanTarget } from './types.js';

/** Once T rows are added, a target lacks at least `slope` × T + `offset` rows of them. */
export interface Growth {
  readonly slope: number;
  readonly offset: number;
}

/** What a goal asks for: by level, then coverage, then pattern. */
export interface Demands {
  /** Null where the goal is the population's floor. */
  readonly threshold: number | null;
  readonly targets: PlanTarget[];
  /** One for each target, over the version's attributes. */
  readonly patterns: Pattern[];
  readonly material: boolean[];
  readonly growth: Growth[];
  readonly excluded: ExcludedTarget[];
}

export interface Goal {
  /** Whether added rows raise what it asks for. */
  readonly grows: boolean;
  /** What it asks of a plan that has this many rows. The very same object, where that is the same as last time. */
  after(addedRows: number): Demands;
}

function demandsOf(
  shortages: readonly (Shortage & Partial<Growth>)[],
  threshold: number | null,
  input: ReviewInput,
  review: Review,
  rate = 0,
  rowCount = 0,
): Demands {
  const demands: Demands = { threshold, targets: [], patterns: [], material: [], growth: [], excluded: [] };
  const conditionsIn = conditionsReader(runAttributesOf(input));
  const inRun = input.versionAttributes.map((_, attribute) => input.runAttributes.indexOf(attribute));
  const sorted = shortages
    .map((shortage) => ({ shortage, level: levelOf(shortage.pattern) }))
    .sort((a, b) => a.level - b.level || a.shortage.coverage - b.shortage.coverage);
  for (const { shortage } of sorted) {
    const { pattern, coverage, deficit, slope = rate, offset = rate * rowCount - coverage } = shortage;
    const target = { conditions: conditionsIn(pattern), coverage, deficit };
    const { status, decisionId } = review.judge(pattern);
    if (status === 'INFEASIBLE' || status === 'IMMATERIAL') {
      demands.excluded.push({ ...target, status, ...(decisionId !== undefined && { decisionId }) });
      continue;
    }
    demands.targets.push(target);
    demands.patterns.push(inRun.map((at) => (at < 0 ? ANY : pattern[at])));
    demands.material.push(status === 'MATERIAL');
    demands.growth.push({ slope, offset });
  }
  return demands;
}

/** Every open pattern within the goal reaches the threshold: the run's, or with `holdRate` what the rate comes to. */
export function thresholdGoal(
  table: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  onProgress: (share: number) => void,
): Goal {
  const [run, review, rowCount] = [projectTable(table, input.runAttributes), new Review(input), rowCountOf(table)];
  const rate = request.holdRate ? request.thresholdRate : undefined;
  let last: Demands | undefined;
  return {
    grows: rate !== undefined,
    after(addedRows) {
      const threshold = rate === undefined ? request.threshold : thresholdFromRate(rate, rowCount + addedRows);
      if (last?.threshold === threshold) return last;
      const shortages = shortOfThreshold(run, input, { ...request, threshold }, onProgress);
      return (last = demandsOf(shortages, threshold, input, review, rate, rowCount));
    },
  };
}

/** The fewest whole rows that reach a share of a total. The allowance keeps 0.1 × 30 from asking for a fourth row. */
export const rowsForShare = (share: number, total: number): number => Math.ceil(share * total * (1 - 1e-13));

/** Every comparable pattern up to the level that is not waived gets the floor's part of its share of the population. */
export function floorGoal(representation: Representation, floor: number, request: PlanRequest): Goal {
  const { attributes, reviewInput, review } = representation;
  const { level = attributes.length } = request;
  const groups = request.materialOnly
    ? decidedPatterns(reviewInput, 'MATERIAL', attributes).flatMap((pattern) => {
        const share = levelOf(pattern) <= level && representation.shareOf(conditionsOf(pattern, attributes));
        return share ? { ...share, pattern } : [];
      })
    : Array.from(representation.comparable(level), (group) => ({ ...group, pattern: [...group.pattern] }));
  let last: { addedRows: number; demands: Demands } | undefined;
  return {
    grows: true,
    after(addedRows) {
      if (last?.addedRows === addedRows) return last.demands;
      const shortages = groups.flatMap(({ pattern, coverage, comparedRows, populationShare }) => {
        const slope = floor * populationShare;
        const deficit = rowsForShare(slope, comparedRows + addedRows) - coverage;
        return deficit > 0 ? { pattern, coverage, deficit, slope, offset: slope * comparedRows - coverage } : [];
      });
      checkTargetCount(shortages.length, request);
      last = { addedRows, demands: demandsOf(shortages, null, reviewInput, review) };
      return last.demands;
    },
  };
}
