import { useData, type Result } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { GapKind, GapListQuery, KindTallyFragment, MupOrder, MupStatus } from '../generated/graphql.js';
import { PAGE_SIZE } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { KINDS, STATUSES } from './wording.js';

const GapListQuery = graphql(`
  query GapList(
    $run: ID!
    $kind: [GapKind!]
    $level: Int
    $status: [MupStatus!]
    $attributes: [String!]
    $conditions: [ConditionInput!]
    $orderBy: MupOrder
    $skip: Int
    $first: Int
  ) {
    run(id: $run) {
      mups(
        kind: $kind
        level: $level
        status: $status
        attributes: $attributes
        conditions: $conditions
        orderBy: $orderBy
        skip: $skip
        first: $first
      ) {
        totalCount
        nodes {
          ...Gap
        }
      }
    }
  }
  fragment Gap on Mup {
    pattern {
      ...PatternParts
    }
    kind
    coverage
    expected
    populationShare
    deficit
    valueCount
    status
    ownDecision {
      id
      verdict
      author
    }
  }
  fragment KindTally on KindCount {
    kind
    mupCount
    openCount
  }
`);

export const ORDERS: Record<MupOrder, { label: string }> = {
  PRIORITY: { label: 'By priority' },
  LEVEL: { label: 'Broadest first' },
  DEFICIT: { label: 'Furthest short first' },
  VALUE_COUNT: { label: 'Most combinations first' },
};

export const STATUS_FILTERS = { OPEN: { label: 'Open' }, ...STATUSES };

export const PAGE_SIZES = [PAGE_SIZE, 100];

export interface GapFilters {
  kind?: GapKind | 'ALL';
  level?: number;
  status?: keyof typeof STATUS_FILTERS;
  attribute?: string;
  value?: string;
  order: MupOrder;
  page: number;
  size: number;
  /** Whether the thin gaps are left out. They are until a filter is chosen, unless there are no others. */
  folded: boolean;
}

export const NO_FILTERS = { kind: '', level: '', status: '', attribute: '', value: '', page: '' };

export const countOfKind = (kinds: readonly KindTallyFragment[], wanted: GapKind): number =>
  kinds.find(({ kind }) => kind === wanted)?.mupCount ?? 0;

/** The filters in the address. */
export function useGapFilters(kinds: readonly KindTallyFragment[]): GapFilters {
  const params = useParams();
  const chosen = {
    kind: params.choice('kind', { ...KINDS, ALL: true }),
    level: params.number('level'),
    status: params.choice('status', STATUS_FILTERS),
    attribute: params.text('attribute'),
  };
  const foldable = countOfKind(kinds, 'THIN') > 0 && countOfKind(kinds, 'RARE') + countOfKind(kinds, 'UNEXPECTED') > 0;
  return {
    ...chosen,
    value: params.text('value'),
    order: params.choice('order', ORDERS) ?? 'PRIORITY',
    page: params.number('page') || 1,
    size: PAGE_SIZES.find((size) => size === params.number('size')) ?? PAGE_SIZE,
    folded: foldable && Object.values(chosen).every((filter) => filter === undefined),
  };
}

const statusesOf = (filter: GapFilters['status']): MupStatus[] | undefined =>
  filter === 'OPEN' ? ['UNREVIEWED', 'MATERIAL'] : filter && [filter];

/** A page of a run's gaps. The server filters, sorts and pages, so size does not matter. */
export function useGapList(run: string, filters: GapFilters): Result<GapListQuery> {
  const { kind, folded, level, status, attribute, value, order, page, size } = filters;
  return useData(GapListQuery, {
    run,
    kind: folded ? ['RARE', 'UNEXPECTED'] : kind && kind !== 'ALL' ? [kind] : undefined,
    level,
    status: statusesOf(status),
    attributes: attribute && !value ? [attribute] : undefined,
    conditions: attribute && value ? [{ attribute, value }] : undefined,
    orderBy: order,
    skip: (page - 1) * size,
    first: size,
  });
}
