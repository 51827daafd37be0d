import { useState, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { Allowed } from '../shell/viewer.js';
import { ButtonLink, Page, Warnings } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { useDataset } from './dataset-context.js';
import { VersionCard } from './version-card.js';
import { WithdrawDialog } from './withdraw-dialog.js';

const VersionsQuery = graphql(`
  query Versions($dataset: String!, $first: Int, $after: String) {
    dataset(name: $dataset) {
      versions(newestFirst: true, first: $first, after: $after) {
        totalCount
        pageInfo {
          endCursor
        }
        nodes {
          ...VersionFacts
        }
      }
    }
  }
`);

export function VersionsView(): ReactNode {
  const { name, latest, path } = useDataset();
  const { page, pager } = useCursor();
  const [withdrawing, setWithdrawing] = useState<number>();
  const [warnings, setWarnings] = useState<string[]>([]);
  const result = useData(VersionsQuery, { dataset: name, ...page });
  return (
    <Page
      title="Versions"
      lead="Each import makes a version that never changes. Decisions and rules carry over to the next."
      actions={
        <Allowed to="EDITOR">
          <ButtonLink href={path('/versions/new')} primary>
            Import a new version
          </ButtonLink>
        </Allowed>
      }
    >
      <Warnings of={warnings} />
      {withdrawing && (
        <WithdrawDialog version={withdrawing} onClose={() => setWithdrawing(undefined)} onWithdrawn={setWarnings} />
      )}
      <Loaded result={result}>
        {({ dataset }) =>
          dataset && (
            <>
              {dataset.versions.nodes.map((version) => (
                <VersionCard
                  key={version.number}
                  version={version}
                  open={version.number === latest.number}
                  actions={
                    <>
                      <ButtonLink href={path(`?version=${version.number}`)}>See its gaps</ButtonLink>
                      {!version.withdrawal && dataset.versions.totalCount > 1 && (
                        <Allowed to="EDITOR">
                          <button
                            aria-label={`Withdraw version ${version.number}`}
                            onClick={() => setWithdrawing(version.number)}
                          >
                            Withdraw
                          </button>
                        </Allowed>
                      )}
                    </>
                  }
                />
              ))}
              {pager(dataset.versions)}
            </>
          )
        }
      </Loaded>
    </Page>
  );
}
