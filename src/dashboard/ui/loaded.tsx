import type { ReactNode } from 'react';
import type { Result } from '../api/hooks.js';
import { Notice } from './layout.js';

interface Props<Data> {
  result: Result<Data>;
  /** Whether it stands for the whole screen, and so must supply the main landmark until its children do. */
  frame?: boolean;
  children: (data: Data) => ReactNode;
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }): ReactNode {
  return (
    <p className="loading" role="status">
      {children}
    </p>
  );
}

/** A query's loading and error states. What has loaded stays on the screen while it is asked for again. */
export function Loaded<Data>({ result, frame, children }: Props<Data>): ReactNode {
  const { data, error, fetching, reload } = result;
  const problem = error && (
    <Notice tone="error">
      <p>{error.message}</p>
      <button type="button" className="link" disabled={fetching} onClick={() => reload()}>
        Try again
      </button>
    </Notice>
  );
  if (data == null || error) {
    const state = problem ?? <Loading />;
    return frame ? <main className="content">{state}</main> : state;
  }
  return (
    <div className="contents" aria-busy={fetching}>
      {children(data)}
    </div>
  );
}
