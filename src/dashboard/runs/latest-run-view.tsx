import type { ReactNode } from 'react';
import { Redirect } from 'wouter';
import { useData } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UnitContext, UNITS } from '../datasets/unit.js';
import { VersionCard } from '../datasets/version-card.js';
import { graphql } from '../generated/gql.js';
import { Allowed } from '../shell/viewer.js';
import { ButtonLink, Card, Empty, NotFound, Notice, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useParams } from '../ui/use-params.js';
import { RunForm } from './run-form.js';
import { useStartRun } from './use-start-run.js';

const LatestRunQuery = graphql(`
  query LatestRun($dataset: String!, $version: Int) {
    dataset(name: $dataset) {
      version(number: $version) {
        ...VersionFacts
        standardProblem
        standardRun {
          id
        }
        runs(status: [QUEUED, RUNNING, SUCCEEDED], first: 1) {
          nodes {
            id
          }
        }
      }
    }
  }
`);

/** A dataset's front page: a version's run with the standard, or else its latest, or the way to its first. */
export function LatestRunView(): ReactNode {
  const { name, runs, standard, path } = useDataset();
  const start = useStartRun();
  const result = useData(LatestRunQuery, { dataset: name, version: useParams().number('version') });
  return (
    <Loaded result={result}>
      {({ dataset }) => {
        const version = dataset?.version;
        if (!version) return <NotFound what="version" />;
        // An exploration stands in for the standard only where that cannot be run.
        const run = standard && !version.standardProblem ? version.standardRun : version.runs.nodes[0];
        if (run) return <Redirect href={path(`/runs/${run.id}`)} replace />;
        return (
          <Page
            title="Gaps"
            lead={`Version ${version.number} is imported, and has not been searched for gaps${standard ? ' with the standard' : ''} yet.`}
            actions={runs.length > 0 && <ButtonLink href={path('/runs')}>All runs</ButtonLink>}
          >
            {version.standardProblem && <Notice tone="warning">{version.standardProblem}</Notice>}
            <Allowed
              to="EXPERT"
              otherwise={
                <Card>
                  <Empty title="No run yet">An expert can start the search.</Empty>
                </Card>
              }
            >
              <UnitContext value={UNITS[version.unit]}>
                <Card title={`How many ${UNITS[version.unit].many} does a group need?`}>
                  <RunForm
                    key={version.number}
                    attributes={version.attributes}
                    like={standard ?? runs[0]}
                    onSubmit={(settings) => start({ ...settings, version: version.number })}
                  />
                </Card>
              </UnitContext>
            </Allowed>
            <VersionCard version={version} open />
          </Page>
        );
      }}
    </Loaded>
  );
}
