import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { PlanFactsFragment, PlanItemFactsFragment } from '../generated/graphql.js';
import { count, plural } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';

const PlanItemsQuery = graphql(`
  query PlanItems($id: ID!, $first: Int, $after: String) {
    plan(id: $id) {
      items(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...PlanItemFacts
        }
      }
    }
  }
  fragment PlanItemFacts on PlanItem {
    rows
    cost
    rowsFulfilled
    pattern {
      ...PatternParts
    }
    example {
      text
    }
    targets(first: 10) {
      totalCount
      nodes {
        pattern {
          text
        }
        deficit
      }
    }
  }
`);

export function PlanItems({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const { page, pager } = useCursor();
  const result = useData(PlanItemsQuery, { id: plan.id, ...page });
  return (
    <Card
      title="What to collect"
      lead="Any row that fits a line and breaks no rule will do. Count each row for one line only."
    >
      <Loaded result={result}>
        {({ plan: found }) =>
          found && (
            <>
              <Table
                label="Rows to collect"
                rows={found.items.nodes}
                columns={[
                  { heading: 'Who or what', cell: (item) => <Item item={item} /> },
                  { heading: 'Rows', numeric: true, cell: ({ rows }) => <strong>{count(rows)}</strong> },
                  plan.costs.length > 0 && { heading: 'Cost', numeric: true, cell: ({ cost }) => count(cost) },
                  !!plan.fulfilment && {
                    heading: 'Collected',
                    numeric: true,
                    cell: ({ rowsFulfilled }) => count(rowsFulfilled),
                  },
                ]}
              />
              {pager(found.items)}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}

function Item({ item: { pattern, example, targets } }: { item: PlanItemFactsFragment }): ReactNode {
  return (
    <div className="stack tight">
      <Pattern of={pattern} />
      <More title={`Helps ${plural(targets.totalCount, 'group')}`}>
        <ul>
          {targets.nodes.map(({ pattern, deficit }, index) => (
            <li key={index}>
              {pattern.text} <small>({count(deficit)} short)</small>
            </li>
          ))}
          {targets.totalCount > targets.nodes.length && (
            <li>and {count(targets.totalCount - targets.nodes.length)} more</li>
          )}
        </ul>
        <small>One row that fits: {example.text}</small>
      </More>
    </div>
  );
}
