import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { refreshAll, useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { GapsCard } from '../gaps/gaps-card.js';
import { graphql } from '../generated/gql.js';
import type { RunQuery as RunData } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Dialog } from '../ui/dialog.js';
import { Job } from '../ui/job.js';
import { ButtonLink, NotFound, Notice, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { HeatMapCard } from './heat-map-card.js';
import { RunForm } from './run-form.js';
import { describeRun } from './run-settings.js';
import { RunSummary } from './run-summary.js';

const RunQuery = graphql(`
  query Run($id: ID!) {
    run(id: $id) {
      ...RunSettings
      status
      progress
      error
      version {
        dataset {
          name
        }
        attributes {
          ...Domain
        }
      }
    }
  }
`);

const RunUpdates = graphql(`
  subscription RunUpdates($id: ID!) {
    job: runUpdated(id: $id) {
      status
      progress
    }
  }
`);

const CancelRun = graphql(`
  mutation CancelRun($id: ID!) {
    runCancel(input: { id: $id }) {
      run {
        id
      }
    }
  }
`);

export function RunView({ id }: { id: string }): ReactNode {
  const { name } = useDataset();
  return (
    <Loaded result={useData(RunQuery, { id })}>
      {({ run }) => (run?.version.dataset.name === name ? <RunPage run={run} /> : <NotFound what="run" />)}
    </Loaded>
  );
}

function RunPage({ run }: { run: NonNullable<RunData['run']> }): ReactNode {
  const { latest, runs, path } = useDataset();
  const cancel = useMutate(CancelRun);
  const [changing, setChanging] = useState(false);
  // A quick run can finish after the frame has listed the runs, and before this view could watch it.
  const unlisted = run.status === 'SUCCEEDED' && !runs.some(({ id }) => id === run.id);
  useEffect(() => {
    if (unlisted) refreshAll();
  }, [unlisted]);
  const failed = run.status === 'FAILED';
  const attributes = run.version.attributes.filter(({ name }) => run.attributes.includes(name));
  return (
    <Page
      title="Gaps"
      lead={describeRun(run)}
      actions={
        <>
          <Allowed to="EXPERT">
            <button onClick={() => setChanging(true)}>{failed ? 'Narrow the search' : 'Change threshold'}</button>
          </Allowed>
          <ButtonLink href={path('/runs')}>All runs</ButtonLink>
        </>
      }
    >
      {run.version.number < latest.number && (
        <Notice>
          <p>
            This run is on an older version. <Link href={path()}>Go to version {latest.number}</Link>
          </p>
        </Notice>
      )}
      <Job job={run} doing="Finding gaps" updates={RunUpdates} onCancel={() => cancel({ id: run.id })}>
        <RunSummary run={run}>{attributes.length > 1 && <HeatMapCard run={run} attributes={attributes} />}</RunSummary>
        <div id="gaps" tabIndex={-1}>
          <GapsCard run={run} attributes={attributes} />
        </div>
      </Job>
      {changing && (
        <Dialog title="Search again" onClose={() => setChanging(false)}>
          <RunForm version={run.version} like={run} narrow={failed} />
        </Dialog>
      )}
    </Page>
  );
}
