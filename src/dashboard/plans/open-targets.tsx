import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useUnit } from '../datasets/unit.js';
import { Pattern } from '../gaps/pattern.js';
import { graphql } from '../generated/gql.js';
import type { OpenTargetsFragment, PlanFactsFragment, PlanObstacle } from '../generated/graphql.js';
import { count, plural } from '../ui/format.js';
import { Card, More } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';

const OpenTargetsQuery = graphql(`
  query OpenTargets($plan: ID!, $obstacle: [PlanObstacle!], $material: Boolean!, $first: Int, $after: String) {
    plan(id: $plan) {
      targets(obstacle: $obstacle, first: $first, after: $after) @skip(if: $material) {
        ...OpenTargets
      }
      materialGapsLeftOpen(first: $first, after: $after) @include(if: $material) {
        ...OpenTargets
      }
    }
  }
  fragment OpenTargets on PlanTargetConnection {
    totalCount
    pageInfo {
      endCursor
    }
    nodes {
      pattern {
        ...PatternParts
      }
      coverage
      deficit
      poolRows
    }
  }
`);

/** Without `obstacle`, the material gaps that stay open. */
function Targets({ plan, label, obstacle }: { plan: string; label: string; obstacle?: PlanObstacle[] }): ReactNode {
  const unit = useUnit();
  const { page, pager } = useCursor();
  const list = (found?: OpenTargetsFragment): ReactNode =>
    found && (
      <>
        <Table
          label={label}
          rows={found.nodes}
          columns={[
            { heading: 'Group', cell: ({ pattern }) => <Pattern of={pattern} /> },
            { heading: unit.Many, numeric: true, cell: ({ coverage }) => count(coverage) },
            { heading: 'Lacks', numeric: true, cell: ({ deficit }) => count(deficit) },
            found.nodes.some(({ poolRows }) => poolRows !== null) && {
              heading: 'In the pool',
              numeric: true,
              cell: ({ poolRows }) => count(poolRows),
            },
          ]}
        />
        {pager(found)}
      </>
    );
  return (
    <Loaded result={useData(OpenTargetsQuery, { plan, obstacle, material: !obstacle, ...page })}>
      {({ plan }) => list(plan?.targets ?? plan?.materialGapsLeftOpen)}
    </Loaded>
  );
}

export function OpenTargets({ plan }: { plan: PlanFactsFragment }): ReactNode {
  const { id, materialGapsLeftOpen, outOfReach, overBudget, fromPool } = plan;
  const noun = plan.representative ? 'group' : 'gap';
  if (materialGapsLeftOpen.totalCount + outOfReach.totalCount + overBudget.totalCount === 0) return null;
  return (
    <Card title="What stays open" lead="These groups will still be short once the plan is carried out.">
      {materialGapsLeftOpen.totalCount > 0 && (
        <More open title={plural(materialGapsLeftOpen.totalCount, 'gap that matters', 'gaps that matter')}>
          <Targets plan={id} label="Gaps that matter and stay open" />
        </More>
      )}
      {outOfReach.totalCount > 0 && (
        <More
          title={`${plural(outOfReach.totalCount, noun)} that the ${fromPool ? 'whole pool' : 'population'} cannot fill`}
        >
          <Targets plan={id} label="Groups that are out of reach" obstacle={['POOL', 'POPULATION']} />
        </More>
      )}
      {overBudget.totalCount > 0 && (
        <More title={`${plural(overBudget.totalCount, noun)} that the budget does not stretch to`}>
          <Targets plan={id} label="Groups beyond the budget" obstacle={['BUDGET']} />
        </More>
      )}
    </Card>
  );
}
