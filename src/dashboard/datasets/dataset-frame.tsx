import { useEffect, useRef, type ReactNode } from 'react';
import { Redirect } from 'wouter';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import { datasetPath, usePath } from '../shell/paths.js';
import { NavLink, NotFound } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { DatasetContext } from './dataset-context.js';
import { UnitContext, UNITS } from './unit.js';

const DatasetFrameQuery = graphql(`
  query DatasetFrame($name: String!) {
    dataset(name: $name) {
      id
      name
      standard {
        ...StandardFacts
      }
      version {
        number
        rowCount
        unit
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
  population: 'Population',
  decisions: 'Decisions',
  rules: 'Rules',
  plans: 'Plans',
  impact: 'Model impact',
  history: 'History',
  reports: 'Reports',
  versions: 'Versions',
  settings: 'Settings',
};

/** What every view of a dataset shares: its navigation, and the facts in `useDataset`. */
export function DatasetFrame({ name, children }: { name: string; children: ReactNode }): ReactNode {
  const here = usePath();
  const section = here.split('/')[4] ?? 'runs';
  const result = useData(DatasetFrameQuery, { name });
  // Runs finish and colleagues import while the frame stays, so each new view asks again.
  const askedAt = useRef(here);
  const { reload } = result;
  useEffect(() => {
    if (askedAt.current !== here) reload();
    askedAt.current = here;
  }, [here, reload]);
  const path = (view?: string): string => datasetPath(name, view);
  return (
    <Loaded result={result} frame>
      {({ dataset }) => {
        if (!dataset?.version) {
          return (
            <main className="content">
              <NotFound what="dataset" />
            </main>
          );
        }
        if (dataset.name !== name) {
          const view = here.replace(/^\/app\/datasets\/[^/]+/, '');
          return <Redirect href={datasetPath(dataset.name, view + location.search)} replace />;
        }
        const { id, version: latest, runs, standard } = dataset;
        const unit = UNITS[latest.unit];
        return (
          <DatasetContext value={{ id, name, latest, runs: runs.nodes, standard, path }}>
            <UnitContext value={unit}>
              <div className="dataset-frame">
                <nav aria-label="Dataset">
                  <p>
                    <strong>{name}</strong>{' '}
                    <small>
                      Version {latest.number} · {unit.of(latest.rowCount)}
                    </small>
                  </p>
                  <div ref={revealCurrent}>
                    {Object.entries(SECTIONS).map(([view, label]) => (
                      <NavLink key={view} href={view === 'runs' ? path() : path(`/${view}`)} current={view === section}>
                        {label}
                      </NavLink>
                    ))}
                  </div>
                </nav>
                <main>{children}</main>
              </div>
            </UnitContext>
          </DatasetContext>
        );
      }}
    </Loaded>
  );
}

/** On a phone the sections are one line that scrolls, and it opens on the present one. */
function revealCurrent(line: HTMLElement | null): void {
  const current = line?.querySelector<HTMLElement>('[aria-current]');
  if (line && current) line.scrollLeft = current.offsetLeft - line.clientWidth / 2;
}
