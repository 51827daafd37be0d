import type { ReactNode } from 'react';
import { useData } from '../api/hooks.js';
import { graphql } from '../generated/gql.js';
import type { RunSettingsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { ActionButton } from '../ui/form.js';
import { Card } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { settingsOf } from './run-settings.js';
import { useStartRun } from './use-start-run.js';

const DependenciesQuery = graphql(`
  query Dependencies($run: ID!) {
    run(id: $run) {
      dependencies {
        attribute
        text
      }
    }
  }
`);

/** Attributes that add gaps and little else. It shows nothing where there are none. */
export function DependenciesCard({ run }: { run: RunSettingsFragment }): ReactNode {
  const result = useData(DependenciesQuery, { run: run.id });
  const start = useStartRun();
  const dependencies = result.data?.run?.dependencies ?? [];
  if (dependencies.length === 0 && !result.error) return <div hidden aria-busy={result.fetching} />;
  const runWithout = (dropped: string): Promise<void> =>
    start({
      ...settingsOf(run),
      version: run.version.number,
      attributes: run.attributes.filter((name) => name !== dropped),
    });
  return (
    <div id="dependencies" tabIndex={-1}>
      <Card title="Attributes that say nearly the same">
        <Loaded result={result}>
          {() => (
            <ul className="entries">
              {dependencies.map(({ attribute, text }) => (
                <li key={text} className="heading">
                  <p>{text}</p>
                  <Allowed to="EXPERT">
                    <ActionButton onClick={() => runWithout(attribute)}>Run without {attribute}</ActionButton>
                  </Allowed>
                </li>
              ))}
            </ul>
          )}
        </Loaded>
      </Card>
    </div>
  );
}
