import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { VersionCard } from '../datasets/version-card.js';
import { graphql } from '../generated/gql.js';
import { Allowed } from '../shell/viewer.js';
import { ButtonLink, Card, Empty, NotFound, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';
import { RunForm } from './run-form.js';

const LatestRunQuery = graphql(`
  query LatestRun($dataset: String!, $version: Int) {
    dataset(name: $dataset) {
      version(number: $version) {
        ...VersionFacts
        runs(status: [QUEUED, RUNNING, SUCCEEDED], first: 1) {
          nodes {
            id
          }
        }
      }
    }
  }
`);

/** A dataset's front page: the latest run of a version, or the way to its first. */
export function LatestRunView(): ReactNode {
  const { name, runs, path } = useDataset();
  const result = useData(LatestRunQuery, { dataset: name, version: useParams().number('version') });
  return (
    <Loaded result={result}>
      {({ dataset }) => {
        const version = dataset?.version;
        if (!version) return <NotFound what="version" />;
        const [run] = version.runs.nodes;
        if (run) return <Redirect href={path(`/runs/${run.id}`)} replace />;
        return (
          <Page
            title="Gaps"
            lead={`Version ${version.number} is imported, and has not been searched for gaps yet.`}
            actions={runs.length > 0 && <ButtonLink href={path('/runs')}>All runs</ButtonLink>}
          >
            <Allowed
              to="EXPERT"
              otherwise={
                <Card>
                  <Empty title="No run yet">An expert can start the search.</Empty>
                </Card>
              }
            >
              <Card title="How many rows does a group need?">
                <RunForm key={version.number} version={version} like={runs[0]} />
              </Card>
            </Allowed>
            <VersionCard version={version} open />
          </Page>
        );
      }}
    </Loaded>
  );
}
