import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { useUnit } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import { describeRun, NeedsRun, RunSelect, useChosenRun } from '../runs/run-settings.js';
import { Allowed } from '../shell/viewer.js';
import { count } from '../ui/format.js';
import { jobColumns } from '../ui/job.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { PlanForm } from './plan-form.js';
import { describeGoal } from './plan-goal.js';

const PlansQuery = graphql(`
  query Plans($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      plans(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...PlanGoal
          status
          author
          createdAt
          run {
            ...RunSettings
          }
        }
      }
    }
  }
`);

export function PlansView(): ReactNode {
  const { name, path } = useDataset();
  const unit = useUnit();
  const run = useChosenRun();
  const { page, pager } = useCursor();
  const result = useData(PlansQuery, { dataset: name, ...page });
  return (
    <Page
      title="Plans"
      lead={`A plan says which ${unit.many} to collect to close gaps. One well-chosen ${unit.one} can count towards many gaps at once.`}
    >
      <Allowed to="EXPERT">
        <Card title="Make a plan">
          {run ? (
            <>
              <RunSelect label="For the gaps of this run" value={run.id} />
              <PlanForm key={run.id} run={run} />
            </>
          ) : (
            <NeedsRun />
          )}
        </Card>
      </Allowed>
      <Card title="Plans so far">
        <Loaded result={result}>
          {({ dataset }) =>
            dataset && (
              <>
                <Table
                  label="Plans"
                  rows={dataset.plans.nodes}
                  empty={<Empty title="No plans yet" />}
                  columns={[
                    {
                      heading: 'Goal',
                      cell: (plan) => (
                        <>
                          <Link href={path(`/plans/${plan.id}`)}>{describeGoal(plan)}</Link>
                          <small>{describeRun(plan.run)}</small>
                        </>
                      ),
                    },
                    { heading: `${unit.Many} to collect`, numeric: true, cell: (plan) => count(plan.totalRows) },
                    ...jobColumns,
                  ]}
                />
                {pager(dataset.plans)}
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
