import { CommandFailure, EXIT, inFlagTerms } from '../failure.js';
import { withProgress } from '../output/progress.js';
import type { Client } from './client.js';

export interface Job {
  readonly id: string;
  readonly status: 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED';
  readonly progress: number;
  readonly error: string | null;
  readonly errorCode: string | null;
}
export const JOB = 'id status progress error errorCode';

const KINDS = {
  run: { type: 'Run', label: 'Searching' },
  plan: { type: 'Plan', label: 'Planning' },
};
type Kind = keyof typeof KINDS;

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

/** Starts a job and waits for it to succeed. A signal cancels it on the server; a second one leaves at once. */
export async function completeJob(client: Client, kind: Kind, input: object): Promise<string> {
  const { type, label } = KINDS[kind];
  const change = async (verb: 'Start' | 'Cancel', fields: object): Promise<Job> => {
    const mutation = `mutation ($input: ${type}${verb}Input!) { payload: ${kind}${verb}(input: $input) { job: ${kind} { ${JOB} } } }`;
    return (await client.graphql<{ payload: { job: Job } }>(mutation, { input: fields })).payload.job;
  };
  const poll = `query ($id: ID!) { job: ${kind}(id: $id, waitSeconds: 1) { ${JOB} } }`;

  let interrupted = false;
  const stopListening = (): void => SIGNALS.forEach((signal) => process.off(signal, interrupt));
  function interrupt(): void {
    interrupted = true;
    stopListening();
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    let job = await change('Start', input);
    await withProgress(label, async (onProgress) => {
      while (isPending(job) && !interrupted) {
        onProgress(job.progress);
        ({ job } = await client.graphql<{ job: Job }>(poll, { id: job.id }));
      }
    });
    if (interrupted) {
      const { id, status } = await change('Cancel', { id: job.id });
      const outcome = status === 'CANCELLED' ? 'was cancelled' : 'had already ended';
      throw new CommandFailure('INTERRUPTED', `${type} ${id} ${outcome}.`, EXIT.interrupted);
    }
    requireSuccess(kind, job);
    return job.id;
  } finally {
    stopListening();
  }
}
