import { highsSolver } from '../../../src/compute/highs-solver.js';
import { planRows } from '../../../src/coverage/planning/plan-rows.js';
import { includes } from '../statuses/cases.js';

export const solver = await highsSolver();
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const costOf = (row, costs = []) =>
  1 + sum(costs.filter((cost) => includes(row, [cost])).map(({ cost }) => cost));

/** Time passes only as the clock is read, so that a test does the same on a busy machine. */
export function plan(table, review, request, { tick = 0.002, ...tools } = {}) {
  let now = 0;
  const clock = () => (now += tick);
  return planRows(
    table,
    review,
    { method: 'FEWEST_ROWS', timeLimitSeconds: 30, ...request },
    { solver, clock, ...tools },
  );
}
