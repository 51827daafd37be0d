import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useHistoryState } from 'wouter/use-browser-location';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { Erasure } from '../settings/erase-card.js';
import { datasetPath, linkTo } from '../shell/paths.js';
import { Allowed, useIsLimited } from '../shell/viewer.js';
import { count, when } from '../ui/format.js';
import { ButtonLink, Card, Empty, Notice, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { useCursor } from '../ui/paging.js';
import { Table } from '../ui/table.js';
import { UNITS } from './unit.js';

const DatasetsQuery = graphql(`
  query Datasets($first: Int, $after: String) {
    datasets(first: $first, after: $after) {
      totalCount
      pageInfo {
        endCursor
      }
      nodes {
        name
        version {
          number
          rowCount
          unit
          createdAt
          latestRun {
            mupCount
          }
        }
      }
    }
  }
`);

const STEPS = {
  '1. Find the gaps': 'A gap is a group of people or things that your data has too few of to learn from.',
  '2. Judge them': 'Some gaps matter, some do not, and some groups cannot exist. You decide which, and say why.',
  '3. Close and report': 'Get the shortest list of what to collect, and publish a signed report of what you knew.',
};

export function DatasetsView(): ReactNode {
  const { page, pager } = useCursor();
  const limited = useIsLimited();
  const erasure = useHistoryState<Erasure | null>();
  const result = useData(DatasetsQuery, page);
  return (
    <Page
      title="Datasets"
      lead="Open a dataset to see who is missing from it."
      actions={
        !limited && (
          <Allowed to="EDITOR">
            <ButtonLink href={linkTo('/app/import')} primary>
              Import a file
            </ButtonLink>
          </Allowed>
        )
      }
    >
      {erasure?.erased && (
        <Notice tone={erasure.warnings.length > 0 ? 'warning' : 'good'}>
          <p>
            “{erasure.erased}” was erased. <Link href={linkTo('/app/audit')}>The audit trail</Link> says by whom and
            why.
          </p>
          {erasure.warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Notice>
      )}
      <Card>
        <Loaded result={result}>
          {({ datasets }) => (
            <>
              <Table
                label="Datasets"
                rows={datasets.nodes}
                columns={[
                  {
                    heading: 'Name',
                    cell: ({ name }) => (
                      <Link href={datasetPath(name)}>
                        <strong>{name}</strong>
                      </Link>
                    ),
                  },
                  { heading: 'Version', numeric: true, cell: ({ version }) => version?.number },
                  {
                    heading: 'Size',
                    numeric: true,
                    cell: ({ version }) => version && UNITS[version.unit].of(version.rowCount),
                  },
                  {
                    heading: 'Gaps',
                    numeric: true,
                    cell: ({ version }) => (version?.latestRun ? count(version.latestRun.mupCount) : 'No run yet'),
                  },
                  { heading: 'Imported', numeric: true, cell: ({ version }) => version && when(version.createdAt) },
                ]}
                empty={
                  <Empty title="No datasets yet">
                    <Allowed to="EDITOR" otherwise="An editor can import the first one.">
                      Import a file to begin.
                    </Allowed>
                  </Empty>
                }
              />
              {pager(datasets)}
            </>
          )}
        </Loaded>
      </Card>
      <div className="steps">
        {Object.entries(STEPS).map(([title, text]) => (
          <div key={title} className="stack tight">
            <h2>{title}</h2>
            <p className="muted">{text}</p>
          </div>
        ))}
      </div>
    </Page>
  );
}
