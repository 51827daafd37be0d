import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { count } from '../ui/format.js';
import { jobColumns } from '../ui/job.js';
import { Card, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { describeRun, NeedsRun } from './run-settings.js';

const RunsQuery = graphql(`
  query Runs($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      runs(first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...RunSettings
          status
          author
        }
      }
    }
  }
`);

export function RunsView(): ReactNode {
  const { name, path } = useDataset();
  const { page, pager } = useCursor();
  const result = useData(RunsQuery, { dataset: name, ...page });
  return (
    <Page title="All runs" lead="A run is one search of one version for its gaps.">
      <Card>
        <Loaded result={result}>
          {({ dataset }) =>
            dataset && (
              <>
                <Table
                  label="Runs"
                  rows={dataset.runs.nodes}
                  empty={<NeedsRun />}
                  columns={[
                    { heading: 'Run', cell: (run) => <Link href={path(`/runs/${run.id}`)}>{describeRun(run)}</Link> },
                    { heading: 'Gaps', numeric: true, cell: (run) => count(run.mupCount) },
                    ...jobColumns,
                  ]}
                />
                {pager(dataset.runs)}
              </>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
