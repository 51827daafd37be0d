import { badInput } from '../../coverage/errors.js';
import { GAP_KINDS } from '../../coverage/findings/types.js';
import { MUP_STATUSES } from '../../coverage/statuses/types.js';
import { listOf } from '../../coverage/wording.js';
import { csvHeader } from '../../report/csv/lines.js';
import { GAP_COLUMNS, MUP_COLUMNS } from '../../report/csv/mup-lines.js';
import type { Scope } from '../db/scope.js';
import { packedGapsOf } from '../runs/gaps.js';
import { mupListOf } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { offThread, offThreadFor } from '../runtime/off-thread.js';
import type * as writing from './mup-csv.thread.js';
import { filterOf, type MupQuery } from './mup-listing.js';
import type { ReviewState } from './state.js';
import { statusesOf } from './statuses.js';

const threadFor = offThreadFor<typeof writing>(new URL('mup-csv.thread.js', import.meta.url));
const bulkThread = offThread<typeof writing>(new URL('mup-csv.thread.js', import.meta.url), 'bulk');

const LINES_PER_CHUNK = 16_384;

/** The figures of many MUPs share their counts, so they are worked out for this many at once. */
const LINES_PER_PART = 2 ** 20;

const ORDERS: readonly writing.GapOrder[] = ['LEVEL', 'DEFICIT', 'VALUE_COUNT', 'PRIORITY'];

export interface CsvRequest extends MupQuery {
  readonly orderBy?: writing.GapOrder;
  /** Every MUP, with only the columns that the first format of report binds. */
  readonly released?: boolean;
}

/** From a URL's parameters, such as `kind=RARE,UNEXPECTED&orderBy=PRIORITY`. */
export function csvRequestOf(parameters: Record<string, unknown>): CsvRequest {
  const choices = <Choice extends string>(name: string, known: readonly Choice[]): Choice[] | undefined =>
    parameters[name]
      ?.toString()
      .split(',')
      .map((given) => {
        const choice = known.find((one) => one === given.toUpperCase());
        if (!choice) throw badInput(`${name} takes ${listOf(known, 'or')}, not ${JSON.stringify(given)}.`);
        return choice;
      });
  const level = parameters.level?.toString();
  if (level !== undefined && !/^\d+$/.test(level)) {
    throw badInput(`level must be a whole number of at least 0, not ${JSON.stringify(level)}.`);
  }
  const orders = choices('orderBy', ORDERS);
  if (orders && orders.length > 1) throw badInput('orderBy takes one order.');
  return {
    level: level === undefined ? undefined : Number(level),
    status: choices('status', MUP_STATUSES),
    kind: choices('kind', GAP_KINDS),
    orderBy: orders?.[0],
  };
}

async function* chunks(
  count: number,
  linesBetween: (start: number, end: number) => Promise<string>,
): AsyncIterable<string> {
  for (let start = 0; start < count; start += LINES_PER_CHUNK) {
    yield await linesBetween(start, Math.min(count, start + LINES_PER_CHUNK));
  }
}

/** A run's MUPs, with their statuses at one moment. All that can fail is done before the first chunk. */
export async function mupCsv(
  scope: Scope,
  view: RunView,
  state: ReviewState,
  request: CsvRequest,
): Promise<AsyncIterable<string>> {
  const { attributes, threshold, run } = view;
  const thread = threadFor(run);
  if (request.released) {
    const mups = await mupListOf(scope, view);
    const table = { attributes, threshold, mups, statuses: (await statusesOf(scope, view, state)).codes };
    return (async function* () {
      yield csvHeader(run.attributes, MUP_COLUMNS);
      yield* chunks(mups.coverages.length, (start, end) => thread.mupLines(table, start, end));
    })();
  }
  const filter = filterOf(view, request);
  const gaps = await packedGapsOf(scope, view, state);
  const indexes = await bulkThread.choose(gaps, filter, request.orderBy ?? 'LEVEL');
  return (async function* () {
    yield csvHeader(run.attributes, GAP_COLUMNS);
    for (let first = 0; first < indexes.length; first += LINES_PER_PART) {
      const part = await bulkThread.partOf(gaps, indexes.subarray(first, first + LINES_PER_PART));
      yield* chunks(part.statuses.length, (start, end) => thread.linesOf(gaps, part, start, end));
    }
  })();
}
