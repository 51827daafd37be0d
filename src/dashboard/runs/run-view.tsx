import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { refreshAll, useData, useMutate } from '../api/hooks.js';
import { useDataset } from '../datasets/dataset-context.js';
import { UnitContext, UNITS } from '../datasets/unit.js';
import { graphql } from '../generated/gql.js';
import type { RunQuery as RunData, RunSettingsFragment } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Dialog } from '../ui/dialog.js';
import { Job } from '../ui/job.js';
import { ButtonLink, NotFound, Notice, Page } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { LongSearch } from './long-search.js';
import { inFormWords, RunForm } from './run-form.js';
import { RunResult } from './run-result.js';
import { describeRun } from './run-settings.js';
import { useStartRun } from './use-start-run.js';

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
  const { runs, standard, path } = useDataset();
  const start = useStartRun();
  const cancel = useMutate(CancelRun);
  const [changing, setChanging] = useState(false);
  // A quick run can finish after the frame has listed the runs, and before this view could watch it.
  const unlisted = run.status === 'SUCCEEDED' && !runs.some(({ id }) => id === run.id);
  useEffect(() => {
    if (unlisted) refreshAll();
  }, [unlisted]);
  const attributes = run.version.attributes.filter(({ name }) => run.attributes.includes(name));
  const failed = run.status === 'FAILED';
  return (
    <UnitContext value={UNITS[run.version.unit]}>
      <Page
        title="Gaps"
        compact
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
        <Caveat run={run} />
        {(run.status === 'QUEUED' || run.status === 'RUNNING') && (
          <LongSearch run={run} onCancel={() => cancel({ id: run.id })} />
        )}
        <Job
          job={{ ...run, error: run.error && inFormWords(run.error) }}
          doing="Finding gaps"
          updates={RunUpdates}
          onCancel={() => cancel({ id: run.id })}
        >
          <RunResult run={run} attributes={attributes} onChangeThreshold={() => setChanging(true)} />
        </Job>
        {changing && (
          <Dialog title="Search again" onClose={() => setChanging(false)}>
            {standard && (
              <p>Other settings than the standard’s are only exploration: they change nothing for others.</p>
            )}
            <RunForm
              attributes={run.version.attributes}
              like={run}
              narrow={failed}
              onSubmit={(settings) => start({ ...settings, version: run.version.number })}
            />
          </Dialog>
        )}
      </Page>
    </UnitContext>
  );
}

/** Says so if this is not the run that speaks for the dataset today. */
function Caveat({ run: { version, exploratory } }: { run: RunSettingsFragment }): ReactNode {
  const { latest, path } = useDataset();
  if (version.number === latest.number && !exploratory) return null;
  return (
    <Notice>
      {version.number === latest.number ? (
        <p>
          This run is an exploration. <Link href={path()}>Go to the standard’s</Link>
        </p>
      ) : (
        <p>
          This run is on {version.withdrawnAt ? 'a withdrawn' : 'an older'} version.{' '}
          <Link href={path()}>Go to version {latest.number}</Link>
        </p>
      )}
    </Notice>
  );
}
