import type * as judging from '../../coverage/statuses/max-covered-level.js';
import { tableOf } from '../datasets/counts.js';
import type { Scope } from '../db/scope.js';
import { reviewInputOf, reviewKeyOf, reviewStateOf } from '../review/state.js';
import type { RunRecord } from '../runs/lookups.js';
import { viewOf } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';

const thread = offThreadFor<typeof judging>(new URL('../../coverage/statuses/max-covered-level.js', import.meta.url));

/** How many targets a plan with `materialOnly` would have now. Null unless the run succeeded. */
export async function materialGapCount(scope: Scope, run: RunRecord): Promise<number | null> {
  if (run.job.status !== 'SUCCEEDED') return null;
  const [view, state] = await Promise.all([viewOf(scope, run), reviewStateOf(scope, run.datasetId)]);
  return remember(`material-gaps:${reviewKeyOf(view, state)}`, async () => {
    const review = reviewInputOf(view, state);
    const decisions = review.decisions.filter(({ verdict }) => verdict === 'MATERIAL');
    if (decisions.length === 0) return 0;
    const table = await tableOf(scope, view.version);
    return (await thread(run).materialGaps({ ...review, decisions }, table, view.threshold)).length;
  });
}
