import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { graphql } from '../generated/gql.js';
import { DownloadButton } from '../ui/form.js';
import { when } from '../ui/format.js';
import { Card, NotFound, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { ReportPage } from './report-page.js';

const ReportQuery = graphql(`
  query Report($id: ID!) {
    report(id: $id) {
      number
      author
      createdAt
      hash
      dataset {
        name
      }
    }
  }
`);

const FORMATS = { zip: 'Everything, as a zip', html: 'Web page', md: 'Markdown', csv: 'CSV', json: 'Signed JSON' };

export function ReportView({ id }: { id: string }): ReactNode {
  const { name } = useDataset();
  return (
    <Loaded result={useData(ReportQuery, { id })}>
      {({ report }) =>
        report?.dataset.name === name ? (
          <Page title={`Report ${report.number}`} lead={`Published by ${report.author}, ${when(report.createdAt)}`}>
            <Card
              title="Download"
              lead={
                <>
                  Give an auditor the zip. It holds every format, the public key, a checkpoint and how to check them
                  with <code>lacuna verify</code>, which needs no server.
                </>
              }
            >
              <div className="row">
                {Object.entries(FORMATS).map(([ending, label]) => (
                  <DownloadButton
                    key={ending}
                    path={`/reports/${id}.${ending}`}
                    name={`${name}-report-${report.number}.${ending}`}
                  >
                    {label}
                  </DownloadButton>
                ))}
              </div>
              <small>
                Hash <code>{report.hash}</code>
              </small>
            </Card>
            <ReportPage id={id} />
          </Page>
        ) : (
          <NotFound what="report" />
        )
      }
    </Loaded>
  );
}
