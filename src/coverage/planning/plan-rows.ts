import type { CountTable } from '../count-table.js';
import type { ReviewInput } from '../statuses/types.js';
import { attempt, problemOf } from './attempt.js';
import { describePlan } from './describe.js';
import { floorGoal, thresholdGoal } from './goal.js';
import { Ground } from './ground.js';
import { allowForGrowth, catchUp } from './growth.js';
import { KnownPeople } from './known-people.js';
import { type Clock, type Means, shareOf } from './means.js';
import { Pace } from './pace.js';
import { preferKnown } from './prefer-known.js';
import { partOf } from './problem.js';
import { recheckPlan } from './recheck.js';
import { checkPlanRequest } from './request.js';
import type { Solver } from './solver.js';
import type { NewPlanResult, PlanRequest } from './types.js';

export interface PlanningTools {
  readonly solver: Solver;
  readonly clock: Clock;
  /** Called now and then with the share done, which never falls. */
  readonly onProgress?: (share: number) => void;
  /** The most combinations that the integer program may list. */
  readonly maxListed?: number;
}

const MAX_LISTED = 20_000;
/** The shares of the time that are kept for choosing among equal plans, and for a budget's curve. */
const [PREFERRING, DRAWING] = [0.04, 0.14];
const MOST_PREFERRING_SECONDS = 2;

/** Lists the targets, plans rows for them, widens the items and re-checks the result. */
export function planRows(
  table: CountTable,
  input: ReviewInput,
  request: PlanRequest,
  tools: PlanningTools,
): NewPlanResult {
  checkPlanRequest(request, input);
  const { budget, population, pool } = request;
  const pace = new Pace(request, tools.clock, tools.onProgress);
  const ground = new Ground(table, input, request, pace.persist);
  const people = new KnownPeople(ground);
  const goal =
    request.representative && ground.representation && population
      ? floorGoal(ground.representation, population.floor, request)
      : thresholdGoal(table, input, request, pace.persist);
  const demands = goal.after(0);
  pace.markListed();

  const { clock, deadline, persist } = pace;
  const { solver, maxListed = MAX_LISTED } = tools;
  const means: Means = { solver, clock, deadline, persist, maxListed, greedy: request.method === 'GREEDY' };
  const task = { space: ground.space, supply: ground.supply, budget };
  const searching = shareOf(means, 1 - PREFERRING - (budget === undefined ? 0 : DRAWING));
  const isLimited = budget !== undefined || pool !== undefined;
  const tried = goal.grows
    ? (isLimited ? allowForGrowth : catchUp)(goal, task, searching)
    : attempt(demands, task, searching);

  const closed = partOf(problemOf(tried.demands, ground.space), (target) => tried.closed[target]);
  const preferring = shareOf(means, budget === undefined ? 1 : 0.25, MOST_PREFERRING_SECONDS);
  const plan = preferKnown(closed, tried.plan, ground, people, preferring);
  const result = describePlan({ ...tried, plan }, tried.drawCurve(means), ground, people, input);
  pace.markSolved();
  recheckPlan(result, table, input, request);
  pace.report(1);
  return result;
}
