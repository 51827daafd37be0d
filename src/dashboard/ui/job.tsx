import { useEffect, type ReactNode } from 'react';
import { useSubscription, type TypedDocumentNode } from 'urql';
import { refreshAll } from '../api/hooks.js';
import type { JobStatus } from '../generated/graphql.js';
import { Allowed } from '../shell/viewer.js';
import { Badge, type Wording } from './badge.js';
import { ActionButton } from './form.js';
import { when } from './format.js';
import { Card, Notice } from './layout.js';
import type { Column } from './table.js';

const POLL_MILLISECONDS = 3000;

const JOB_STATUSES: Record<JobStatus, Wording> = {
  QUEUED: { label: 'Waiting', mark: '○', tone: 'neutral' },
  RUNNING: { label: 'Running', mark: '◐', tone: 'neutral' },
  SUCCEEDED: { label: 'Done', mark: '✓', tone: 'good' },
  FAILED: { label: 'Failed', mark: '×', tone: 'bad' },
  CANCELLED: { label: 'Stopped', mark: '–', tone: 'neutral' },
};

interface Progress {
  status: JobStatus;
  progress: number;
}

interface Props {
  job: Progress & { id: string; error?: string | null };
  /** What is being done, such as "Finding gaps". */
  doing: string;
  updates: TypedDocumentNode<{ job: Progress }, { id: string }>;
  onCancel: () => Promise<unknown>;
  /** The result, shown once the job has succeeded. */
  children: ReactNode;
}

/** The last columns of any table of jobs. */
export const jobColumns: Column<{ status: JobStatus; author: string; createdAt: string }>[] = [
  { heading: 'State', cell: ({ status }) => <Badge of={JOB_STATUSES[status]} /> },
  {
    heading: 'Started',
    cell: ({ author, createdAt }) => (
      <small>
        {author}, {when(createdAt)}
      </small>
    ),
  },
];

/** A run, plan or impact study in any of its states. */
export function Job(props: Props): ReactNode {
  const { status, error } = props.job;
  if (status === 'SUCCEEDED') return props.children;
  if (status === 'FAILED') return <Notice tone="error">This could not be finished. {error}</Notice>;
  if (status === 'CANCELLED') return <Notice>This was stopped before it finished, so it has no result.</Notice>;
  return <Working {...props} />;
}

function Working({ job, doing, updates, onCancel }: Props): ReactNode {
  const [{ data, error }] = useSubscription({ query: updates, variables: { id: job.id } });
  const { status, progress } = (!error && data?.job) || job;
  const ended = status !== 'QUEUED' && status !== 'RUNNING';
  const live = Boolean(data) && !error;
  useEffect(() => {
    if (ended) return refreshAll();
    if (live) return;
    // Some proxies do not pass WebSockets.
    const timer = setInterval(refreshAll, POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [ended, live]);
  return (
    <Card
      title={`${doing}…`}
      actions={
        <Allowed to="EXPERT">
          <ActionButton onClick={onCancel}>Stop</ActionButton>
        </Allowed>
      }
    >
      <progress aria-label={doing} value={progress} />
      <p className="muted">
        {status === 'QUEUED' ? 'Waiting for its turn.' : `${Math.floor(progress * 100)}% done.`} It goes on if you leave
        this page.
      </p>
    </Card>
  );
}
