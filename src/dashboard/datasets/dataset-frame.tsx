import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { datasetPath } from '../shell/paths.js';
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
  const section = useLocation()[0].split('/')[4] ?? 'runs';
  const path = (view?: string): string => datasetPath(name, view);
  return (
    <Loaded result={useData(DatasetFrameQuery, { name })} frame>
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
