import { useEffect, useRef, type ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { datasetPath, usePath } from '../shell/paths.js';
import { plural } from '../ui/format.js';
import { NavLink, NotFound } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { DatasetContext } from './dataset-context.js';

const DatasetFrameQuery = graphql(`
  query DatasetFrame($name: String!) {
    dataset(name: $name) {
      version {
        number
        rowCount
        attributes {
          ...Domain
        }
        label {
          ...Domain
        }
      }
      runs(status: [SUCCEEDED], first: 100) {
        nodes {
          ...RunSettings
        }
      }
    }
  }
  fragment Domain on Attribute {
    name
    values {
      value
    }
  }
`);

const SECTIONS = {
  runs: 'Gaps',
  decisions: 'Decisions',
  rules: 'Rules',
  plans: 'Plans',
  impact: 'Model impact',
  history: 'History',
  reports: 'Reports',
  versions: 'Versions',
};

/** What every view of a dataset shares: its navigation, and the facts in `useDataset`. */
export function DatasetFrame({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const location = usePath();
  const section = location.split('/')[4] ?? 'runs';
  const result = useData(DatasetFrameQuery, { name });
  // Runs finish and colleagues import while the frame stays, so each new view asks again.
  const askedAt = useRef(location);
  const { reload } = result;
  useEffect(() => {
    if (askedAt.current !== location) reload();
    askedAt.current = location;
  }, [location, reload]);
  const path = (view?: string): string => datasetPath(name, view);
  return (
    <Loaded result={result} frame>
      {({ dataset }) =>
        dataset?.version ? (
          <DatasetContext value={{ name, latest: dataset.version, runs: dataset.runs.nodes, path }}>
            <div className="dataset-frame">
              <nav aria-label="Dataset">
                <p>
                  <strong>{name}</strong>
                  <small>
                    Version {dataset.version.number} · {plural(dataset.version.rowCount, 'row')}
                  </small>
                </p>
                {Object.entries(SECTIONS).map(([view, label]) => (
                  <NavLink key={view} href={view === 'runs' ? path() : path(`/${view}`)} current={view === section}>
                    {label}
                  </NavLink>
                ))}
              </nav>
              <main>{children}</main>
            </div>
          </DatasetContext>
        ) : (
          <main className="content">
            <NotFound what="dataset" />
          </main>
        )
      }
    </Loaded>
  );
}
