import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { STATUSES } from '../gaps/wording.js';
import { graphql } from '../generated/gql.js';
import { Badge } from '../ui/badge.js';
import { count } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';

const ExcludedTargetsQuery = graphql(`
  query ExcludedTargets($plan: ID!, $first: Int, $after: String) {
    plan(id: $plan) {
      excludedTargets(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          pattern {
            ...PatternParts
          }
          coverage
          status
          decision {
            rationale
          }
        }
      }
    }
  }
`);

export function ExcludedTargets({ plan }: { plan: string }): ReactNode {
  const unit = useUnit();
  const { page, pager } = useCursor();
  const result = useData(ExcludedTargetsQuery, { plan, ...page });
  return (
    <Card
      title="Left out"
      lead={`These groups have too few ${unit.many}, but were waived or impossible when the plan was made.`}
    >
      <More title="Show them">
        <Loaded result={result}>
          {({ plan }) =>
            plan && (
              <>
                <Table
                  label="Groups left out"
                  rows={plan.excludedTargets.nodes}
                  columns={[
                    {
                      heading: 'Group',
                      cell: ({ pattern, decision }) => (
                        <>
                          <Pattern of={pattern} />
                          <small>{decision?.rationale}</small>
                        </>
                      ),
                    },
                    { heading: unit.Many, numeric: true, cell: ({ coverage }) => count(coverage) },
                    { heading: 'Why', cell: ({ status }) => <Badge of={STATUSES[status]} /> },
                  ]}
                />
                {pager(plan.excludedTargets)}
              </>
            )
          }
        </Loaded>
      </More>
    </Card>
  );
}
