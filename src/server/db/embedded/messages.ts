/** What a supervisor is asked to do, as JSON in its one argument. */
export interface Order {
  readonly folder: string;
  /** Remove the folder once Postgres has stopped. */
  readonly temporary: boolean;
  /** Set when clients already hold a URL, so that no other port will do. */
  readonly port?: number;
}

/** A Postgres that is running, and the process that it runs for. */
export interface Running {
  readonly url: string;
  readonly ownerPid: number;
}

/** A supervisor's one reply. */
export type Outcome =
  ({ readonly kind: 'started' | 'taken' } & Running) | { readonly kind: 'failed'; readonly reason: string };
