import { CommandFailure, EXIT, inFlagTerms } from '../failure.js';
import { graphql } from '../generated/gql.js';
import type { PlanStartInput, RunStartInput, RunStateFragment } from '../generated/graphql.js';
import { withProgress } from '../output/progress.js';
import { type Client, found, type Operation } from './client.js';

export type Job = RunStateFragment;

graphql(`
  fragment RunState on Run {
    id
    status
    progress
    error
    errorCode
  }
`);

graphql(`
  fragment PlanState on Plan {
    id
    status
    progress
    error
    errorCode
  }
`);

interface Inputs {
  run: RunStartInput;
  plan: PlanStartInput;
}
type Kind = keyof Inputs;

interface JobKind<Input> {
  readonly type: string;
  readonly label: string;
  readonly start: Operation<{ payload: { job: Job } }, { input: Input }>;
  readonly poll: Operation<{ job?: Job | null }, { id: string }>;
  readonly cancel: Operation<{ payload: { job: Job } }, { id: string }>;
}

const KINDS: { [Name in Kind]: JobKind<Inputs[Name]> } = {
  run: {
    type: 'Run',
    label: 'Searching',
    start: graphql(`
      mutation StartRun($input: RunStartInput!) {
        payload: runStart(input: $input) {
          job: run {
            ...RunState
          }
        }
      }
    `),
    poll: graphql(`
      query PollRun($id: ID!) {
        job: run(id: $id, waitSeconds: 1) {
          ...RunState
        }
      }
    `),
    cancel: graphql(`
      mutation CancelRun($id: ID!) {
        payload: runCancel(input: { id: $id }) {
          job: run {
            ...RunState
          }
        }
      }
    `),
  },
  plan: {
    type: 'Plan',
    label: 'Planning',
    start: graphql(`
      mutation StartPlan($input: PlanStartInput!) {
        payload: planStart(input: $input) {
          job: plan {
            ...PlanState
          }
        }
      }
    `),
    poll: graphql(`
      query PollPlan($id: ID!) {
        job: plan(id: $id, waitSeconds: 1) {
          ...PlanState
        }
      }
    `),
    cancel: graphql(`
      mutation CancelPlan($id: ID!) {
        payload: planCancel(input: { id: $id }) {
          job: plan {
            ...PlanState
          }
        }
      }
    `),
  },
};

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const isPending = ({ status }: Job): boolean => status === 'QUEUED' || status === 'RUNNING';

/** Only a job that succeeded has a result: the empty lists of any other must never be read as "no gaps". */
export function requireSuccess(kind: Kind, job: Job): void {
  if (job.status === 'SUCCEEDED') return;
  if (job.status === 'FAILED')
    throw new CommandFailure(job.errorCode ?? 'FAILED', inFlagTerms(job.error ?? `The ${kind} failed.`));
  const state = isPending(job) ? 'has not ended yet' : 'was cancelled';
  throw new CommandFailure(job.status, `${KINDS[kind].type} ${job.id} ${state}, so it has no result.`);
}

/** Polls until the job has ended, or the user has had enough. */
function follow(client: Client, kind: Kind, first: Job, isInterrupted = (): boolean => false): Promise<Job> {
  const { label, poll } = KINDS[kind];
  return withProgress(label, async (onProgress) => {
    let job = first;
    while (isPending(job) && !isInterrupted()) {
      onProgress(job.progress);
      job = found((await client.graphql(poll, { id: job.id })).job, `${kind} ${job.id}`);
    }
    return job;
  });
}

/** Waits for a run that someone else started, so a signal leaves it running. Gives its id. */
export async function awaitRun(client: Client, run: Job): Promise<string> {
  requireSuccess('run', await follow(client, 'run', run));
  return run.id;
}

/** Starts a job and waits for it to succeed. A signal cancels it on the server; a second one leaves at once. */
export async function completeJob<Name extends Kind>(
  client: Client,
  kind: Name,
  input: Inputs[Name],
  onStart?: (id: string) => Promise<void>,
): Promise<string> {
  const { type, start, cancel }: JobKind<Inputs[Name]> = KINDS[kind];
  let interrupted = false;
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  function interrupt(): void {
    interrupted = true;
    stopListening();
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    const { payload } = await client.graphql(start, { input });
    await onStart?.(payload.job.id);
    const job = await follow(client, kind, payload.job, () => interrupted);
    if (interrupted) {
      const { id, status } = (await client.graphql(cancel, { id: job.id })).payload.job;
      const outcome = status === 'CANCELLED' ? 'was cancelled' : 'had already ended';
      throw new CommandFailure('INTERRUPTED', `${type} ${id} ${outcome}.`, EXIT.interrupted);
    }
    requireSuccess(kind, job);
    return job.id;
  } finally {
    stopListening();
  }
}
