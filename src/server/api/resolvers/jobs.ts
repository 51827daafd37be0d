// What runs, plans and impact studies have in common.
import { erasedMeanwhile } from '../../datasets/lookups.js';
import type { Job, JobKind, JobStatus } from '../../db/generated/client.js';
import type { Scope } from '../../db/scope.js';
import type { JobEntry } from '../../jobs/entries.js';
import { cancel, noSuchJob } from '../../jobs/lifecycle.js';
import { checkWait, waitForJob, watchJob } from '../../jobs/watch.js';
import { listingOf } from '../../runtime/listing.js';
import type { Context } from '../context.js';
import { type Connection, type PageArgs, paginate } from '../pagination.js';

const jobField =
  <Name extends keyof Job>(name: Name) =>
  ({ job }: { job: Job }): Job[Name] =>
    job[name];

export const jobFields = {
  status: jobField('status'),
  progress: jobField('progress'),
  error: jobField('error'),
  errorCode: jobField('errorCode'),
  author: jobField('author'),
  createdAt: jobField('createdAt'),
  finishedAt: jobField('finishedAt'),
};

export class JobResolvers<Row> {
  constructor(
    private readonly kind: JobKind,
    private readonly find: (scope: Scope, id: string) => Promise<Row | null>,
  ) {}

  private async require(scope: Scope, id: string): Promise<Row> {
    const row = await this.find(scope, id);
    if (!row) throw noSuchJob(this.kind, id);
    return row;
  }

  async wait(context: Context, { id, waitSeconds }: { id: string; waitSeconds?: number }): Promise<Row | null> {
    checkWait(waitSeconds);
    // Waiting for a job that the key may not see would tell that there is one.
    const found = await this.find(context, id);
    if (!found || !waitSeconds) return found;
    await waitForJob(context, id, waitSeconds);
    if (context.signal.aborted) context.repeatable?.markCutShort();
    context.refresh();
    return this.find(context, id);
  }

  async start<Input extends { waitSeconds?: number }>(
    context: Context,
    input: Input,
    queue: (scope: Scope, author: string, input: Input) => Promise<string>,
  ): Promise<Row> {
    checkWait(input.waitSeconds);
    const id = await queue(context, context.key.name, input);
    const row = await this.wait(context, { id, waitSeconds: input.waitSeconds });
    if (!row) throw erasedMeanwhile();
    return row;
  }

  async cancel(context: Context, id: string): Promise<Row> {
    await this.require(context.fork(), id);
    await cancel(context.db, context.key.name, this.kind, id);
    return this.require(context.fork(), id);
  }

  async page(
    scope: Scope,
    parentId: string,
    entriesOf: (scope: Scope, parentId: string) => Promise<JobEntry[]>,
    args: PageArgs & { status?: readonly JobStatus[] },
  ): Promise<Connection<Row>> {
    const entries = (await entriesOf(scope, parentId)).filter(({ status }) => args.status?.includes(status) ?? true);
    const listing = listingOf(
      entries,
      ({ sequence }) => -sequence,
      ({ id }) => this.require(scope, id),
    );
    return paginate(`${this.kind}:${parentId}`, listing, args);
  }

  readonly subscription = {
    subscribe: async (_: unknown, { id }: { id: string }, context: Context): Promise<AsyncIterable<unknown>> => {
      await this.require(context, id);
      const ended = new AbortController();
      const changes = watchJob({ db: context.db, notifications: context.notifications, signal: ended.signal }, id);
      const iterator: AsyncIterator<unknown> = {
        next: () => changes.next(),
        // A generator that is waiting would see the end only after its job's next change.
        return: () => {
          ended.abort();
          return changes.return(undefined);
        },
      };
      return { [Symbol.asyncIterator]: () => iterator };
    },
    resolve: (_: unknown, { id }: { id: string }, context: Context): Promise<Row> => {
      context.startOver();
      return this.require(context, id);
    },
  };
}
