import type { Scope } from '../db/scope.js';
import { mupListOf } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { csvHeader } from '../../report/csv/lines.js';
import { offThread } from '../runtime/off-thread.js';
import * as lines from '../../report/csv/mup-lines.js';
import type { ReviewState } from './state.js';
import { statusesOf } from './statuses.js';

const thread = offThread<typeof lines>(new URL('../../report/csv/mup-lines.js', import.meta.url));

const LINES_PER_CHUNK = 16_384;

/** Every MUP of a run, with its status at one moment. All that can fail is done before the first chunk. */
export async function mupCsv(scope: Scope, view: RunView, state: ReviewState): Promise<AsyncIterable<string>> {
  const { attributes, threshold } = view;
  const mups = await mupListOf(scope, view);
  const table = { attributes, threshold, mups, statuses: (await statusesOf(scope, view, state)).codes };
  const count = mups.coverages.length;
  return (async function* () {
    yield csvHeader(view.run.attributes, lines.MUP_COLUMNS);
    for (let start = 0; start < count; start += LINES_PER_CHUNK) {
      yield await thread.mupLines(table, start, Math.min(count, start + LINES_PER_CHUNK));
    }
  })();
}
