import { type CountTable, projectTable, rowCountOf, valueRowCounts } from '../count-table.js';
import { limitExceeded } from '../errors.js';
import { ANY, conditionsOf } from '../pattern.js';
import { Review } from '../statuses/review.js';
import type { ReviewInput } from '../statuses/types.js';
import { cheapBound } from './cheap-bound.js';
import { fewestRows, type Optimum } from './fewest-rows.js';
import { greedyPlan } from './greedy.js';
import { type Clock, type CoverProblem, withoutImpliedTargets } from './problem.js';
import { recheckPlan } from './recheck.js';
import { checkPlanRequest, codeCosts } from './request.js';
import { RowSpace } from './row-space.js';
import type { Solver } from './solver.js';
import { surplusOf } from './surplus.js';
import { listTargets } from './targets.js';
import type { PlanRequest, PlanResult } from './types.js';
import { widenPlan } from './widen.js';

export interface PlanningTools {
  readonly solver: Solver;
  readonly clock: Clock;
  /** Called now and then with the share done, which never falls. */
  readonly onProgress?: (share: number) => void;
  /** The most combinations that the integer program may list. */
  readonly maxListed?: number;
}

/** The shares of progress at which the targets are listed, and the re-check starts. */
const [LISTED, SOLVED] = [0.05, 0.95];

/** Fourteen digits hide the noise of adding up decimal fractions. */
const tidy = (cost: number): number => (Number.isInteger(cost) ? cost : Number(cost.toPrecision(14)));

function describe(
  problem: CoverProblem,
  table: CountTable,
  optimum: Optimum,
): Omit<PlanResult, 'targets' | 'excluded'> {
  const { space } = problem;
  const widened = widenPlan(problem, optimum.plan);
  const { served } = surplusOf(problem, widened);
  const items = widened.map(({ combination: pattern, rows }, at) => ({
    conditions: conditionsOf(pattern, table.attributes),
    example: conditionsOf(space.complete(pattern), table.attributes),
    rows,
    cost: tidy(rows * space.costOf(pattern)),
    targets: served[at],
  }));
  const totalRows = items.reduce((sum, { rows }) => sum + rows, 0);
  if (!Number.isSafeInteger(totalRows + rowCountOf(table))) {
    throw limitExceeded('The plan would take the dataset past 2^53 rows. Run with a lower threshold.');
  }
  const totalCost = tidy(items.reduce((sum, { cost }) => sum + cost, 0));
  const proved = space.meets(totalCost, optimum.costBound) && space.meets(optimum.costBound, totalCost);
  return {
    items,
    totalRows,
    lowerBound: optimum.rowBound,
    totalCost,
    costLowerBound: proved ? totalCost : tidy(optimum.costBound),
  };
}

/** Lists the targets, plans rows for them, widens the items and re-checks the result. */
export function planRows(
  table: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  tools: PlanningTools,
): PlanResult {
  checkPlanRequest(request, input);
  const { clock } = tools;
  const started = clock();
  let reported = 0;
  const report = (share: number): void => {
    if (share >= reported + 0.005 || share === 1) tools.onProgress?.((reported = share));
  };

  const review = new Review(input);
  const { targets, patterns, excluded } = listTargets(projectTable(table, input.runAttributes), review, request);
  const listingSeconds = clock() - started;
  report(LISTED);
  const valueRows = table.attributes.map((_, attribute) => valueRowCounts(table, attribute));
  const inRun = table.attributes.map((_, attribute) => input.runAttributes.indexOf(attribute));
  const problem: CoverProblem = {
    space: new RowSpace(review.oracle, valueRows, codeCosts(request.costs ?? [], table.attributes)),
    targets: patterns.map((pattern) => inRun.map((at) => (at < 0 ? ANY : pattern[at]))),
    deficits: targets.map(({ deficit }) => deficit),
  };

  const greedyEnd = request.method === 'GREEDY' ? SOLVED : 2 * LISTED;
  const plan = greedyPlan(problem, (share) => report(LISTED + share * (greedyEnd - LISTED)));
  const costBound = cheapBound(problem);
  const rowBound = request.costs?.length ? cheapBound({ ...problem, space: problem.space.withoutCosts() }) : costBound;
  let optimum: Optimum = { plan, costBound, rowBound };
  if (request.method === 'FEWEST_ROWS' && plan.length > 0) {
    // The re-check searches again, which takes about as long as the first search did.
    const deadline = started + 0.98 * request.timeLimitSeconds - listingSeconds;
    const from = clock();
    optimum = fewestRows(withoutImpliedTargets(problem), optimum, {
      ...tools,
      deadline,
      clock: () => {
        const now = clock();
        if (now < deadline) report(greedyEnd + ((now - from) / (deadline - from)) * (SOLVED - greedyEnd));
        return now;
      },
    });
  }

  const result = { ...describe(problem, table, optimum), targets, excluded };
  report(SOLVED);
  recheckPlan(result, table, input, request);
  report(1);
  return result;
}
