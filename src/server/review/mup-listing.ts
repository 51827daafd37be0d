import { badInput } from '../../coverage/errors.js';
import { levelRange } from '../../coverage/mup-list.js';
import type { MupOrder } from '../../coverage/mup-selection.js';
import { type Condition, domainSizesOf, requireAttribute, requirePattern } from '../../coverage/pattern.js';
import { MUP_STATUSES, type MupStatus } from '../../coverage/statuses/types.js';
import type { Scope } from '../db/scope.js';
import { mupCountOf } from '../runs/lookups.js';
import { mupAt, mupListOf, mupsBetween, type RunPattern } from '../runs/mups.js';
import type { RunView } from '../runs/view.js';
import { remember } from '../runtime/cache.js';
import { EMPTY_LISTING, type Listing, listingOf } from '../runtime/listing.js';
import { reviewKeyOf, reviewStateOf } from './state.js';
import { statusesOf, statusThread } from './statuses.js';

export interface MupQuery {
  readonly level?: number;
  readonly status?: readonly MupStatus[];
  readonly attributes?: readonly string[];
  readonly conditions?: readonly Condition[];
  readonly orderBy: MupOrder | 'PRIORITY';
}

export function checkLevel(level?: number): void {
  if (level !== undefined && level < 0) throw badInput(`level must be at least 0, not ${level}.`);
}

/** A MUP's key is its place in the unfiltered order, so a cursor outlives any change of status. */
export async function listMups(scope: Scope, view: RunView, query: MupQuery): Promise<Listing<RunPattern>> {
  const { level } = query;
  const orderBy = query.orderBy === 'PRIORITY' ? 'LEVEL' : query.orderBy;
  checkLevel(level);
  const filter = {
    level,
    statuses: query.status?.map((status) => MUP_STATUSES.indexOf(status)),
    attributes: query.attributes?.length
      ? query.attributes.map((name) => requireAttribute(name, view.attributes))
      : undefined,
    within: query.conditions?.length ? requirePattern(query.conditions, view.attributes) : undefined,
  };
  const count = mupCountOf(view.run);
  if (!count) return EMPTY_LISTING;

  if (orderBy === 'LEVEL' && !filter.statuses && !filter.attributes && !filter.within) {
    const { start, end } = levelRange(view.run.levelCounts, level);
    return {
      length: end - start,
      keyAt: (position) => start + position,
      slice: (from, to) => mupsBetween(scope, view, start + from, start + to),
    };
  }

  const [mups, state] = await Promise.all([
    mupListOf(scope, view),
    filter.statuses && reviewStateOf(scope, view.run.datasetId),
  ]);
  const order =
    orderBy === 'LEVEL'
      ? undefined
      : await remember(`order:${view.id}:${orderBy}`, () =>
          statusThread.order(mups, domainSizesOf(view.attributes), orderBy),
        );
  const places = await remember(
    `selection:${state ? reviewKeyOf(view, state) : view.id}:${orderBy}:${JSON.stringify(filter)}`,
    async () => statusThread.select(mups, filter, state && (await statusesOf(scope, view, state)).codes, order),
  );
  return listingOf(
    places,
    (place) => place,
    (place) => mupAt(view, mups, order ? order[place] : place),
  );
}
