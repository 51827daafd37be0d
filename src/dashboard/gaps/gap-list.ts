import { useData, type Result } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { GapListQuery, MupOrder, MupStatus } from '../generated/graphql.js';
import { PAGE_SIZE } from '../ui/paging.js';
import { useParams } from '../ui/use-params.js';
import { STATUSES } from './wording.js';

const GapListQuery = graphql(`
  query GapList(
    $run: ID!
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
    level
    coverage
    deficit
    valueCount
    status
    ownDecision {
      id
      verdict
      author
    }
  }
`);

export const ORDERS: Record<MupOrder, { label: string }> = {
  PRIORITY: { label: 'By priority' },
  LEVEL: { label: 'Broadest first' },
  DEFICIT: { label: 'Most rows short first' },
  VALUE_COUNT: { label: 'Most combinations first' },
};

export const STATUS_FILTERS = { OPEN: { label: 'Open' }, ...STATUSES };

export const PAGE_SIZES = [PAGE_SIZE, 100];

export interface GapFilters {
  level?: number;
  status?: keyof typeof STATUS_FILTERS;
  attribute?: string;
  value?: string;
  order: MupOrder;
  page: number;
  size: number;
}

export interface GapList {
  filters: GapFilters;
  result: Result<GapListQuery>;
}

const statusesOf = (filter: GapFilters['status']): MupStatus[] | undefined =>
  filter === 'OPEN' ? ['UNREVIEWED', 'MATERIAL'] : filter && [filter];

/** The page of a run's gaps that the address asks for. The server filters, sorts and pages, so size does not matter. */
export function useGapList(run: string): GapList {
  const params = useParams();
  const filters: GapFilters = {
    level: params.number('level'),
    status: params.choice('status', STATUS_FILTERS),
    attribute: params.text('attribute'),
    value: params.text('value'),
    order: params.choice('order', ORDERS) ?? 'LEVEL',
    page: params.number('page') || 1,
    size: PAGE_SIZES.find((size) => size === params.number('size')) ?? PAGE_SIZE,
  };
  const { level, status, attribute, value, order, page, size } = filters;
  const result = useData(GapListQuery, {
    run,
    level,
    status: statusesOf(status),
    attributes: attribute && !value ? [attribute] : undefined,
    conditions: attribute && value ? [{ attribute, value }] : undefined,
    orderBy: order,
    skip: (page - 1) * size,
    first: size,
  });
  return { filters, result };
}
