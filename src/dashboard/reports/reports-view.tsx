import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { NeedsRun, RunSelect, useChosenRun } from '../runs/run-settings.js';
import { Allowed } from '../shell/viewer.js';
import { when } from '../ui/format.js';
import { Card, Empty, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { PublishForm } from './publish-form.js';

const ReportsQuery = graphql(`
  query Reports($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      reports(newestFirst: true, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          id
          number
          verdict
          headline
          author
          createdAt
          run {
            version {
              number
            }
          }
        }
      }
    }
  }
`);

export function ReportsView(): ReactNode {
  const { name, path } = useDataset();
  const run = useChosenRun();
  const { page, pager } = useCursor();
  const result = useData(ReportsQuery, { dataset: name, ...page });
  return (
    <Page
      title="Reports"
      lead="A report is a signed record of the gaps, decisions, rules and plan as they stand. It can never be changed."
    >
      <Allowed to="EDITOR">
        <Card title="Publish a report">
          {run ? (
            <>
              <RunSelect label="On this run" value={run.id} />
              <PublishForm key={run.id} run={run.id} />
            </>
          ) : (
            <NeedsRun />
          )}
        </Card>
      </Allowed>
      <Card title="Published">
        <Loaded result={result}>
          {({ dataset }) =>
            dataset?.reports.totalCount ? (
              <>
                <ul className="entries">
                  {dataset.reports.nodes.map((report) => (
                    <li key={report.id} className="stack tight">
                      <Link href={path(`/reports/${report.id}`)}>
                        <strong>Report {report.number}</strong>
                      </Link>
                      <p>{report.headline ?? report.verdict}</p>
                      <small>
                        On version {report.run.version.number}, by {report.author}, {when(report.createdAt)}
                      </small>
                    </li>
                  ))}
                </ul>
                {pager(dataset.reports)}
              </>
            ) : (
              <Empty title="No reports yet" />
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
