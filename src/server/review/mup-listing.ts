import { badInput } from '../../coverage/errors.js';
import { GAP_KINDS, type GapKind } from '../../coverage/findings/types.js';
import { levelRange } from '../../coverage/mup-list.js';
import type { MupFilter, MupOrder } from '../../coverage/mup-selection.js';
import { type Condition, domainSizesOf, requireAttribute, requirePattern } from '../../coverage/pattern.js';
import { MUP_STATUSES, type MupStatus } from '../../coverage/statuses/types.js';
import type { Scope } from '../db/scope.js';
import { kindsOf, packedGapsOf } from '../runs/gaps.js';
import { mupCountOf } from '../runs/lookups.js';
import { mupAt, mupListOf, mupsBetween, type RunPattern } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { EMPTY_LISTING, type Listing, listingOf } from '../runtime/listing.js';
import { offThreadFor } from '../runtime/off-thread.js';
import type * as prioritising from './priority.thread.js';
import { reviewKeyOf, reviewStateOf } from './state.js';
import { statusesOf, statusThread } from './statuses.js';

const priorityThread = offThreadFor<typeof prioritising>(new URL('priority.thread.js', import.meta.url));

export interface MupQuery {
  readonly level?: number;
  readonly status?: readonly MupStatus[];
  readonly kind?: readonly GapKind[];
  readonly attributes?: readonly string[];
  readonly conditions?: readonly Condition[];
}

export function checkLevel(level?: number): void {
  if (level !== undefined && level < 0) throw badInput(`level must be at least 0, not ${level}.`);
}

export function filterOf({ attributes }: RunView, query: MupQuery): MupFilter {
  checkLevel(query.level);
  return {
    level: query.level,
    statuses: query.status?.map((status) => MUP_STATUSES.indexOf(status)),
    kinds: query.kind?.map((kind) => GAP_KINDS.indexOf(kind)),
    attributes: query.attributes?.length
      ? query.attributes.map((name) => requireAttribute(name, attributes))
      : undefined,
    within: query.conditions?.length ? requirePattern(query.conditions, attributes) : undefined,
  };
}

/** A MUP's key is its place in the unfiltered order, so a cursor outlives any change of status. */
export async function listMups(
  scope: Scope,
  view: RunView,
  filter: MupFilter,
  orderBy: MupOrder = 'LEVEL',
): Promise<Listing<RunPattern>> {
  if (!mupCountOf(view.run)) return EMPTY_LISTING;

  if (orderBy === 'LEVEL' && !filter.statuses && !filter.kinds && !filter.attributes && !filter.within) {
    const { start, end } = levelRange(view.run.levelCounts, filter.level);
    return {
      length: end - start,
      keyAt: (position) => start + position,
      slice: (from, to) => mupsBetween(scope, view, start + from, start + to),
    };
  }

  const thread = statusThread(view.run);
  const [mups, state] = await Promise.all([
    mupListOf(scope, view),
    filter.statuses && reviewStateOf(scope, view.run.datasetId),
  ]);
  const order =
    orderBy === 'LEVEL'
      ? undefined
      : await remember(`order:${view.id}:${orderBy}`, () =>
          thread.order(mups, domainSizesOf(view.attributes), orderBy),
        );
  const places = await remember(
    `selection:${state ? reviewKeyOf(view, state) : view.id}:${orderBy}:${JSON.stringify(filter)}`,
    async () => {
      const [statuses, kinds] = await Promise.all([
        state && statusesOf(scope, view, state),
        filter.kinds && kindsOf(scope, view),
      ]);
      return thread.select(mups, filter, statuses?.codes, order, kinds);
    },
  );
  return listingOf(
    places,
    (place) => place,
    (place) => mupAt(view, mups, order ? order[place] : place),
  );
}

/** This order is too costly to work out whole, so it is asked for by the page. */
export async function pageByPriority(
  scope: Scope,
  view: RunView,
  filter: MupFilter,
  range: prioritising.PriorityRange,
): Promise<{ total: number; start: number; keys: number[]; mups: RunPattern[] }> {
  if (!mupCountOf(view.run)) return { total: 0, start: 0, keys: [], mups: [] };
  const state = await reviewStateOf(scope, view.run.datasetId);
  const gaps = await packedGapsOf(scope, view, state);
  // Population shares leave out what the rules make impossible.
  const orderKey = gaps.population ? `${view.id}:${state.oracleNumber}:${gaps.populationKey}` : view.id;
  const { total, start, entries } = await remember(`priority:${gaps.key}:${JSON.stringify([filter, range])}`, () =>
    priorityThread(view.run).priorityPage(orderKey, gaps, filter, range),
  );
  return {
    total,
    start,
    keys: entries.map(({ key }) => key),
    mups: entries.map(({ index }) => mupAt(view, gaps.mups, index)),
  };
}
