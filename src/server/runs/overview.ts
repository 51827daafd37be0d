// What a run's first screen says, under one moment's review.
import type { KindCount } from '../../coverage/findings/kinds.js';
import type { Scope } from '../db/scope.js';
import { reviewKeyOf, type ReviewState } from '../review/state.js';
import { statusesOf } from '../review/statuses.js';
import { remember } from '../runtime/cache.js';
import { gapThread, kindsOf } from './gaps.js';
import type { RunView } from './view.js';

export function kindCountsOf(scope: Scope, view: RunView, state: ReviewState): Promise<KindCount[]> {
  return remember(`kind-counts:${reviewKeyOf(view, state)}`, async () => {
    const [kinds, { codes }] = await Promise.all([kindsOf(scope, view), statusesOf(scope, view, state)]);
    return gapThread(view.run).tallyKinds(kinds, codes);
  });
}
