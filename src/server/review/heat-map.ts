import { badInput, limitExceeded } from '../../coverage/errors.js';
import { requireAttribute } from '../../coverage/pattern.js';
import { tableOf } from '../datasets/counts.js';
import type { Scope } from '../db/scope.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { offThreadFor } from '../runtime/off-thread.js';
import type * as mapping from './heat-map.thread.js';
import { packedReviewOf, reviewKeyOf, reviewStateOf } from './state.js';

const thread = offThreadFor<typeof mapping>(new URL('heat-map.thread.js', import.meta.url));

const MAX_CELLS = 10_000;

export async function heatMapOf(
  scope: Scope,
  view: RunView,
  rows: string,
  columns: string,
): Promise<mapping.HeatMapCell[]> {
  const [down, across] = [rows, columns].map((name) => requireAttribute(name, view.attributes));
  if (down === across) throw badInput('rows and columns name the same attribute. Choose two.');
  const cells = view.attributes[down].values.length * view.attributes[across].values.length;
  if (cells > MAX_CELLS) {
    throw limitExceeded(
      `These attributes make ${cells} cells, and a heat map has at most ${MAX_CELLS}. Choose ones with fewer values.`,
    );
  }
  const state = await reviewStateOf(scope, view.run.datasetId);
  return remember(`heat-map:${reviewKeyOf(view, state)}:${down}:${across}`, async () => {
    const [table, packed] = await Promise.all([tableOf(scope, view.version), packedReviewOf(view, state)]);
    return thread(view.run).cellsOf(table, packed, view.threshold, down, across);
  });
}
