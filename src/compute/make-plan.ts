import type { CountTable } from '../coverage/count-table.js';
import { planRows } from '../coverage/planning/plan-rows.js';
import type { NewPlanResult, PlanRequest } from '../coverage/planning/types.js';
import type { ReviewInput } from '../coverage/statuses/types.js';
import { highsSolver } from './highs-solver.js';

/**
 * Plans the rows to collect so that no pattern within the request's goal stays open. `table` is the version's, with
 * all of its attributes. The work blocks the calling thread.
 */
export async function makePlan(
  table: CountTable,
  review: ReviewInput,
  request: PlanRequest,
  onProgress?: (share: number) => void,
): Promise<NewPlanResult> {
  const solver = await highsSolver();
  return planRows(table, review, request, { solver, clock: () => performance.now() / 1000, onProgress });
}
